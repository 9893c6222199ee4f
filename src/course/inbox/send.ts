import { digest } from '../../digest.js';
import { FormteamsError } from '../../errors.js';
import { findMentions } from '../../names/mentions.js';
import type { Context } from '../context.js';
import { teamOf } from '../forming/drafts.js';
import { tellStaff } from '../notices/to-staff.js';
import { matcherOf } from '../people/matchers.js';
import { isInPool, type Member, mayWrite } from '../people/member.js';
import type { CourseMember } from '../people/memberships.js';
import { getRoster, type Roster } from '../people/roster.js';
import { liveSetsOf } from '../team-sets/team-set.js';
import { isUndecided, maxNoteLength, type Note, notes, notesFrom } from './notes.js';

const maxMessages = 50;
const maxUndecided = 5;
const maxNamed = 5;
/** Matching is slow in a large class, and whom a note is about is said early. */
const searchedLength = 400;

export interface NoteOptions {
  isUrgent?: boolean;
  /** Makes it a request to be kept apart from these classmates. */
  apartFrom?: string[];
  /** The team set that it is about, where that is known. */
  setId?: string;
  /** It is a comment on a check-in. One that comes with a good answer is no complaint, and interrupts nobody. */
  checkIn?: { label: string; isGood: boolean };
}

function namedIn(text: string, roster: Roster, author: Member): string[] {
  const { mentions } = findMentions(text.slice(0, searchedLength), matcherOf(roster, false));
  return mentions
    .flatMap(({ candidates, unsure }) => (unsure.length > 0 ? [] : candidates))
    .filter((id) => id !== author.id);
}

/** Of several teams: the one with someone whom the note names, or of the set that it names, or else the latest. */
async function teamMeant(
  context: Context,
  { course, member }: CourseMember,
  text: string,
  named: string[],
  setId: string | undefined,
): Promise<{ setId: string; team: number; hasNamed: boolean } | undefined> {
  const teams = (await liveSetsOf(context, course.id)).flatMap((set) => {
    const team = teamOf(set.publication?.teams ?? [], member.id);
    if (!team) return [];
    const hasNamed = team.members.some((id) => named.includes(id));
    return {
      setId: set.id,
      team: team.number,
      hasNamed,
      isCalled: text.toLowerCase().includes(set.name.toLowerCase()),
    };
  });
  return (
    teams.find((team) => team.setId === setId) ??
    teams.findLast(({ isCalled }) => isCalled) ??
    teams.findLast(({ hasNamed }) => hasNamed) ??
    teams.at(-1)
  );
}

function check({ member }: CourseMember, roster: Roster, text: string, apartFrom: string[]): void {
  if (!mayWrite(member)) throw new FormteamsError('forbidden', "You are not on this course's list of students.");
  if (text.trim() === '') throw new FormteamsError('bad-input', 'Write a message first.');
  if (text.length > maxNoteLength)
    throw new FormteamsError('too-large', `Please keep it under ${maxNoteLength} characters.`);
  const isClassmate = (other: Member | undefined): boolean =>
    other !== undefined && other !== member && isInPool(other);
  if (apartFrom.includes(member.id) || !apartFrom.every((id) => isClassmate(roster.byId.get(id))))
    throw new FormteamsError(
      'not-found',
      'They are no longer on the list for this course, so you will not be in a team together.',
    );
}

const tooMany = (): FormteamsError =>
  new FormteamsError(
    'too-large',
    "The staff have your earlier messages, and I can't take more until they have dealt with those. Please write to your instructor directly.",
  );

/** The open note that a message continues. */
function continued(earlier: Note[], setId: string | null, apartFrom: string[]): Note | undefined {
  const open = earlier.filter(({ isResolved }) => !isResolved);
  if (apartFrom.length > 0)
    return open.find((note) => isUndecided(note) && apartFrom.every((id) => note.request?.from.includes(id)));
  return open.findLast((note) => note.setId === setId);
}

/** Passes a student's words to the staff, as part of their open note if they have one. The same `eventId` does so once. */
export async function sendNote(
  context: Context,
  student: CourseMember,
  text: string,
  eventId: string,
  { isUrgent = false, apartFrom = [], setId, checkIn }: NoteOptions = {},
): Promise<Note> {
  const [courseId, memberId] = [student.course.id, student.member.id];
  const roster = await getRoster(context, courseId);
  check(student, roster, text, apartFrom);
  const id = digest([courseId, memberId, eventId]).slice(0, 24);
  const named = [...apartFrom, ...namedIn(text, roster, student.member)];
  const team = await teamMeant(context, student, text, named, setId);
  const earlier = await notesFrom(context, courseId, memberId);
  const hasIt = ({ messages }: Note): boolean => messages.some((message) => message.id === id);
  const target = earlier.find(hasIt) ?? continued(earlier, team?.setId ?? null, apartFrom);
  if (!target && apartFrom.length > 0 && earlier.filter(isUndecided).length >= maxUndecided) throw tooMany();

  const isRoutine = checkIn?.isGood === true && !isUrgent;
  // Wanting to avoid someone in a later set says nothing against this team.
  const isComplaint = !isRoutine && team !== undefined && (apartFrom.length === 0 || team.hasNamed);
  const fresh: Note = {
    ...{ id, courseId, memberId, setId: team?.setId ?? null, team: team?.team ?? null },
    ...{ messages: [], about: [], isUrgent, assigneeId: null, isResolved: false },
    request: apartFrom.length > 0 ? { from: apartFrom, decision: null } : null,
    isComplaint,
  };
  const note = await notes.update(context.store, target?.id ?? id, (stored) => {
    const before = stored ?? { ...fresh, id: target?.id ?? id };
    if (hasIt(before)) return before;
    if (before.messages.filter(({ staffId }) => staffId === null).length >= maxMessages) throw tooMany();
    return {
      ...before,
      messages: [...before.messages, { id, staffId: null, text, at: context.now(), checkIn: checkIn?.label }],
      about: [...new Set([...before.about, ...named])].slice(0, maxNamed),
      isUrgent: before.isUrgent || isUrgent,
      // Otherwise it stays as the staff may have marked it.
      isComplaint: before.isComplaint || (isComplaint && before.messages.every((message) => message.checkIn)),
      isResolved: false,
    };
  });
  if (isRoutine) return note;
  const news = { kind: 'note', noteId: note.id, messageId: id } as const;
  const isAssigned = !isUrgent && roster.staff.some((member) => member.id === note.assigneeId);
  await tellStaff(context, courseId, id, news, (isAssigned && note.assigneeId) || undefined);
  return note;
}
