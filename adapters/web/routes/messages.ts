import { z } from 'zod';
import { oneAtATime, requireRoomFor } from '../../../src/bot/flooding.js';
import { joinAsStaff } from '../../../src/course/access/accounts.js';
import type { AnyStaff, Enrolled } from '../../../src/course/access/authority.js';
import type { Context } from '../../../src/course/context.js';
import type { ChatAddress, ChatEvent } from '../../../src/ports/chat.js';
import type { PageInbound } from '../../../src/ports/page.js';
import { keepAttachment } from '../attachments.js';
import { addEntry, conversationId, type Entry, entriesOf } from '../conversation.js';
import { encodedFileSchema } from '../encoded-file.js';
import { forStaffOrWriter, type Route } from '../route.js';

export type MessageView = Pick<Entry, 'number' | 'at' | 'from'> & Entry['message'];

const posting = z.object({
  /** Chosen by the sender. The same id twice is one message. */
  id: z.string().regex(/^[\w.:-]{1,64}$/),
  setId: z.string().max(200).optional(),
  event: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('open') }),
    z.object({ kind: z.literal('text'), text: z.string().trim().min(1).max(40_000) }),
    z.object({ kind: z.literal('button'), action: z.string().max(500) }),
    z.object({
      kind: z.literal('form'),
      action: z.string().max(500),
      values: z.record(z.string().max(60), z.array(z.string().max(3000)).max(100)),
    }),
    z.object({ kind: z.literal('file'), file: encodedFileSchema }),
  ]),
});

export type Posted = z.infer<typeof posting>['event'];

/** A file in the conversation is one record of the store, and MongoDB's hold 16 MB. */
const staffPostBytes = 12 * 1024 * 1024;

const keptLength = 4000;

const isStaffProof = (who: AnyStaff | Enrolled): who is AnyStaff => 'principal' in who;

function addressFor(who: AnyStaff | Enrolled): ChatAddress {
  return { platform: 'web', space: who.course.id, userId: isStaffProof(who) ? who.memberId : who.member.id };
}

async function eventOf(context: Context, who: AnyStaff | Enrolled, id: string, posted: Posted): Promise<ChatEvent> {
  if (posted.kind === 'file') {
    const handle = await keepAttachment(context, addressFor(who), id, posted.file);
    return { kind: 'file', name: posted.file.name, handle };
  }
  const command = posted.kind === 'text' ? posted.text.match(/^\/formteams(?:\s+(.*))?$/is) : null;
  return command ? { kind: 'command', text: command[1] ?? '' } : posted;
}

/** What the sender's own side of the conversation shows. */
function wordsOf(posted: Posted, earlier: Entry[]): string | undefined {
  if (posted.kind === 'text')
    return posted.text.length > keptLength ? `${posted.text.slice(0, keptLength)}…` : posted.text;
  if (posted.kind === 'file') return posted.file.name;
  if (posted.kind === 'open') return undefined;
  // What was written in a form is the message. Its other inputs are answered in the reply.
  const texts = earlier.findLast(({ message }) => message.form?.submit.action === posted.action)?.message.form?.inputs;
  const written = texts?.flatMap(
    ({ kind, id }) => (kind === 'text' && posted.kind === 'form' && posted.values[id]) || [],
  );
  if (written?.length) return written.join('\n');
  const buttons = earlier.flatMap(({ message: { form, buttons = [] } }) =>
    form ? [form.submit, ...buttons] : buttons,
  );
  return buttons.findLast(({ action }) => action === posted.action)?.label;
}

export const messageRoutes: Route[] = [
  forStaffOrWriter('GET /courses/:course/messages', async ({ context }, who) => {
    const entries = await entriesOf(context, addressFor(who));
    const messages = entries
      .filter(({ forStaff }) => isStaffProof(who) || !forStaff)
      .map(({ number, at, from, message }): MessageView => ({ number, at, from, ...message }));
    return { messages };
  }),
  forStaffOrWriter('POST /courses/:course/messages', async ({ context, services, body }, who) => {
    const forStaff = isStaffProof(who);
    const { id: ownId, setId, event: posted } = await body(posting, forStaff ? staffPostBytes : undefined);
    if (forStaff && who.principal.kind === 'account')
      await joinAsStaff(context, who.course.id, who.principal.accountId);
    const from = addressFor(who);
    const id = `${conversationId(from)}:${ownId}`;
    await oneAtATime(from, async () => {
      await requireRoomFor(context, from);
      const earlier = await entriesOf(context, from);
      // Two messages within one millisecond keep their order.
      const sentAt = Math.max(context.now(), (earlier.findLast((entry) => entry.from === 'you')?.at ?? 0) + 1);
      const text = wordsOf(posted, earlier);
      if (text) {
        await addEntry(context, from, {
          key: id,
          at: sentAt,
          from: 'you',
          message: { blocks: [{ kind: 'text', text }] },
          forStaff,
        });
      }
      const inbound: PageInbound = { id, from, sentAt, setId, event: await eventOf(context, who, id, posted) };
      await services.receive(inbound);
    });
  }),
];
