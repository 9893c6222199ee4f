import { gradeUnit } from '../grades.js';
import type { Exchange } from './balance.js';
import type { Board } from './board.js';

export type Standing = Pick<Board, 'bonds' | 'balance'>;

/** The two aims that are thresholds: going beyond them earns nothing at their rank. */
export interface Goal {
  /** The largest variance of team means, in squared standard steps. */
  variance: number;
  mutual: number;
}

export function varianceGoal(spread: number): number {
  // Three steps of margin cover the rounding of grades and of means.
  return Math.max(0, spread * gradeUnit - 3) ** 2;
}

/** The places in a score, in the order of the aims. Lower is better at each. */
export const BROKEN = 0;
export const WISHES = 1;
export const LONE = 2;
export const SPLIT = 3;
export const UNLEVEL = 4;
export const MOVED = 5;
export const MUTUAL_LOST = 6;
export const SATISFIED = 7;
export const HONOURED = 8;
export const VARIANCE = 9;

export function scoreOf({ bonds, balance }: Standing, goal: Goal, score = new Float64Array(10)): Float64Array {
  score[BROKEN] = bonds.broken;
  score[WISHES] = bonds.repeats + bonds.misfits;
  score[LONE] = balance.lone;
  score[SPLIT] = bonds.splitTriangles;
  score[UNLEVEL] = Math.max(0, balance.variance - goal.variance);
  score[MOVED] = bonds.moved;
  score[MUTUAL_LOST] = Math.max(0, goal.mutual - bonds.mutual);
  score[SATISFIED] = -bonds.satisfied;
  score[HONOURED] = -bonds.honoured;
  score[VARIANCE] = balance.variance;
  return score;
}

/** The highest aim on which two scores differ, or -1. */
export function firstDifference(a: Float64Array, b: Float64Array): number {
  for (let aim = 0; aim < a.length; aim++) if (a[aim] !== b[aim]) return aim;
  return -1;
}

/** The best seating seen so far, by the strict order of the aims. Weights only steer the search towards it. */
export class BestSeen {
  readonly seats: Int32Array;
  readonly score: Float64Array;
  private readonly candidate = new Float64Array(10);
  /**
   * Students who may have moved since `seats` was written. Copying all of a large class each time would cost more
   * than the search.
   */
  private readonly changed: Int32Array;
  private changes = 0;

  constructor(
    board: Standing,
    readonly goal: Goal,
  ) {
    this.seats = board.bonds.teamOf.slice();
    this.score = scoreOf(board, goal);
    this.changed = new Int32Array(this.seats.length >> 2);
  }

  /** Considers a board that may differ from the last one in any way. */
  see(board: Standing): void {
    this.changes = this.changed.length + 1;
    this.consider(board);
  }

  /** Considers the last board again, after one more exchange. */
  follow(board: Standing, { movers, count }: Exchange): void {
    for (let i = 0; i < count && this.changes <= this.changed.length; i++) {
      if (this.changes < this.changed.length) this.changed[this.changes] = movers[i]!;
      this.changes++;
    }
    this.consider(board);
  }

  private consider(board: Standing): void {
    const { candidate, score, seats, changed } = this;
    const aim = firstDifference(scoreOf(board, this.goal, candidate), score);
    if (aim < 0 || candidate[aim]! > score[aim]!) return;
    score.set(candidate);
    if (this.changes > changed.length) seats.set(board.bonds.teamOf);
    else for (let i = 0; i < this.changes; i++) seats[changed[i]!] = board.bonds.teamOf[changed[i]!]!;
    this.changes = 0;
  }
}

/**
 * The goal for when the limit on grades is out of reach. Insisting on the very nearest would spend every nomination
 * on the last decimal.
 */
export function nearestGoal({ goal, score }: BestSeen): Goal {
  return { ...goal, variance: score[VARIANCE]! + goal.variance / 4 };
}
