import { gradeUnit, standardiser } from './grades.js';
import { type Graph, isKept } from './graph.js';
import { range } from './numbers.js';
import { formTriads } from './paper/triads.js';
import { groupSizes, twoPhases } from './paper/two-phases.js';
import type { Pool, Seats } from './pools.js';
import { seededRandom, shuffled } from './random.js';
import { mostForExact, solveExactly } from './search/exact.js';
import { buildModel } from './search/model.js';
import { varianceGoal } from './search/record.js';
import { refine } from './search/refine.js';
import { seat } from './seating.js';
import type { Problem } from './types.js';

/** The default method on one pool. `paper` is what the paper's method made of it. */
export function bestSeats(
  problem: Problem,
  pool: Pool,
  graph: Graph,
  paper: Seats,
  onProgress: (share: number) => void,
): Seats {
  const { settings, rules, students } = problem;
  if (pool.numbers.length < 2) return paper;
  // The paper itself covers only teams of six, so only there could someone else's reading of it keep more.
  const isPapersSize = settings.teamCount === null && settings.size === 6;
  const mutual = Math.max(mutualKept(graph, paper), isPapersSize ? mutualInOtherReadings(pool, graph) : 0);
  // With little to go on the start is the result, and another seed should still give other teams.
  const order = shuffled(range(pool.students.length), seededRandom(settings.seed));
  const search = {
    model: buildModel(problem, pool, graph),
    start: seat(pool, rules, twoPhases(problem, pool, graph, typicalGrades(pool), order).seats),
    goal: { variance: varianceGoal(settings.gradeSpread), mutual },
    work: workFor(pool.students.length, students.length),
    seed: settings.seed,
  };
  return pool.students.length <= mostForExact ? solveExactly(search) : refine(search, onProgress);
}

/** Draws for a pool. The effort per student falls as the class grows, to keep the wait short. */
function workFor(pool: number, wholeClass: number): number {
  const forClass = Math.min(1_000_000 + 6500 * wholeClass, 6_000_000 + 2800 * wholeClass);
  return Math.min(1500 * pool ** 2, (forClass * pool) / wholeClass);
}

/** The grades as those of a typical class out of 4, so that not even the start depends on where their scale begins. */
function typicalGrades({ students }: Pool): (number | null)[] {
  const standard = standardiser(students);
  return students.map(({ grade }) => (grade === null ? null : 3 + (0.4 * standard(grade)) / gradeUnit));
}

function mutualKept(graph: Graph, seats: Seats): number {
  return graph.mutualPairs.filter((pair) => isKept(pair, seats)).length;
}

/** The paper leaves ties open. This is the most mutual pairs that its triads keep, over several ways to settle them. */
function mutualInOtherReadings(pool: Pool, graph: Graph): number {
  const random = seededRandom(0);
  const students = range(pool.students.length);
  const [sizes, grades] = [groupSizes(pool), students.map(() => null)];
  const readings = [students, ...range(3).map(() => shuffled(students, random))].flatMap((order) =>
    [false, true].map((sparePairs) => {
      const groupOf = students.map(() => -1);
      for (const [group, members] of formTriads(graph, { sizes, order, grades, sparePairs }).entries()) {
        for (const student of members) groupOf[student] = group;
      }
      return mutualKept(graph, groupOf);
    }),
  );
  return Math.max(...readings);
}
