import { defaultPeerSettings, type PeerSettings } from '../../../marks/peers/adjust.js';
import type { PeerFactor } from '../../../marks/peers/types.js';
import type { groupCriteria, individualCriteria, Weights } from '../../../marks/types.js';
import { paperWeights } from '../../../marks/weights.js';
import { defineCollection } from '../../../ports/collection.js';
import type { Context } from '../../context.js';

/** One mark for each team, or the paper's five criteria. Changing it keeps the other's scores. */
export type Scheme = 'team' | 'paper';

export type TeamCriterion = 'mark' | (typeof groupCriteria)[number];
export type StudentCriterion = (typeof individualCriteria)[number];

/** Kept when the team is no longer published, since a Publish can be taken back. */
export interface TeamEntry {
  key: number;
  /** The name and members that it had when it was first marked. Moves that the staff have confirmed are included. */
  name: string;
  members: string[];
  scores: Partial<Record<TeamCriterion, number>>;
}

export interface Override {
  mark: number;
  reason: string;
  /** A member id. */
  by: string;
  at: number;
}

export interface StudentEntry {
  id: string;
  scores: Partial<Record<StudentCriterion, number>>;
  override?: Override | undefined;
}

export interface KeptFactor extends PeerFactor {
  /** What the ratings gave later, and the staff chose not to use. */
  declined?: Pick<PeerFactor, 'factor' | 'hasAnswered'> | undefined;
}

/** A team set's marks. They are one record, so that a workbook is saved whole or not at all. */
export interface Markbook {
  setId: string;
  scheme: Scheme;
  weights: Weights;
  /** The peer review whose factors adjust the marks. */
  reviewId: string | null;
  peer: PeerSettings;
  teams: TeamEntry[];
  students: StudentEntry[];
  /** The factors of each review that has been used since it closed. They outlive changes to its ratings. */
  kept: { reviewId: string; factors: KeptFactor[] }[];
  /** When each marker's typing was last put in the audit trail. */
  audited: { by: string; at: number }[];
  /** When retention removed the marks. */
  purgedAt: number | null;
}

export const markbooks = defineCollection<Markbook>('markbooks', ({ setId }) => ({ id: setId, scope: setId }));

export const blankMarkbook = (setId: string): Markbook => ({
  setId,
  scheme: 'team',
  weights: paperWeights,
  reviewId: null,
  peer: defaultPeerSettings,
  teams: [],
  students: [],
  kept: [],
  audited: [],
  purgedAt: null,
});

export const getMarkbook = async (context: Context, setId: string): Promise<Markbook> =>
  (await markbooks.get(context.store, setId)) ?? blankMarkbook(setId);

/** `change` may run more than once, and returns null to change nothing. */
export async function changeMarkbook(
  context: Context,
  setId: string,
  change: (book: Markbook) => Partial<Markbook> | null,
): Promise<Markbook> {
  const changed = await markbooks.update(context.store, setId, (stored) => {
    const book = stored ?? blankMarkbook(setId);
    const difference = change(book);
    return difference && { ...book, ...difference };
  });
  return changed ?? getMarkbook(context, setId);
}
