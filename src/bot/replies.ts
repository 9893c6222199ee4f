import { type Context, platformOf } from '../course/context.js';
import { addressKey } from '../course/people/identities.js';
import { defineJob } from '../jobs/job.js';
import type { Inbound, Message } from '../ports/chat.js';
import { say } from './message.js';
import { general } from './words/general.js';

export type Cause = Pick<Inbound, 'id' | 'from' | 'sentAt' | 'origin'>;

const replyJob = defineJob<{ cause: Cause; part: string; message: Message }>('reply', ({ cause, part }) => ({
  id: `${cause.from.platform}:${cause.id}:${part}`,
  queue: `replies:${cause.from.platform}`,
  group: addressKey(cause.from),
  order: cause.sentAt,
}));

/** `series` tells these replies from others to the same event. */
export async function reply(context: Context, to: Cause, messages: Message[], series = 'answer'): Promise<void> {
  if (messages.length === 0) return;
  const cause = { id: to.id, from: to.from, sentAt: to.sentAt, origin: to.origin };
  await context.queue.add(
    messages.map((message, i) => replyJob.request({ cause, part: `${series}-${String(i).padStart(2, '0')}`, message })),
  );
}

export const replyHandler = replyJob.handledBy<Context>({
  async run(context, { cause: { from, origin }, message }, { id }) {
    await platformOf(context, from.platform).send(from, message, { key: id, bulk: false, origin });
  },
  // Where a file cannot go, words may still get through.
  async failed(context, { cause, message }, reason) {
    if (message.file) await reply(context, cause, [say(general.fileNotSent, reason)], 'file-failed');
  },
});
