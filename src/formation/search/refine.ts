import type { Seats } from '../pools.js';
import { anneal, type Stage } from './anneal.js';
import { Board } from './board.js';
import { Dice } from './dice.js';
import type { Model } from './model.js';
import { BestSeen, type Goal, nearestGoal, UNLEVEL, WISHES } from './record.js';
import { honour, level, reach, satisfy, settle } from './stages.js';

export interface Search {
  model: Model;
  /** Must keep the rules and sizes. The result is never worse. */
  start: Seats;
  goal: Goal;
  work: number;
  seed: number;
}

/** The best seating found, by the order of the aims. */
export function refine(search: Search, onProgress: (share: number) => void): Seats {
  const { model, start, work } = search;
  const dice = new Dice(search.seed);
  // Most classes use almost none of this, since it stops as soon as the first four aims are met.
  const workToReach = Math.max(Math.min(work, 400_000), (model.columns.length > 0 ? 0.4 : 0.12) * work);
  const best = reachable(search, workToReach, dice);
  let done = 0;
  const run = (from: ArrayLike<number>, stage: Stage): void => {
    const before = done;
    const steer: Stage['steer'] = (board, weights, share) => {
      done = before + share * stage.work;
      onProgress(done / work);
      return stage.steer(board, weights, share);
    };
    anneal(new Board(model, from), { ...stage, steer }, best, dice);
  };
  if (model.nominees.items.length === 0) {
    run(best.seats, level(0.25 * work, best));
    return [...best.seats];
  }
  // The paper's triads are the better start, unless it took a search to meet the instructor's wishes.
  run(best.score[WISHES]! > 0 ? best.seats : start, satisfy(0.7 * work, best, model));
  // Each stage may end early, which leaves more for the next.
  run(best.seats, honour(0.75 * (work - done), best, model));
  run(best.seats, level(work - done, best));
  return [...best.seats];
}

/** The seating found with the fewest students away from `model.home` that meets the first four aims as well as any. */
export function restore(search: Search): Seats {
  const { model, start, work } = search;
  const dice = new Dice(search.seed);
  const best = reachable(search, work / 2, dice);
  if (best.seats.every((team, student) => team === model.home[student])) return [...best.seats];
  // An early fix can make a cheaper one hard to see, so there are several fresh starts.
  for (const from of [start, start, start, best.seats])
    anneal(new Board(model, from), settle(work / 4, best), best, dice);
  return [...best.seats];
}

/** A seating that meets the first four aims as far as they can be, with a goal for grades that it meets. */
function reachable({ model, start, goal }: Search, work: number, dice: Dice): BestSeen {
  const best = new BestSeen(new Board(model, start), goal);
  const attempt = (hot: number): void => anneal(new Board(model, best.seats), reach(work / 2, best, hot), best, dice);
  // Heat undoes much that a large class has no time to redo, so it is used only where a gentle descent falls short.
  attempt(0.02);
  const isThorough = !model.repairing || model.students <= 40;
  if (isThorough) attempt(best.score[WISHES]! > 0 || model.students <= 40 ? 15 : 1);
  attempt(0.2);
  return best.score[UNLEVEL] === 0 ? best : new BestSeen(new Board(model, best.seats), nearestGoal(best));
}
