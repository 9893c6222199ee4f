import { gradeUnit, standardiser } from './grades.js';
import { type Graph, mutualKept } from './graph.js';
import { range } from './numbers.js';
import { twoPhases } from './paper/two-phases.js';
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
  // With little to go on the start is the result, and another seed should still give other teams.
  const order = shuffled(range(pool.students.length), seededRandom(settings.seed));
  const search = {
    model: buildModel(problem, pool, graph),
    start: seat(pool, rules, twoPhases(problem, pool, graph, typicalGrades(pool), order).seats),
    goal: { variance: varianceGoal(settings.gradeSpread), mutual: mutualGoal(graph, paper) },
    work: workFor(pool.students.length, students.length),
    seed: settings.seed,
  };
  return pool.students.length <= mostForExact ? solveExactly(search) : refine(search, onProgress);
}

/** Draws for a pool. The effort per student falls as the class grows, to keep the wait short. */
function workFor(pool: number, wholeClass: number): number {
  const forClass = Math.min(1_100_000 + 6000 * wholeClass, 6_000_000 + 2800 * wholeClass);
  return Math.min(1500 * pool ** 2, (forClass * pool) / wholeClass);
}

/** The grades as those of a typical class out of 4, so that not even the start depends on where their scale begins. */
function typicalGrades({ students }: Pool): (number | null)[] {
  const standard = standardiser(students);
  return students.map(({ grade }) => (grade === null ? null : 3 + (0.4 * standard(grade)) / gradeUnit));
}

/**
 * As many mutual pairs as the paper keeps. Where there are many, its phase 2 reunites one or two by luck under some
 * seeds, so the goal allows for that.
 */
function mutualGoal(graph: Graph, paper: Seats): number {
  const pairs = graph.mutualPairs.length;
  const luck = Math.min(2, Math.floor(pairs / 50));
  return Math.min(pairs, mutualKept(graph, paper) + luck);
}
