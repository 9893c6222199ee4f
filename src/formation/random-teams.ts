import { refuseContradictions } from './contradictions.js';
import { planPools, teamsOf, withLocked } from './pools.js';
import { seededRandom, shuffled } from './random.js';
import { seat } from './seating.js';
import { tidy } from './tidy.js';
import type { Problem, Team } from './types.js';

/** A seeded baseline. It keeps sections, sizes and the firm rules, and ignores nominations, gender and grades. */
export function randomTeams(given: Problem): Team[] {
  const { problem } = tidy(given);
  refuseContradictions(problem);
  const random = seededRandom(problem.settings.seed);
  const teams = planPools(problem).flatMap((pool) => {
    const dealt = pool.students.map((_, student) => student % pool.numbers.length);
    return teamsOf(pool, seat(pool, problem.rules, shuffled(dealt, random)));
  });
  return withLocked(problem, teams);
}
