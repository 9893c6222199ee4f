import type { UsersInfoResponse } from '@slack/web-api';
import { FormteamsError, hasCode } from '../../src/errors.js';
import type { ChatAccount, ChatPlatform } from '../../src/ports/chat.js';
import type { Installation, SlackApi } from './api.js';
import { ignoring } from './failures.js';

type User = Pick<
  NonNullable<UsersInfoResponse['user']>,
  'id' | 'deleted' | 'is_bot' | 'is_stranger' | 'team_id' | 'enterprise_user'
> & { profile?: { email?: string } };

/** Another workspace's admins choose its people's addresses, so those prove nothing here. */
function isOurs(user: User, { team_id, enterprise_id }: Installation): boolean {
  if (user.is_stranger) return false;
  return user.team_id === team_id || Boolean(enterprise_id && user.enterprise_user?.enterprise_id === enterprise_id);
}

export function accountOf(user: User | undefined, installation: Installation): ChatAccount | null {
  if (!user?.id || user.deleted || user.is_bot || user.id === 'USLACKBOT' || !isOurs(user, installation)) return null;
  return { userId: user.id, emails: user.profile?.email ? [user.profile.email] : [] };
}

interface Reading {
  accounts: Map<string, ChatAccount>;
  cursor: string | undefined;
}

const resumeWithinMs = 5 * 60_000;

export function createDirectory(
  api: SlackApi,
  now: () => number,
  stopping: AbortSignal,
): Pick<ChatPlatform, 'directory' | 'account'> {
  /** A campus-wide workspace has hundreds of pages. Starting over after each hiccup might never reach the last. */
  let interrupted: { reading: Reading; at: number } | null = null;

  async function readOn(reading: Reading, installation: Installation): Promise<void> {
    do {
      if (stopping.aborted) throw new FormteamsError('unavailable', 'The server is stopping.', { retryAfterMs: 1000 });
      const page = await api.paced('users.list', ({ users }) => users.list({ limit: 200, cursor: reading.cursor }));
      for (const user of page.members ?? []) {
        const account = accountOf(user, installation);
        if (account) reading.accounts.set(account.userId, account);
      }
      reading.cursor = page.response_metadata?.next_cursor;
    } while (reading.cursor);
  }

  return {
    async directory({ space }) {
      const installation = await api.installationIn(space);
      const reading: Reading =
        interrupted && now() - interrupted.at < resumeWithinMs
          ? interrupted.reading
          : { accounts: new Map(), cursor: undefined };
      interrupted = null;
      try {
        await readOn(reading, installation);
      } catch (error) {
        if (hasCode(error, 'unavailable')) interrupted = { reading, at: now() };
        throw error;
      }
      return [...reading.accounts.values()];
    },
    async account({ space, userId }) {
      const installation = await api.installationIn(space);
      const found = await api
        .call(({ users }) => users.info({ user: userId }))
        .catch(ignoring('user_not_found', 'user_not_visible'));
      return accountOf(found?.user, installation);
    },
  };
}
