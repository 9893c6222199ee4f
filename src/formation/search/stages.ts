import { gradeUnit } from '../grades.js';
import type { Stage, Weights } from './anneal.js';
import type { Model } from './model.js';
import { type BestSeen, LONE, MUTUAL_LOST, SPLIT, UNLEVEL, WISHES } from './record.js';
import { p } from './tune.js';

const nothing: Weights = {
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

/** So dear that no exchange pays for them, yet still in order. */
const firm: Weights = { ...nothing, broken: 1e9, wishes: 1e7, lone: 1e6, split: 1e5, unlevel: 1e4, mutualLost: 30 };

/** Finds out how far the first four aims can be met at all, with nominations left out. */
export function reach(work: number, best: BestSeen): Stage {
  return {
    work,
    hot: best.score[WISHES]! > 0 ? 15 : 1,
    cold: 0.001,
    weights: { ...nothing, broken: 40, wishes: 10, lone: 3, split: 1, grades: 1 },
    steer: () => best.score.subarray(0, UNLEVEL + 1).some((shortfall) => shortfall > 0),
  };
}

function adjusted(weight: number, tooWeak: boolean, least: number): number {
  return Math.min(1e4, Math.max(least, weight * (tooWeak ? p('up', 1.1) : 1 / p('up', 1.1))));
}

/** The main search. The price of each higher aim rises while the board is worse at it than need be, and falls again. */
export function satisfy(work: number, best: BestSeen): Stage {
  const start = { ...nothing, broken: 1e6, wishes: 1, lone: p('lone', 1), split: 1, mutualLost: 0.2, grades: 0.5 };
  return {
    work,
    hot: p('hot', 0.2),
    cold: p('cold', 0.015),
    weights: { ...start, satisfied: 1, mutual: p('mut', 0.02), honoured: p('hon', 0.05) },
    steer: ({ bonds, balance }, weights, share) => {
      const { score, goal } = best;
      const looseness = p('loose', 10) ** Math.max(0, 1 - share / p('tight', 0.85));
      weights.wishes = adjusted(weights.wishes, bonds.repeats + bonds.misfits > score[WISHES]!, start.wishes);
      weights.lone = adjusted(weights.lone, balance.lone > score[LONE]!, start.lone);
      weights.split = adjusted(weights.split, bonds.splitTriangles > score[SPLIT]!, start.split);
      weights.grades = adjusted(weights.grades, balance.variance > goal.variance * looseness, 0.01);
      weights.mutualLost = Math.min(
        3,
        adjusted(weights.mutualLost, goal.mutual - bonds.mutual > score[MUTUAL_LOST]!, 0.05),
      );
      if (p('log', 0) && Math.round(share * 200) % 10 === 0)
        console.log(
          share,
          bonds.satisfied,
          bonds.mutual,
          goal.mutual,
          balance.lone,
          bonds.splitTriangles,
          (balance.variance / goal.variance).toFixed(2),
          weights.grades.toFixed(2),
          weights.lone.toFixed(2),
          weights.mutualLost.toFixed(2),
          score[7],
        );
      return true;
    },
  };
}

/** Honours more nominations at no cost to a higher aim. */
export function honour(work: number): Stage {
  return {
    work,
    hot: p('hhot', 0.3),
    cold: p('hcold', 0.1),
    weights: { ...firm, satisfied: 20, honoured: 1, mutual: 0.1, grades: p('hg', 3) },
    steer: () => true,
  };
}

/** Levels grades further at no cost to any other aim. */
export function level(work: number, best: BestSeen): Stage {
  const typical = best.score[9]! / gradeUnit ** 2 + 1e-9;
  return {
    work,
    hot: typical,
    cold: typical / 1000,
    weights: { ...firm, satisfied: 20, honoured: 1, grades: 1 },
    steer: () => best.score[9]! > 0,
  };
}

/** Repair: the prices of the higher aims rise until each is worth the moves that mend it. */
export function settle(work: number, best: BestSeen): Stage {
  const start = { ...nothing, broken: 1e6, wishes: 0.5, lone: 0.5, split: 0.5, unlevel: 2 };
  return {
    work,
    hot: p('shot', 0.25),
    cold: p('scold', 0.03),
    weights: { ...start, moved: 1, satisfied: 0.15, honoured: 0.02 },
    steer: ({ bonds, balance }, weights) => {
      const { score, goal } = best;
      weights.wishes = adjusted(weights.wishes, bonds.repeats + bonds.misfits > score[WISHES]!, start.wishes);
      weights.lone = adjusted(weights.lone, balance.lone > score[LONE]!, start.lone);
      weights.split = adjusted(weights.split, bonds.splitTriangles > score[SPLIT]!, start.split);
      weights.unlevel = adjusted(weights.unlevel, balance.variance > goal.variance, start.unlevel);
      return true;
    },
  };
}
