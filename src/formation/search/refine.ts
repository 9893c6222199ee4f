import type { Aim } from '../aims/aim.js';
import { firmRules } from '../aims/firm-rules.js';
import { levelGrades } from '../aims/grades.js';
import { fewMoves } from '../aims/moves.js';
import { satisfied } from '../aims/nominations.js';
import { sum } from '../numbers.js';
import type { Placement } from '../pools.js';
import { anneal, type Stage } from './anneal.js';
import { BestSeen, nearestGoal } from './best-seen.js';
import type { Model } from './model.js';
import { RandomIntegers } from './random-integers.js';
import { Scorecard } from './scorecard.js';
import { honour, level, reach, reachSecond, satisfy, settle, tiersOf } from './stages.js';
import type { Goal } from './state.js';

export interface Search {
  /** In order, the highest first. */
  aims: readonly Aim[];
  model: Model;
  /** Must keep the pins and sizes. The result is never worse. */
  start: Placement;
  goal: Goal;
  work: number;
  seed: number;
}

function scorecard({ aims, model }: Search, placement: ArrayLike<number>, goal: Goal): Scorecard {
  return new Scorecard(aims, model, placement, goal);
}

/** The best placement found, by the order of the aims. */
export function refine(search: Search, onProgress: (share: number) => void): Placement {
  const { aims, model, start, work } = search;
  const random = new RandomIntegers(search.seed);
  // Most classes use almost none of this, since it stops as soon as the aims down to level grades are met.
  const workToReach = Math.max(Math.min(work, 400_000), (model.columns.length > 0 ? 0.5 : 0.15) * work);
  const best = reachable(search, workToReach, random);
  const tiers = tiersOf(aims, best);
  const fallback = new BestSeen(scorecard(search, best.placement, best.goal));
  for (const price of [0.15, 0.2]) {
    anneal(scorecard(search, best.placement, best.goal), reachSecond(0.06 * work, best, tiers, price), best, random);
  }
  const isTight = tiers.second.some((aim) => best.total(aim) > 0);
  const hasSecondGain = tiers.second.some((aim) => best.total(aim) < fallback.total(aim));
  pursueNominations(search, best, isTight, random, onProgress);

  // The last outsider may be avoidable only by spending all the room that grades leave, and with it the nominations.
  const dear = Math.max(5, model.students / 20);
  if (!hasSecondGain || best.total(satisfied) < scorecard(search, start, best.goal).total(satisfied) + dear) {
    return [...best.placement];
  }
  pursueNominations(search, fallback, true, random, () => {});
  const given = (some: Aim[]): number[] => some.map((aim) => fallback.total(aim) - best.total(aim));
  const isWorthIt =
    given([firmRules, ...tiers.first, levelGrades]).every((loss) => loss <= 0) &&
    best.total(satisfied) - fallback.total(satisfied) > dear * Math.max(0, sum(given(tiers.second)));
  return [...(isWorthIt ? fallback : best).placement];
}

/** The stages for nominations and below. What they find is left in `best`. */
function pursueNominations(
  search: Search,
  best: BestSeen,
  isTight: boolean,
  random: RandomIntegers,
  onProgress: (share: number) => void,
): void {
  const { aims, model, start } = search;
  const tiers = tiersOf(aims, best);
  const work = (isTight ? 1.1 : 1) * search.work;
  let done = 0;
  const run = (from: ArrayLike<number>, stage: Stage): void => {
    const before = done;
    const steer: Stage['steer'] = (card, share) => {
      done = before + share * stage.work;
      onProgress(done / work);
      return stage.steer(card, share);
    };
    anneal(scorecard(search, from, best.goal), { ...stage, steer }, best, random);
  };
  if (model.nominees.items.length === 0) {
    run(best.placement, level(0.3 * work, best, tiers, model));
    return;
  }
  // The paper's triads are the better start, unless it took a search to meet an aim that they ignore.
  run(isTight || tiers.wishes.length > 0 ? best.placement : start, satisfy(0.8 * work, best, tiers, model, isTight));
  // Each stage may end early, which leaves more for the next.
  run(best.placement, honour(0.75 * (work - done), best, tiers));
  run(best.placement, level(work - done, best, tiers, model));
}

/** The placement found with the fewest students away from `model.home` that meets the higher aims as well as any. */
export function restore(search: Search): Placement {
  const { aims, model, start, work } = search;
  const random = new RandomIntegers(search.seed);
  const best = reachable(search, work / 2, random);
  if (best.total(fewMoves) === 0 && !model.home.includes(-1)) return [...best.placement];
  const run = (from: ArrayLike<number>, withLower: boolean): void =>
    anneal(scorecard(search, from, best.goal), settle(work / 4, best, tiersOf(aims, best), withLower), best, random);
  // An early fix can make a cheaper one hard to see, so there are fresh starts: more, the more there is to save.
  for (let tries = 0; tries < Math.min(6, 2 * best.total(fewMoves) - 1); tries++) run(start, false);
  run(start, true);
  run(best.placement, true);
  return [...best.placement];
}

/** A placement that meets the aims down to level grades as far as they can be, with a goal for grades that it meets. */
function reachable(search: Search, work: number, random: RandomIntegers): BestSeen {
  const { aims, model, start, goal } = search;
  const best = new BestSeen(scorecard(search, start, goal));
  const tiers = tiersOf(aims, best);
  const attempt = (hot: number): void =>
    anneal(scorecard(search, best.placement, goal), reach(work / 2, best, tiers, hot), best, random);
  // Heat undoes much that a large class has no time to redo, so it is used only where a gentle descent falls short.
  attempt(0.02);
  const isThorough = !model.repairing || model.students <= 40;
  if (isThorough) attempt(tiers.wishes.some((aim) => best.total(aim) > 0) || model.students <= 40 ? 15 : 1);
  attempt(0.2);
  return best.total(levelGrades) === 0 ? best : new BestSeen(scorecard(search, best.placement, nearestGoal(best)));
}
