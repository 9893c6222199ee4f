import type { FormationSettings, Gender, Rules, Team } from '../formation/types.js';
import type { ChatLink } from '../ports/chat.js';
import type { LmsLink } from '../ports/lms.js';

export interface Course {
  id: string;
  /** Whose it is: an account, or one deployment of one LMS. */
  tenant: string;
  title: string;
  /** An IANA name. Deadlines are read and shown in it, and it says when night is. */
  timeZone: string;
  lms: LmsLink | null;
  chat: (ChatLink & { linkedBy: string }) | null;
  /** From the LMS, no items means the course total. */
  gradeSource: { kind: 'lms'; itemIds: string[] } | { kind: 'file' } | { kind: 'none' };
  /** Whether publishing also writes the teams to the LMS as groups. */
  writeGroups: boolean;
  /** Accept only an exact name or email, and suggest nobody. */
  strictNames: boolean;
  /** The latest reading of the LMS. `held` means that it was sharply smaller, and waits for staff to accept it. */
  sync: { at: number; error: string | null; held: boolean; warnings: string[] } | null;
  nextSyncAt: number | null;
  createdAt: number;
}

/** Instructors and assistants are staff. An observer is neither staff nor placed in a team. */
export type Role = 'instructor' | 'assistant' | 'student' | 'observer';

export interface Member {
  id: string;
  name: string;
  email: string | null;
  role: Role;
  /** Who vouches for them: a roster, a launch that no roster has confirmed, or an account of this server. */
  source: 'lms' | 'file' | 'launch' | 'account';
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
  launch?: { at: number; role: Role };
}

/** What a student has told us, for the whole course. */
export interface Profile {
  courseId: string;
  memberId: string;
  /** Null until they have answered. */
  gender: Gender | 'undisclosed' | null;
  remindersOff: boolean;
}

export type RoundState = 'collecting' | 'closed' | 'drafted' | 'publishing' | 'published';

/** A solve that has been asked for. */
export interface Task {
  id: string;
  kind: 'form' | 'repair';
  /** A deadline's task reads the LMS first, and publishes unless it has reason to hold. */
  cause: 'staff' | 'deadline';
  /** The member to tell in chat when it is done. */
  notify: string | null;
}

export interface Publication {
  /** Counts the presses of Publish. */
  run: number;
  /** The board's revision that was published. */
  revision: number;
  teams: Team[];
  startedAt: number;
  finishedAt: number | null;
  /** Whom to tell in chat when it has finished. */
  notify: 'all' | { memberId: string } | null;
  /** Why no further rooms are tried in this run. */
  halted: string | null;
  /** Null while the LMS groups are being written. */
  groups: { state: 'written' | 'skipped' } | { state: 'failed'; reason: string } | null;
}

export interface Round {
  id: string;
  courseId: string;
  /** From 1 within the course. */
  number: number;
  name: string;
  /** A round that is set up but not yet opened is `closed`, with no `openedAt`. */
  state: RoundState;
  settings: FormationSettings;
  rules: Pick<Rules, 'apart' | 'together' | 'pins'>;
  /** Avoid teammates from the course's earlier rounds. */
  avoidEarlier: boolean;
  deadline: number | null;
  /** At the deadline, wait for the staff before publishing. */
  review: boolean;
  openedAt: number | null;
  remindedAt: number | null;
  task: Task | null;
  /** Why the latest task failed. */
  taskError: string | null;
  /** Why the deadline's draft was not published. */
  held: { reason: 'review' | 'shortfall' | 'sync' | 'changed'; detail: string | null } | null;
  publication: Publication | null;
  archivedAt: number | null;
  /** When the scheduler should next look at it. Set in the same write as a change, so a crash loses no follow-up. */
  wakeAt: number | null;
  /** Counts the changes, so that the scheduler can tell whether one came while it looked. */
  changes: number;
  createdAt: number;
}

/** One student's part in one round. */
export interface Answer {
  roundId: string;
  memberId: string;
  /** Confirmed choices. One who has since left stays here, and counts again if they return. */
  nominations: string[];
  /** Set with no nominations, it means "no preference". */
  answeredAt: number | null;
  via: 'chat' | 'file' | null;
  /** They typed names and have not confirmed them. */
  unconfirmed: boolean;
  invitedAt: number | null;
  remindedAt: number | null;
  /** Why the latest message did not reach them. */
  unreachable: string | null;
  /** Nominees of whose leaving they have been told. */
  toldLeft: string[];
  /** A digest of the team and room of which they were last told. */
  toldTeam: string | null;
  /** The job that is sending them a notice, while one is. */
  sending?: string;
}

export const isStaff = (member: Member): boolean =>
  !member.dropped && (member.role === 'instructor' || member.role === 'assistant');

/** Whether they are to be placed in a team. */
export const isInPool = (member: Member): boolean => member.role === 'student' && !member.dropped && !member.excluded;
