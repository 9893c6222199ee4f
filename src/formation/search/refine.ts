import type { Seats } from '../pools.js';
import type { Random } from '../random.js';
import { anneal, type Stage } from './anneal.js';
import { Board } from './board.js';
import { Dice } from './dice.js';
import type { Model } from './model.js';
import { BestSeen, type Goal, UNLEVEL, VARIANCE } from './record.js';
import { honour, level, reach, satisfy, settle } from './stages.js';
import { p } from './tune.js';

export function refine(model: Model, start: Seats, goal: Goal, draws: number, random: Random): Seats {
  let best = new BestSeen(new Board(model, start), goal);
  const run = (from: ArrayLike<number>, stage: Stage): void =>
    anneal(new Board(model, from), stage, best, new Dice(random));
  run(start, reach(draws * 0.15, best));
  if (best.score[UNLEVEL]! > 0) {
    const variance = best.score[VARIANCE]! + goal.variance / 4;
    best = new BestSeen(new Board(model, best.seats), { ...goal, variance });
  }
  const R = p('runs', 1);
  if (model.nominees.items.length > 0) {
    for (let i = 0; i < R; i++) run(start, satisfy((draws * (0.95 - p('hw', 0.25))) / R, best));
    run(best.seats, honour(draws * p('hw', 0.25)));
  }
  run(best.seats, level(draws * 0.05, best));
  return [...best.seats];
}

export function restore(model: Model, start: Seats, variance: number, random: Random): Seats {
  const draws = 1e5 + 300 * model.students;
  const goal = { variance, mutual: 0 };
  let best = new BestSeen(new Board(model, start), goal);
  const run = (from: ArrayLike<number>, stage: Stage): void =>
    anneal(new Board(model, from), stage, best, new Dice(random));
  run(start, reach(draws, best));
  if (best.score[UNLEVEL]! > 0) {
    best = new BestSeen(new Board(model, best.seats), { ...goal, variance: best.score[VARIANCE]! + goal.variance / 4 });
  }
  for (let i = 0; i < 3; i++) run(start, settle(draws / 2, best));
  run(best.seats, settle(draws / 2, best));
  return [...best.seats];
}
