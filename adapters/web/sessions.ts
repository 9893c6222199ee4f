import type { Principal } from '../../src/course/access/authority.js';
import { issueGrant, peekGrant, redeemGrant, revokeGrant } from '../../src/course/access/grants.js';
import type { Context } from '../../src/course/context.js';
import { FormteamsError } from '../../src/errors.js';

export const entryPurposes = ['sign-in', 'launch', 'personal'] as const;

export type EntryPurpose = (typeof entryPurposes)[number];

/** Answered with 401, on which the page forgets its session. */
export class NotSignedIn extends FormteamsError {
  constructor(message: string) {
    super('forbidden', message);
  }
}

const deadLinks: Record<EntryPurpose, string> = {
  'sign-in':
    'This sign-in link has been used or has expired. The owner gets a new one with the command "formteams sign-in". An invited instructor asks the owner.',
  launch: 'This launch has been used or has expired. Open formteams again from your course.',
  personal: 'This link has expired or was withdrawn. Ask your instructor for a new one.',
};

/** Trades the token of an entry link for that of a session. `limit` may refuse, and the link is then not spent. */
export async function openSession(
  context: Context,
  purpose: EntryPurpose,
  linkToken: string,
  limit?: (principal: Principal) => Promise<void>,
): Promise<{ token: string; principal: Principal }> {
  const holder = await peekGrant(context, purpose, linkToken);
  if (holder) await limit?.(holder);
  const principal = holder && (await redeemGrant(context, purpose, linkToken));
  if (!principal) throw new NotSignedIn(deadLinks[purpose]);
  const token = await issueGrant(context, principal.kind === 'account' ? 'account-session' : 'session', principal);
  return { token, principal };
}

export async function principalOf(context: Context, token: string | null): Promise<Principal> {
  const principal =
    token && ((await peekGrant(context, 'session', token)) ?? (await peekGrant(context, 'account-session', token)));
  if (!principal) throw new NotSignedIn('Your session has ended. Open your link again, or come back from your course.');
  return principal;
}

export async function closeSession(context: Context, token: string): Promise<void> {
  await revokeGrant(context, 'session', token);
  await revokeGrant(context, 'account-session', token);
}
