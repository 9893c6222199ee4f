import { z } from 'zod';
import { chunks } from '../../src/collections.js';
import { hasCode } from '../../src/errors.js';
import type { SlackApi } from './api.js';
import { reasonFor, refusalIn } from './failures.js';

interface Refusal {
  userId: string;
  reason: string;
}

const aboutTheChannel = new Set(['is_archived', 'channel_not_found', 'not_in_channel']);
const errorsPerUser = z.object({ errors: z.array(z.object({ user: z.string(), error: z.string() })) });

async function membersOf(api: SlackApi, channel: string): Promise<Set<string>> {
  const members = new Set<string>();
  let cursor: string | undefined;
  do {
    const page = await api.paced('conversations.members', ({ conversations }) =>
      conversations.members({ channel, limit: 200, cursor }),
    );
    for (const userId of page.members ?? []) members.add(userId);
    cursor = page.response_metadata?.next_cursor;
  } while (cursor);
  return members;
}

/** Slack's answer, yes or no. A failure that is not about the people invited is thrown. */
async function invite(api: SlackApi, channel: string, userIds: string[]): Promise<{ error?: string }> {
  try {
    // Without `force`, one bad id keeps everyone out.
    return await api.paced('conversations.invite', ({ conversations }) =>
      conversations.invite({ channel, users: userIds.join(','), force: true }),
    );
  } catch (error) {
    const refusal = hasCode(error, 'refused') && refusalIn(error);
    if (!refusal || aboutTheChannel.has(refusal.error)) throw error;
    return refusal;
  }
}

async function inviteAll(api: SlackApi, channel: string, userIds: string[]): Promise<Refusal[]> {
  const codes = new Map<string, string>();
  for (const batch of chunks(userIds, 100)) {
    const answer = errorsPerUser.safeParse(await invite(api, channel, batch));
    for (const { user, error } of answer.data?.errors ?? []) codes.set(user, error);
  }
  // A forced invitation may pass over someone in silence, so the channel itself says who got in.
  const present = await membersOf(api, channel);
  const refusals: Refusal[] = [];
  for (const userId of userIds.filter((id) => !present.has(id))) {
    const code = codes.get(userId) ?? (await invite(api, channel, [userId])).error;
    if (code && code !== 'already_in_channel') refusals.push({ userId, reason: reasonFor(code) });
  }
  return refusals;
}

async function kick(api: SlackApi, channel: string, userId: string): Promise<Refusal[]> {
  try {
    await api.paced('conversations.kick', ({ conversations }) => conversations.kick({ channel, user: userId }));
    return [];
  } catch (error) {
    const code = hasCode(error, 'refused') && refusalIn(error)?.error;
    if (!code) throw error;
    if (code === 'not_in_channel' || code === 'user_not_found') return [];
    return [{ userId, reason: `Someone who left this team is still in its channel. ${reasonFor(code)}` }];
  }
}

/** Looks first, so that a channel which is already right gets no write at all. */
export async function setChannelMembers(
  api: SlackApi,
  channel: string,
  wanted: string[],
  unwanted: string[],
): Promise<Refusal[]> {
  const present = await membersOf(api, channel);
  const missing = wanted.filter((userId) => !present.has(userId));
  const refusals = missing.length > 0 ? await inviteAll(api, channel, missing) : [];
  for (const userId of unwanted.filter((id) => present.has(id))) refusals.push(...(await kick(api, channel, userId)));
  return refusals;
}
