import { gradeUnit } from '../grades.js';
import type { Stage, Weights } from './anneal.js';
import type { Board } from './board.js';
import type { Model } from './model.js';
import { type BestSeen, HONOURED, LONE, MUTUAL_LOST, SATISFIED, SPLIT, UNLEVEL, VARIANCE, WISHES } from './record.js';

const free: Weights = {
  broken: 0,
  wishes: 0,
  lone: 0,
  split: 0,
  unlevel: 0,
  moved: 0,
  mutualLost: 0,
  satisfied: 0,
  mutual: 0,
  honoured: 0,
  grades: 0,
};

const forbidden = 1e7;

/**
 * A price rises while it fails to hold its aim, and otherwise falls, so as to block no more than it must.
 * It rises faster than it falls: with equal steps each aim would fail half the time, and they might never all hold.
 */
function adjusted(price: number, isFailing: boolean, least: number, most = 1e4): number {
  return Math.min(most, Math.max(least, isFailing ? price * 1.15 : price / 1.05));
}

/** Holds the first three aims to the best that has been seen, since some shortfalls cannot be avoided. */
function holdFirstAims({ bonds, balance }: Board, weights: Weights, { score }: BestSeen, least: number): void {
  weights.wishes = adjusted(weights.wishes, bonds.repeats + bonds.misfits > score[WISHES]!, least);
  weights.lone = adjusted(weights.lone, balance.lone > score[LONE]!, least);
  weights.split = adjusted(weights.split, bonds.splitTriangles > score[SPLIT]!, least);
}

/** Holds grades to `slack` times their goal, and mutual pairs to theirs. */
function holdGoals({ bonds, balance }: Board, weights: Weights, { goal }: BestSeen, slack: number): void {
  weights.grades = adjusted(weights.grades, balance.variance > goal.variance * slack, 0.01);
  weights.unlevel = slack === 1 ? 2 * weights.grades : 0;
  weights.mutualLost = adjusted(weights.mutualLost, bonds.mutual < goal.mutual, 0.05, 4 * weights.satisfied);
}

/** Finds out how far the first four aims can be met at all, with nominations left out. */
export function reach(work: number, best: BestSeen, hot: number): Stage {
  return {
    work,
    hot,
    cold: 0.001,
    weights: { ...free, broken: 60, wishes: 15, lone: 5, split: 2, grades: 1 },
    steer: () => best.score.subarray(0, UNLEVEL + 1).some((shortfall) => shortfall > 0),
  };
}

/**
 * The main search, for nominators with a nominee. A small class does best kept warm, where it passes through many
 * good seatings. A large one is never good everywhere at once unless it is cooled right down.
 */
export function satisfy(work: number, best: BestSeen, { students, nominees }: Model): Stage {
  const nominators = nominees.start.filter((first, student) => first < nominees.start[student + 1]!).length;
  const cold = Math.max(0.012, Math.min(0.1, 18 / students));
  // Where the first aims were hard to meet, what is let go may never be found again.
  const least = best.score[WISHES]! + best.score[SPLIT]! > 0 ? 2.5 : 1;
  const firstAims = { broken: forbidden, wishes: least, lone: least, split: least };
  return {
    work,
    hot: 0.21 + 4 / students,
    cold,
    weights: { ...free, ...firstAims, grades: 1, mutualLost: 0.2, satisfied: 1, mutual: 0.02, honoured: 0.06 },
    steer: (board, weights, share) => {
      holdFirstAims(board, weights, best, least);
      // Heat alone makes grades uneven. Pricing that away early would trade nominators for what cooling gives free.
      holdGoals(board, weights, best, (0.15 / cold) ** Math.max(0, 1 - share / 0.8));
      return best.score[MUTUAL_LOST]! > 0 || -best.score[SATISFIED]! < nominators;
    },
  };
}

/** Honours more nominations, while holding every higher aim. */
export function honour(work: number, best: BestSeen, { students, nominees }: Model): Stage {
  const firstAims = { broken: forbidden, wishes: 10, lone: 10, split: 10 };
  return {
    work,
    hot: 0.35 + 15 / students,
    cold: 0.15,
    weights: { ...free, ...firstAims, grades: 20, mutualLost: 5, satisfied: 8, mutual: 0.1, honoured: 1 },
    steer: (board, weights) => {
      holdFirstAims(board, weights, best, 4);
      holdGoals(board, weights, best, 1);
      weights.satisfied = adjusted(weights.satisfied, -board.bonds.satisfied > best.score[SATISFIED]!, 3);
      return -best.score[HONOURED]! < nominees.items.length;
    },
  };
}

/** Levels grades further, at no cost to any other aim. */
export function level(work: number, best: BestSeen): Stage {
  const typical = best.score[VARIANCE]! / gradeUnit ** 2;
  const firm = { broken: forbidden, wishes: 1e6, lone: 1e5, split: 1e4, unlevel: 1e3, mutualLost: 100 };
  return {
    work,
    hot: typical,
    cold: typical / 1000,
    weights: { ...free, ...firm, satisfied: 20, honoured: 1, grades: 1 },
    steer: () => best.score[VARIANCE]! > 0,
  };
}

/** Repair: the price of each higher aim rises until it is worth the moves that mend it. */
export function settle(work: number, best: BestSeen): Stage {
  const firstAims = { broken: forbidden, wishes: 0.5, lone: 0.5, split: 0.5 };
  return {
    work,
    hot: 0.25,
    cold: 0.03,
    weights: { ...free, ...firstAims, unlevel: 2, moved: 1, satisfied: 0.15, honoured: 0.02 },
    steer: (board, weights) => {
      holdFirstAims(board, weights, best, 0.5);
      weights.unlevel = adjusted(weights.unlevel, board.balance.variance > best.goal.variance, 2);
      return true;
    },
  };
}
