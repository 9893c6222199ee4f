import { defineCollection } from '../../ports/collection.js';
import { setSeenBy } from '../access/seen.js';
import type { Context } from '../context.js';
import type { AnySetStaff } from '../team-sets/set-staff.js';
import { getSet } from '../team-sets/team-set.js';

export const maxNoteLength = 2000;

export interface NoteMessage {
  /** The same for a second try, which then adds nothing. */
  id: string;
  /** Who replied. Null for the student's own words. */
  staffId: string | null;
  text: string;
  at: number;
  /** The check-in that it is a comment on, with the student's answer to that. */
  checkIn?: string;
  /** Why a reply did not reach the student's chat. It is on their page all the same. */
  undelivered?: string;
}

/** A student's request to be kept apart from classmates, who never learn of it. */
export interface ApartRequest {
  from: string[];
  decision: 'accepted' | 'declined' | null;
}

/** Something that a student wants the staff to read. It belongs to the course, and outlives every team set. */
export interface Note {
  id: string;
  courseId: string;
  memberId: string;
  /** Their published team when they wrote, if they had one. */
  setId: string | null;
  team: number | null;
  /** Oldest first. */
  messages: NoteMessage[];
  /** The classmates whom it seems to name. */
  about: string[];
  request: ApartRequest | null;
  /** It has words of harm or distress. */
  isUrgent: boolean;
  /** Whether it counts towards its set's complaint rate. */
  isComplaint: boolean;
  assigneeId: string | null;
  isResolved: boolean;
}

export const notes = defineCollection<Note>('notes', ({ id, courseId, memberId }) => ({
  id,
  scope: courseId,
  tag: memberId,
}));

export const startOf = ({ messages }: Note): number => messages[0]?.at ?? 0;
export const latestOf = ({ messages }: Note): number => messages.at(-1)?.at ?? 0;
export const isUndecided = ({ request }: Note): boolean => request?.decision === null;

/** All that the student has written in it. */
export const textOf = ({ messages }: Note): string =>
  messages.flatMap(({ staffId, text }) => (staffId === null && text !== '' ? text : [])).join('\n');

/** Oldest first. */
export async function notesFrom(context: Context, courseId: string, memberId: string): Promise<Note[]> {
  return (await notes.find(context.store, { scope: courseId, tag: memberId })).sort((a, b) => startOf(a) - startOf(b));
}

export interface Complaint extends Pick<Note, 'id' | 'courseId' | 'memberId'> {
  setId: string;
  team: number;
  text: string;
  at: number;
}

/** The complaints about one set's teams, newest first. The rate is the paper's: students who sent one, over students placed. */
export async function complaintsOf(
  context: Context,
  staff: AnySetStaff,
): Promise<{ notes: Complaint[]; students: number; rate: number | null }> {
  const { publication } = setSeenBy(staff, await getSet(context, staff.setId));
  const found = (await notes.find(context.store, { scope: staff.course.id }))
    .flatMap((note): Complaint[] => {
      const { id, courseId, memberId, setId, team } = note;
      const counts = note.isComplaint && setId === staff.setId && team !== null && staff.sees(memberId);
      return counts ? [{ id, courseId, memberId, setId, team, text: textOf(note), at: startOf(note) }] : [];
    })
    .sort((a, b) => b.at - a.at);
  const students = new Set(found.map(({ memberId }) => memberId)).size;
  const placed = publication?.teams.reduce((sum, team) => sum + team.members.length, 0);
  return { notes: found, students, rate: placed ? students / placed : null };
}
