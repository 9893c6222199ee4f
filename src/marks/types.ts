import type { LmsIds } from '../roster/reading.js';

export const individualCriteria = ['section', 'integration', 'review'] as const;
export const groupCriteria = ['structure', 'participation'] as const;
export const criteria = [...individualCriteria, ...groupCriteria] as const;

export const marksFormats = ['xlsx', 'csv', 'canvas', 'moodle'] as const;

export type MarksFormat = (typeof marksFormats)[number];
export type Criterion = (typeof criteria)[number];
export type Weights = Record<Criterion, number>;
/** Each from 0 to 100. Null is unmarked, which is not zero. */
export type Scores = Record<Criterion, number | null>;

export const criterionLabels: Record<Criterion, string> = {
  section: 'Section quality',
  integration: 'Integration',
  review: 'Peer review',
  structure: 'Structure',
  participation: 'Participation',
};

export interface Member {
  id: string;
  name: string;
  email?: string | null | undefined;
  lmsIds?: LmsIds | undefined;
}

/** Someone of the class as it is now, with their team if that is known. */
export interface KnownMember extends Member {
  team?: string | undefined;
}

/** What a gradebook needs of a student. Null is unmarked. */
export interface Graded extends Member {
  mark: number | null;
}

export interface MarkedTeam {
  name: string;
  members: readonly Member[];
}

export interface ScoredStudent extends Member {
  team: string;
  scores: Scores;
  /** Their team now, where the file has them in another. */
  movedTo?: string;
}

export interface Edit {
  /** An id, an email, a name, or "Name <email>". */
  author: string;
  words: number;
  /** Milliseconds since the epoch. */
  time: number;
}

/** One edits table, or one repository's history. */
export interface EditLog {
  source: string;
  edits: Edit[];
}

/** Each is null while a score that it needs is blank. */
export interface Marks {
  mark: number | null;
  individual: number | null;
  group: number | null;
  unmarked: Criterion[];
}

/** The numbers are null when no words are known for the student's team. */
export interface Contribution {
  /** From 0 to 1. */
  contribution: number | null;
  words: number | null;
  /** Those of `words` that count half. */
  lateWords: number | null;
  isFlagged: boolean;
}

export type MarkedStudent = ScoredStudent & Marks & Contribution;

export interface UnmatchedAuthor {
  author: string;
  words: number;
}

export interface MarkResults {
  students: MarkedStudent[];
  weights: Weights;
  unmatchedAuthors: UnmatchedAuthor[];
  warnings: string[];
}
