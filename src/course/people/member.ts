import type { Gender } from '../../formation/types.js';
import type { Course } from '../courses/course.js';

/** Instructors and assistants are staff. An observer is neither staff nor placed in a team. */
export type Role = 'instructor' | 'assistant' | 'student' | 'observer';

/** What a member of staff is kept from. */
export interface Limits {
  /** The only sections whose students they see, or null for the whole class. */
  sections: string[] | null;
  /** Grades and genders, and a file's further columns, which may hold either. */
  hidesGrades: boolean;
}

export interface Member {
  id: string;
  name: string;
  email: string | null;
  role: Role;
  /** Who vouches for them: a roster, a launch that no roster has confirmed, an account of this server, or the staff. */
  source: 'lms' | 'file' | 'launch' | 'account' | 'hand';
  dropped: boolean;
  /** Left out of teams by the staff. */
  excluded: boolean;
  section: string | null;
  grades: { lms: number | null; file: number | null };
  /** As uploaded or read from the LMS. What the student says in their profile comes first. */
  gender: Gender | null;
  attributes: Record<string, string>;
  lmsIds: { canvas?: string; moodle?: string; sis?: string; login?: string };
  /** The latest LTI launch, and the role that it gave, which is more exact than Moodle's roster. */
  launch?: { at: number; role: Role; seesGrades?: boolean; editsGrades?: boolean };
  /** As an instructor set them, and as the LMS has them. Both hold, and neither side can lift the other's. */
  limits?: Limits;
  lmsLimits?: Limits;
  /** What the staff set by hand, which holds whatever an upload or the LMS says. */
  byHand?: Partial<Pick<Member, 'name' | 'email' | 'section' | 'gender' | 'dropped'>>;
  /** The id that the LMS gives someone who was added by hand before it listed them. */
  lmsMemberId?: string;
  /** What a class list called them before the staff corrected it, so that the same list still finds them. */
  formerly?: Pick<Member, 'name' | 'email'>;
}

export const isStaff = (member: Member): boolean =>
  !member.dropped && (member.role === 'instructor' || member.role === 'assistant');

/** Whether they are to be placed in a team. */
export const isInPool = (member: Member): boolean => member.role === 'student' && !member.dropped && !member.excluded;

export const withHandEdits = (member: Member): Member => (member.byHand ? { ...member, ...member.byHand } : member);

/** Once a class list has someone whom the staff added or restored, that list decides when they leave. */
export function asListed(member: Member): Member {
  if (member.byHand?.dropped !== false) return member;
  const { dropped: _dropped, ...byHand } = member.byHand;
  return { ...member, byHand };
}

/** Whether they may write to the staff. A student who is left out of teams may be the one who most needs to. */
export const mayWrite = (member: Member): boolean => member.role === 'student' && !member.dropped;

export function newMember(known: Pick<Member, 'id' | 'name' | 'role' | 'source'> & Partial<Member>): Member {
  return {
    email: null,
    dropped: false,
    excluded: false,
    section: null,
    grades: { lms: null, file: null },
    gender: null,
    attributes: {},
    lmsIds: {},
    ...known,
  };
}

/** Their id in the REST API of the course's LMS. */
export const restIdOf = ({ lms }: Course, member: Member | undefined): string | null =>
  (lms && lms.product !== 'other' && member?.lmsIds[lms.product]) || null;

export function gradeOf(course: Course, member: Member): number | null {
  return course.gradeSource.kind === 'none' ? null : member.grades[course.gradeSource.kind];
}

/** The id of a record that a collection holds once for each member of a course. */
export const memberRecordId = (courseId: string, memberId: string): string => `${courseId}:${memberId}`;
