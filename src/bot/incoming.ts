import type { Context } from '../course/context.js';
import { addressKey } from '../course/people/identities.js';
import { FormteamsError, hasCode, refusedConnection } from '../errors.js';
import { defineJob, jobs, type Outcome } from '../jobs/job.js';
import type { Inbound, Message } from '../ports/chat.js';
import { oneAtATime, turnAway } from './flooding.js';
import { say } from './message.js';
import { reply } from './replies.js';
import { maxTextLength, route } from './route.js';
import { beginTurn, endTurn, type Turn } from './turn.js';
import { general } from './words/general.js';

/** Someone is waiting, so an outage is reported after seconds and not after the queue's two hours. */
const maxAttempts = 5;

const incomingJob = defineJob<{ inbound: Inbound; receivedAt: number }>('inbox', ({ inbound }) => ({
  id: `${inbound.from.platform}:${inbound.id}`,
  queue: 'inbox',
  group: addressKey(inbound.from),
  order: inbound.sentAt,
}));

/** Stores the event, once however often it is delivered. Of a long paste, only enough is kept to see that it is one. */
export async function receive(context: Context, inbound: Inbound): Promise<void> {
  const { event } = inbound;
  const kept = 'text' in event ? { ...event, text: event.text.slice(0, maxTextLength + 1) } : event;
  const request = incomingJob.request({ inbound: { ...inbound, event: kept }, receivedAt: context.now() });
  const store = async (): Promise<void> => void (await context.queue.add([request]));
  // The web's route has made room already. What is read from history piled up through no fault of its sender.
  if (inbound.from.platform === 'web' || inbound.wasMissed) return store();
  await oneAtATime(inbound.from, async () => {
    const isRepeat = (await context.store.version(jobs.name, request.id)) !== null;
    if (!isRepeat && !(await turnAway(context, inbound))) await store();
  });
}

export async function answer(turn: Turn): Promise<Message[]> {
  try {
    return await route(turn);
  } catch (error) {
    if (!(error instanceof FormteamsError) || error.code === 'unavailable') throw error;
    return [say(error.message)];
  }
}

/**
 * A turn has its effect, then stores its replies, and last records that it was handled. After a crash it starts again
 * from the same conversation, and its replies have the same ids. An effect that must not repeat is guarded by `pin`.
 */
export const incomingHandler = incomingJob.handledBy<Context>({
  async run(context, { inbound, receivedAt }, { attempt }): Promise<Outcome> {
    try {
      const turn = await beginTurn(context, inbound, receivedAt, attempt > 1);
      if (turn.memberships.some(({ stored }) => stored.handled === inbound.id)) return undefined;
      await reply(context, inbound, await answer(turn));
      await endTurn(turn);
      return undefined;
    } catch (error) {
      if (!hasCode(error, 'unavailable')) throw error;
      // No answer can reach them until their own platform works. Another's credentials must not stop the conversation.
      const connection = refusedConnection(error);
      if (connection?.id.startsWith(`${inbound.from.platform}:`)) throw error;
      // Thrown on, one throttled look-up would pause everybody's inbox.
      if (error.retryAfterMs !== undefined) return { notBefore: context.now() + error.retryAfterMs };
      throw attempt < maxAttempts && !connection
        ? error
        : new FormteamsError('refused', error.message, { cause: error });
    }
  },
  failed: (context, { inbound }, reason) => reply(context, inbound, [say(general.failed, reason)], 'failed'),
});
