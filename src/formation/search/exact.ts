import { range } from '../numbers.js';
import type { Seats } from '../pools.js';
import { seededRandom, shuffled } from '../random.js';
import { Balance } from './balance.js';
import { Bonds } from './bonds.js';
import { BestSeen, type Goal, nearestGoal, type Standing, UNLEVEL } from './record.js';
import type { Search } from './refine.js';

/** Twelve students have at most 138,600 seatings. Each further one multiplies that by about five. */
export const mostForExact = 12;

/** The best of all seatings, by the order of the aims. */
export function solveExactly(search: Search): Seats {
  const best = bestOfAll(search, search.goal);
  return [...(best.score[UNLEVEL] === 0 ? best : bestOfAll(search, nearestGoal(best))).seats];
}

function bestOfAll({ model, start, seed }: Search, goal: Goal): BestSeen {
  const bonds = new Bonds(model);
  const standing = (): Standing => ({ bonds, balance: new Balance(model, bonds.teamOf) });
  for (const [student, team] of start.entries()) bonds.move(student, team);
  const best = new BestSeen(standing(), goal);

  const heads = range(model.teams).map(() => 0);
  for (const [student, team] of start.entries()) heads[team]! += model.pinned[student]!;
  const free = shuffled(range(model.students), seededRandom(seed)).filter((student) => !model.pinned[student]);
  const minSize = Math.floor(model.students / model.teams);

  const deal = (dealt: number): void => {
    const emptyPlaces = heads.reduce((places, size) => places + Math.max(0, minSize - size), 0);
    if (emptyPlaces > free.length - dealt) return;
    const student = free[dealt];
    if (student === undefined) {
      if (bonds.broken === 0) best.see(standing());
      return;
    }
    // Empty teams are interchangeable, so only the first is tried.
    const firstEmpty = heads.indexOf(0);
    for (const [team, size] of heads.entries()) {
      if (size === model.maxSize || (size === 0 && team !== firstEmpty)) continue;
      if (bonds.teamOf[student] !== team) bonds.move(student, team);
      heads[team] = size + 1;
      deal(dealt + 1);
      heads[team] = size;
    }
  };
  deal(0);
  return best;
}
