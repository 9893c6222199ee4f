import { gradeUnit, standardiser } from './grades.js';
import { type Graph, isKept } from './graph.js';
import { range } from './numbers.js';
import { formTriads } from './paper/triads.js';
import { groupSizes, twoPhases } from './paper/two-phases.js';
import type { Pool, Seats } from './pools.js';
import { seededRandom, shuffled } from './random.js';
import { buildModel } from './search/model.js';
import { varianceGoal } from './search/record.js';
import { refine } from './search/refine.js';
import { p } from './search/tune.js';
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
  const { settings, rules } = problem;
  if (pool.numbers.length < 2) return paper;
  const standard = standardiser(pool.students);
  const grades = pool.students.map(({ grade }) => (grade === null ? null : 3 + (0.4 * standard(grade)) / gradeUnit));
  const start = seat(pool, rules, twoPhases(problem, pool, graph, grades).seats);
  const goal = { variance: varianceGoal(settings.gradeSpread), mutual: mutualBar(pool, graph, paper) };
  const draws = p('work', 1) * Math.min(pool.students.length * 15000, 6e5 + pool.students.length * 8000);
  return refine(buildModel(problem, pool, graph), start, goal, draws, seededRandom(settings.seed));
}

function mutualBar(pool: Pool, graph: Graph, paper: Seats): number {
  const kept = (seats: Seats): number => graph.mutualPairs.filter((pair) => isKept(pair, seats)).length;
  const random = seededRandom(0);
  const students = range(pool.students.length);
  const readings = range(8).map((i) => {
    const order = i < 2 ? students : shuffled(students, random);
    const plan = { sizes: groupSizes(pool), order, grades: students.map(() => null), sparePairs: i % 2 === 1 };
    const groupOf = students.map(() => -1);
    for (const [group, members] of formTriads(graph, plan).entries()) for (const s of members) groupOf[s] = group;
    return kept(groupOf);
  });
  if (p('bar', 0)) console.log(kept(paper), readings.join(' '), graph.mutualPairs.length);
  return Math.max(kept(paper), ...readings);
}
