import type { Student } from '../formation/types.js';

/** What a column can be taken for. `avoid` is "would not like to work with", and `time` is when a form was answered. */
export const roles = [
  'id',
  'name',
  'firstName',
  'lastName',
  'email',
  'login',
  'canvasId',
  'gender',
  'grade',
  'section',
  'nominations',
  'avoid',
  'team',
  'time',
] as const;

export type Role = (typeof roles)[number];

export const roleLabels: Record<Role, string> = {
  id: 'id',
  name: 'name',
  firstName: 'first name',
  lastName: 'last name',
  email: 'email',
  login: 'login',
  canvasId: 'Canvas id',
  gender: 'gender',
  grade: 'grade',
  section: 'section',
  nominations: 'nominations',
  avoid: 'people to avoid',
  team: 'team',
  time: 'time of answer',
};

export interface ColumnChoice {
  role: Role;
  /** Empty means "none". Only `nominations`, `avoid` and `lastName` take more than one. */
  headers: string[];
  /** The table meant. Without it, the choice holds for every table that has the header. */
  source?: string | undefined;
}

/** Of two choices for one role and table, the later holds. */
export type ColumnChoices = ColumnChoice[];

/** Answered by adding `{ role, source, headers: [one candidate] }`, or `headers: []`, to the choices. */
export interface ColumnQuestion {
  role: Role;
  source: string;
  candidates: string[];
  /** Whole sentences that name the table and the doubt. */
  message: string;
}

export interface TableColumns {
  source: string;
  /** Unique and never blank, so that a choice can name any column. */
  headers: string[];
  taken: Partial<Record<Role, string[]>>;
}

/** The keys that the LMS imports accept. */
export interface LmsIds {
  canvas?: string;
  sis?: string;
  login?: string;
}

export interface RosterStudent extends Student {
  lmsIds?: LmsIds;
}

export interface RosterReading {
  students: RosterStudent[];
  warnings: string[];
  columns: TableColumns[];
  /** While any is open the reading is incomplete, and must not be stored or used. */
  questions: ColumnQuestion[];
  /** Whether the files had a column for it at all. */
  provided: { grade: boolean; gender: boolean; section: boolean; nominations: boolean };
  /** Pairs of ids, of whom the first would rather not work with the second. */
  avoid: [string, string][];
  /** The teams that a team column names. Read only with the option `withTeams`. */
  teams: { name: string; members: string[] }[];
}
