import { z } from 'zod';
import type { AnyStaff } from '../../../src/course/access/authority.js';
import { setsSeenBy } from '../../../src/course/access/seen.js';
import type { Context } from '../../../src/course/context.js';
import { inboxOf, markNote, staffWhoSee } from '../../../src/course/inbox/inbox.js';
import { type ApartRequest, maxNoteLength, type Note, startOf, textOf } from '../../../src/course/inbox/notes.js';
import { replyToNote } from '../../../src/course/inbox/replies.js';
import { decideRequest, stillTogetherIn } from '../../../src/course/inbox/requests.js';
import { getRoster } from '../../../src/course/people/roster.js';
import { enterAnswer } from '../../../src/course/questions/answering.js';
import { availability } from '../../../src/course/questions/availability.js';
import { teammates } from '../../../src/course/questions/teammates.js';
import { topicRanking } from '../../../src/course/questions/topics.js';
import { availabilitySchema } from '../../../src/formation/input.js';
import { forAnyStaff, forSet, type Route } from '../route.js';

interface Named {
  id: string;
  name: string;
}

export interface NoteView extends Omit<Note, 'courseId' | 'about' | 'request' | 'messages'> {
  name: string | null;
  /** All that the student wrote, and when they began. */
  text: string;
  at: number;
  /** `by` is who replied, and null for the student. */
  messages: (Omit<Note['messages'][0], 'staffId'> & { by: string | null })[];
  /** Classmates whom it seems to name, and from whom the student is not kept apart yet. */
  about: Named[];
  /** `stillTogetherIn` names the sets in whose published teams they are together. */
  request: { from: string[]; decision: ApartRequest['decision']; stillTogetherIn: string[] } | null;
  /** To whom it can be assigned. */
  staff: Named[];
}

async function noteViews(context: Context, staff: AnyStaff): Promise<NoteView[]> {
  const roster = await getRoster(context, staff.course.id);
  const sets = await setsSeenBy(context, staff);
  const nameOf = (id: string): string =>
    staff.sees(id) ? (roster.byId.get(id)?.name ?? 'The staff') : 'a student of another section';
  return (await inboxOf(context, staff)).map((note) => {
    const { courseId: _course, memberId, request, ...rest } = note;
    const isSettled = (id: string): boolean =>
      Boolean(request?.from.includes(id)) ||
      staff.course.apart.some((ids) => ids.includes(id) && ids.includes(memberId));
    const colleagues = staffWhoSee(roster, note).filter(({ id }) => id !== staff.memberId);
    return {
      ...{ ...rest, memberId, name: roster.byId.get(memberId)?.name ?? null, text: textOf(note), at: startOf(note) },
      messages: note.messages.map(({ staffId, ...message }) => ({ ...message, by: staffId && nameOf(staffId) })),
      about: note.about.filter((id) => !isSettled(id)).map((id) => ({ id, name: nameOf(id) })),
      request: request && {
        ...{ from: request.from.map(nameOf), decision: request.decision },
        stillTogetherIn: stillTogetherIn(sets, note).map(({ name }) => name),
      },
      staff: [{ id: staff.memberId, name: 'Me' }, ...colleagues.map(({ id, name }) => ({ id, name }))],
    };
  });
}

const marks = z
  .strictObject({ isResolved: z.boolean(), isComplaint: z.boolean(), assigneeId: z.string().nullable() })
  .partial();

/** The same `id` twice is one reply. */
const reply = z.strictObject({ id: z.string().min(1).max(64), text: z.string().max(maxNoteLength) });

const choices = z
  .strictObject({
    member: z.string(),
    nominations: z.array(z.string()).max(10).optional(),
    availability: availabilitySchema.nullable().optional(),
    topics: z.array(z.string().max(200)).max(50).optional(),
  })
  .refine((given) => Object.keys(given).length === 2, 'Give one of nominations, availability and topics.');

const at = '/courses/:course/inbox';

export const inboxRoutes: Route[] = [
  forAnyStaff(`GET ${at}`, async ({ context }, staff) => ({ notes: await noteViews(context, staff) })),
  forAnyStaff(`PATCH ${at}/:note`, async ({ context, param, body }, staff) => {
    await markNote(context, staff, param('note'), await body(marks));
  }),
  forAnyStaff(`POST ${at}/:note/replies`, async ({ context, param, body }, staff) => {
    const { id, text } = await body(reply);
    await replyToNote(context, staff, param('note'), text, id);
  }),
  forAnyStaff(`POST ${at}/:note/decision`, async ({ context, param, body }, staff) => {
    const { decision } = await body(z.strictObject({ decision: z.enum(['accepted', 'declined']) }));
    await decideRequest(context, staff, param('note'), decision);
  }),
  forSet('POST /courses/:course/sets/:set/choices', async ({ context, body }, staff) => {
    const { member, nominations, topics, availability: times = null } = await body(choices);
    if (nominations) await enterAnswer(context, staff, teammates, member, nominations);
    else if (topics) await enterAnswer(context, staff, topicRanking, member, topics);
    else await enterAnswer(context, staff, availability, member, times);
  }),
];
