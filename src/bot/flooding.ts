// One sender may have only so many messages and replies waiting. Past that, they are told what was not read.
import type { Context } from '../course/context.js';
import { addressKey } from '../course/people/identities.js';
import { FormteamsError } from '../errors.js';
import { defineJob, type Outcome } from '../jobs/job.js';
import type { ChatAddress, Inbound } from '../ports/chat.js';
import { shorten } from '../shorten.js';
import { say } from './message.js';
import { type Cause, reply } from './replies.js';
import { general } from './words/general.js';

/** More than anyone types unanswered, and under a minute's replies at the one a second that Slack allows. */
export const mostWaiting = 50;

async function waitingFor({ queue }: Context, from: ChatAddress): Promise<number> {
  const sender = addressKey(from);
  return (await queue.unfinished('inbox', sender)) + (await queue.unfinished(`replies:${from.platform}`, sender));
}

const latest = new Map<string, Promise<unknown>>();

/** Takes in one sender's messages one at a time, or a burst would all be counted before any was stored. */
export async function oneAtATime(from: ChatAddress, takeIn: () => Promise<void>): Promise<void> {
  const sender = addressKey(from);
  const mine = (latest.get(sender) ?? Promise.resolve()).then(takeIn, takeIn);
  latest.set(sender, mine);
  try {
    await mine;
  } finally {
    if (latest.get(sender) === mine) latest.delete(sender);
  }
}

/** For the web, where the page shows the refusal and keeps what was typed. */
export async function requireRoomFor(context: Context, from: ChatAddress): Promise<void> {
  if ((await waitingFor(context, from)) >= mostWaiting)
    throw new FormteamsError('refused', general.tooManyWaiting, { retryAfterMs: 5000 });
}

const overflowGroup = (from: ChatAddress): string => `${addressKey(from)}:overflow`;

const overflowJob = defineJob<{ cause: Cause; firstWords: string | null; at: number }>('overflow', ({ cause }) => ({
  id: `${cause.from.platform}:${cause.id}`,
  queue: 'inbox',
  group: overflowGroup(cause.from),
}));

/**
 * Whether a chat message is to go unread. From the first such message until the sender is told, all are, so that one
 * reply can say exactly which.
 */
export async function turnAway(context: Context, { id, from, sentAt, event, mentions }: Inbound): Promise<boolean> {
  if ((await context.queue.unfinished('inbox', overflowGroup(from))) > 0) return true;
  if ((await waitingFor(context, from)) < mostWaiting) return false;
  if (event.kind === 'open' || event.kind === 'home') return true;
  // A mention has become an address, which no reply may quote.
  const firstWords = 'text' in event && !mentions?.length ? shorten(event.text, 60) : null;
  await context.queue.add([overflowJob.request({ cause: { id, from, sentAt }, firstWords, at: context.now() })]);
  return true;
}

export const overflowHandler = overflowJob.handledBy<Context>({
  async run(context, { cause, firstWords, at }): Promise<Outcome> {
    const now = context.now();
    if ((await waitingFor(context, cause.from)) > 0)
      return { notBefore: now + Math.min(500 + Math.round((now - at) / 20), 30_000) };
    await reply(context, cause, [say(general.notRead(firstWords))], 'overflow');
    return undefined;
  },
});
