import { getNote, inboxOf, markNote, type NoteMarks, staffWhoSee } from '../../course/inbox/inbox.js';
import { isUndecided, latestOf, maxNoteLength, type Note, textOf } from '../../course/inbox/notes.js';
import { replyToNote } from '../../course/inbox/replies.js';
import { decideRequest, stillTogetherIn } from '../../course/inbox/requests.js';
import { getRoster } from '../../course/people/roster.js';
import { titleOf } from '../../course/team-sets/team-set.js';
import { FormteamsError } from '../../errors.js';
import { createMatcher } from '../../names/match.js';
import type { Button } from '../../ports/chat.js';
import { list, note, type Part } from '../message.js';
import { pin } from '../turn.js';
import { called } from '../which.js';
import { moment } from '../words/format.js';
import { inboxLabels, inboxWords } from '../words/inbox.js';
import { staffWords } from '../words/staff.js';
import { misuse, offer, type StaffCommand, type StaffContext, type StaffTurn } from './staff-turn.js';

const maxListed = 10;
const maxMessagesShown = 6;
const replyInput = 'reply';

const noteButton = (staffContext: StaffContext, label: string, verb: string, { id }: Note, primary = false): Button =>
  offer({ ...staffContext, set: null }, label, 'inbox', { text: `${verb} #${id}`, primary });

/** Anyone's name, within the limits of who is asking. */
async function namesFor({ context, staff }: StaffContext): Promise<(id: string | null) => string> {
  const { byId } = await getRoster(context, staff.course.id);
  return (id) => (id && !staff.sees(id) ? inboxWords.otherSection : (byId.get(id ?? '')?.name ?? inboxWords.staff));
}

function buttonsFor(staffContext: StaffContext, sent: Note): Part {
  const on = (label: string, verb: string, primary = false): Button =>
    noteButton(staffContext, label, verb, sent, primary);
  return [
    isUndecided(sent)
      ? [on(inboxLabels.accept, 'accept', true), on(inboxLabels.decline, 'decline')]
      : sent.isResolved
        ? on(inboxLabels.reopen, 'reopen')
        : on(inboxLabels.resolve, 'resolve'),
    sent.assigneeId !== staffContext.staff.memberId && on(inboxLabels.assignToMe, 'take'),
    sent.setId !== null &&
      (sent.isComplaint ? on(inboxLabels.noComplaint, 'no-complaint') : on(inboxLabels.complaint, 'complaint')),
  ];
}

function stillTogether({ sets }: StaffContext, sent: Note): Part {
  const shared = stillTogetherIn(sets, sent).map(({ name }) => name);
  return shared.length > 0 && sent.request?.decision !== 'declined' && inboxWords.stillTogether(shared);
}

async function shown(staffContext: StaffContext, sent: Note, messages: Note['messages']): Promise<Part> {
  const { context, staff, sets } = staffContext;
  const nameOf = await namesFor(staffContext);
  const from = (await getRoster(context, staff.course.id)).byId.get(sent.memberId) ?? {
    name: staffWords.erased,
    email: null,
  };
  const set = sets.find(({ id }) => id === sent.setId);
  return [
    inboxWords.from(from, sent.team, set ? titleOf(staff.course, set, sets) : staff.course.title),
    messages.map(({ staffId, text, checkIn, undelivered }) => [
      checkIn && note(checkIn),
      staffId === null ? text : inboxWords.replied(nameOf(staffId), text),
      undelivered && note(inboxWords.undelivered(undelivered)),
    ]),
    sent.isUrgent && !sent.isResolved && inboxWords.urgent,
    sent.request && inboxWords.request(sent.request.from.map(nameOf), sent.request.decision),
    stillTogether(staffContext, sent),
    note(inboxWords.private),
  ];
}

/** A new message, or with no `messageId` a note that has been assigned to them. */
export async function noteNews(
  staffContext: StaffContext,
  { noteId, messageId }: { noteId: string; messageId?: string },
): Promise<Part> {
  const sent = (await inboxOf(staffContext.context, staffContext.staff)).find(({ id }) => id === noteId);
  if (!sent) return null;
  const messages = messageId
    ? sent.messages.filter(({ id }) => id === messageId)
    : sent.messages.slice(-maxMessagesShown);
  return [
    !messageId && sent.assigneeId === staffContext.staff.memberId && inboxWords.assignedToYou,
    await shown(staffContext, sent, messages),
    noteButton(staffContext, inboxLabels.reply, 'reply', sent),
    buttonsFor(staffContext, sent),
  ];
}

/** A typed reply is only put in the form, so that its writer sees to whom it goes before it does. */
async function opened(turn: StaffTurn, sent: Note, draft: string): Promise<Part> {
  const hidden = sent.messages.length - maxMessagesShown;
  return [
    await shown(turn, sent, sent.messages.slice(-maxMessagesShown)),
    hidden > 0 && note(inboxWords.earlier(hidden)),
    {
      inputs: [
        { kind: 'text', id: replyInput, label: inboxLabels.yourReply, maxLength: maxNoteLength, initial: draft },
      ],
      submit: noteButton(turn, inboxLabels.sendReply, 'send', sent, true),
    },
    buttonsFor(turn, sent),
  ];
}

async function listed(turn: StaffTurn, withResolved: boolean): Promise<Part> {
  const all = await inboxOf(turn.context, turn.staff);
  const open = all.filter(({ isResolved }) => !isResolved);
  const wanted = withResolved ? all : open;
  const nameOf = await namesFor(turn);
  const lines = wanted.map((sent) => {
    const { urgent, request, resolved } = inboxWords.tags;
    const tags = [
      sent.isResolved ? resolved : sent.isUrgent && urgent,
      isUndecided(sent) && request,
      sent.assigneeId && inboxWords.assignedTo(nameOf(sent.assigneeId)),
    ].flatMap((tag) => tag || []);
    return inboxWords.line(
      nameOf(sent.memberId),
      moment(latestOf(sent), turn.staff.course.timeZone),
      tags,
      textOf(sent),
    );
  });
  return [
    inboxWords.count(open.length),
    list(lines, maxListed),
    all.length > 0 && note(inboxWords.hint(turn.platform)),
    wanted.slice(0, maxListed).map((sent) => noteButton(turn, nameOf(sent.memberId), 'show', sent)),
  ];
}

/** By a button's id, or else the student's first note in the inbox that the verb can be about. */
async function noteCalled(turn: StaffTurn, verb: string, typed: string): Promise<Note> {
  const { context, staff } = turn;
  if (typed.startsWith('#')) return getNote(context, staff, typed.slice(1));
  const all = await inboxOf(context, staff);
  const { byId } = await getRoster(context, staff.course.id);
  const writers = [...new Set(all.flatMap(({ memberId }) => byId.get(memberId) ?? []))];
  const { verdict, candidates } = createMatcher(writers).match(typed);
  if (verdict === 'ambiguous')
    throw new FormteamsError(
      'bad-input',
      staffWords.whichStudent(
        typed,
        candidates.flatMap((id) => byId.get(id) ?? []),
      ),
    );
  const own = all.filter(({ memberId }) => memberId === candidates[0]);
  const fits = /accept|decline/.test(verb) ? isUndecided : ({ isResolved }: Note) => isResolved === (verb === 'reopen');
  const found = own.find(fits) ?? own[0];
  if (!found) throw new FormteamsError('not-found', inboxWords.noNote(`"${typed}"`));
  // The command's own effect changes which note comes first, and a turn may run twice.
  return getNote(context, staff, await pin(turn, 'note', found.id));
}

async function assign(turn: StaffTurn, sent: Note, typed: string): Promise<Part> {
  const { context, staff, membership } = turn;
  const colleagues = staffWhoSee(await getRoster(context, staff.course.id), sent);
  const isNobody = /^(?:nobody|no one|none)$/i.test(typed);
  const [assignee, other] = /^(?:me|myself|)$/i.test(typed)
    ? [membership.member]
    : called(colleagues, ({ name, email }) => [name, email ?? name], typed);
  if (!isNobody && (!assignee || other)) throw new FormteamsError('not-found', inboxWords.noSuchColleague(typed));
  await markNote(context, staff, sent.id, { assigneeId: assignee?.id ?? null });
  return inboxWords.assigned(assignee?.name ?? null);
}

const marks = {
  resolve: { isResolved: true },
  reopen: { isResolved: false },
  complaint: { isComplaint: true },
  'no-complaint': { isComplaint: false },
} satisfies Record<string, NoteMarks>;

const isMark = (verb: string): verb is keyof typeof marks => Object.hasOwn(marks, verb);

const request =
  /^(?:(show|reply|send|take|assign|accept|decline|resolve|reopen|no-complaint|complaint)(?: to)?(?: |$))?([^:]*)(?::(.*))?$/is;

export async function inbox(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const { context, staff, inbound } = turn;
  if (/^(?:all)?$/i.test(text)) return listed(turn, text !== '');
  const [, word = 'show', target = '', draft = ''] = request.exec(text) ?? [];
  const verb = word.toLowerCase();
  const [who = '', colleague = ''] = verb === 'assign' ? target.split(/ to /i) : [target];
  if (who.trim() === '') throw misuse(turn, 'inbox');
  const sent = await noteCalled(turn, verb, who.trim());
  if (verb === 'assign' || verb === 'take') return assign(turn, sent, colleague.trim());
  if (isMark(verb)) {
    await markNote(context, staff, sent.id, marks[verb]);
    return inboxWords.done[verb];
  }
  if (verb === 'accept' || verb === 'decline') {
    const decided = await decideRequest(context, staff, sent.id, verb === 'accept' ? 'accepted' : 'declined');
    return [inboxWords.done[verb], stillTogether(turn, decided)];
  }
  if (verb !== 'send' || inbound.event.kind !== 'form') return opened(turn, sent, draft.trim());
  const replied = await replyToNote(context, staff, sent.id, inbound.event.values[replyInput]?.[0] ?? '', inbound.id);
  return [inboxWords.done.send, buttonsFor(turn, replied)];
}

/** For the status: how many notes are open, if any is. */
export async function notesWaiting(staffContext: StaffContext): Promise<Part> {
  const { context, staff, platform } = staffContext;
  const open = (await inboxOf(context, staff)).filter(({ isResolved }) => !isResolved).length;
  return open > 0 && inboxWords.waiting(open, platform);
}
