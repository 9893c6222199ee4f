import type { UsersInfoResponse } from '@slack/web-api';
import { FormteamsError, hasCode } from '../../src/errors.js';
import type { ChatAccount, ChatPlatform } from '../../src/ports/chat.js';
import type { SlackApi } from './api.js';
import { ignoring } from './failures.js';
import { intervalMs, type Lane } from './pacing.js';
import type { Workspaces } from './workspaces.js';

export type User = Pick<
  NonNullable<UsersInfoResponse['user']>,
  'id' | 'name' | 'real_name' | 'deleted' | 'is_bot' | 'is_stranger' | 'is_invited_user' | 'team_id' | 'enterprise_user'
> & { profile?: { email?: string; display_name?: string } };

/** Another workspace's admins choose its people's addresses, so those prove nothing here. */
function isOurs(user: User, { space, installation: { enterpriseId } }: SlackApi): boolean {
  if (user.is_stranger) return false;
  return user.team_id === space || (enterpriseId !== null && user.enterprise_user?.enterprise_id === enterpriseId);
}

export const nameOf = (user: User | undefined): string | undefined =>
  user?.real_name || user?.profile?.display_name || user?.name;

/** Slack takes messages for someone who was invited and has never signed in, but nobody reads them. */
export function accountOf(user: User | undefined, api: SlackApi): ChatAccount | null {
  if (!user?.id || user.deleted || user.is_invited_user || user.is_bot || user.id === 'USLACKBOT') return null;
  if (!isOurs(user, api)) return null;
  return { userId: user.id, emails: user.profile?.email ? [user.profile.email] : [], name: nameOf(user) };
}

/** What has been learnt of one workspace. It is kept in memory only, since most of it is about people in no course. */
interface Knowledge {
  /** The latest reading of the list, whole or in part. */
  reading: { accounts: Map<string, ChatAccount>; pages: number; cursor?: string; isWhole: boolean; until: number };
  /** The list has at least this many pages. */
  pages: number;
  lookedUp: Map<string, { account: ChatAccount | null; until: number }>;
  /** Searches go one at a time, so that each can use what the one before it found. */
  searching: Promise<unknown>;
  /** How many addresses the searches that wait their turn are for. */
  queued: number;
}

const blankReading = (): Knowledge['reading'] => ({ accounts: new Map(), pages: 0, isWhole: false, until: 0 });

const resumeWithinMs = 5 * 60_000;

/** A search for fewer takes seconds, and is not made to read the list for others. */
const fewAddresses = 10;

export function createDirectory(
  workspaces: Workspaces,
  { rateFactor }: { rateFactor: number },
  now: () => number,
  stopping: AbortSignal,
): Pick<ChatPlatform, 'directory' | 'account'> {
  const known = new Map<string, Knowledge>();
  const timeFor = (lane: Lane, calls: number): number => calls * intervalMs(lane, rateFactor);

  /** An answer is kept ten times as long as it took beyond one call, so repeats use about a tenth of Slack's limit. */
  const keptUntil = (lane: Lane, calls: number): number => now() + Math.min(10 * timeFor(lane, calls - 1), 3_600_000);

  function checkRunning(): void {
    if (stopping.aborted) throw new FormteamsError('unavailable', 'The server is stopping.', { retryAfterMs: 1000 });
  }

  async function readList(api: SlackApi, knowledge: Knowledge, mostPages: number): Promise<void> {
    const { reading } = knowledge;
    while (!reading.isWhole && reading.pages < mostPages) {
      checkRunning();
      const page = await api.paced('users.list', ({ users }) => users.list({ limit: 200, cursor: reading.cursor }));
      for (const user of page.members ?? []) {
        const account = accountOf(user, api);
        if (account) reading.accounts.set(account.userId, account);
      }
      reading.cursor = page.response_metadata?.next_cursor;
      reading.isWhole = !reading.cursor;
      reading.until = keptUntil('users.list', ++reading.pages);
      knowledge.pages = reading.isWhole ? reading.pages : Math.max(knowledge.pages, reading.pages + 1);
    }
  }

  async function lookUp(api: SlackApi, { lookedUp }: Knowledge, emails: string[]): Promise<void> {
    const until = keptUntil('users.lookupByEmail', emails.length);
    for (const email of emails) {
      checkRunning();
      const found = await api
        .paced('users.lookupByEmail', ({ users }) => users.lookupByEmail({ email }))
        .catch(ignoring('users_not_found', 'invalid_arguments'));
      lookedUp.set(email, { account: accountOf(found?.user, api), until });
    }
  }

  /** Reads the list only as far as would be quicker than asking for each address, and asks for the rest. */
  async function search(api: SlackApi, knowledge: Knowledge, emails: string[] | undefined): Promise<ChatAccount[]> {
    const { lookedUp } = knowledge;
    if (knowledge.reading.until <= now()) knowledge.reading = blankReading();
    for (const [email, { until }] of lookedUp) if (until <= now()) lookedUp.delete(email);
    const { reading } = knowledge;
    function stillWanted(): string[] {
      const listed = new Set([...reading.accounts.values()].map((account) => account.emails[0]?.toLowerCase()));
      return reading.isWhole ? [] : (emails ?? []).filter((email) => !listed.has(email) && !lookedUp.has(email));
    }
    const wanted = stillWanted().length;
    // When many classes open at once, one reading serves them all, though none would need it alone.
    const asking = timeFor('users.lookupByEmail', wanted < fewAddresses ? wanted : wanted + knowledge.queued);
    const mostPages = emails ? reading.pages + Math.floor(asking / timeFor('users.list', 1)) : Infinity;
    try {
      if (knowledge.pages <= mostPages) await readList(api, knowledge, mostPages);
      await lookUp(api, knowledge, stillWanted());
    } catch (error) {
      // A campus has hundreds of pages. Starting over after each hiccup might never reach the last.
      if (hasCode(error, 'unavailable')) {
        const until = now() + Math.max(resumeWithinMs, 2 * (error.retryAfterMs ?? 0));
        for (const kept of [reading, ...lookedUp.values()]) kept.until = Math.max(kept.until, until);
      }
      throw error;
    }
    const found = (emails ?? []).flatMap((email) => lookedUp.get(email)?.account ?? []);
    return [...reading.accounts.values(), ...found.filter(({ userId }) => !reading.accounts.has(userId))];
  }

  return {
    async directory({ space }, emails) {
      const api = await workspaces.get(space);
      const blank = { reading: blankReading(), pages: 1, lookedUp: new Map(), searching: Promise.resolve(), queued: 0 };
      const knowledge = known.get(space) ?? blank;
      known.set(space, knowledge);
      knowledge.queued += emails?.length ?? 0;
      const result = knowledge.searching.then(() => {
        knowledge.queued -= emails?.length ?? 0;
        return search(api, knowledge, emails);
      });
      knowledge.searching = result.catch(() => {});
      return result;
    },
    async account({ space, userId }) {
      const api = await workspaces.get(space);
      const found = await api
        .call(({ users }) => users.info({ user: userId }))
        .catch(ignoring('user_not_found', 'user_not_visible'));
      return accountOf(found?.user, api);
    },
  };
}
