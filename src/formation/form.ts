import { counted } from '../roster/text.js';
import { assessWithCause } from './assess.js';
import { bestSeats } from './best.js';
import { refuseContradictions } from './contradictions.js';
import { type Graph, mutualKept, preferenceGraph } from './graph.js';
import { sum } from './numbers.js';
import type { Curve } from './paper/pairing.js';
import { outOfFour, twoPhases } from './paper/two-phases.js';
import { type Pool, planPools, type Seats, teamsOf, withLocked } from './pools.js';
import { seat } from './seating.js';
import { sizeGap } from './sizes.js';
import { tidy } from './tidy.js';
import type { Formation, Metrics, Problem } from './types.js';
import { placeName } from './wording.js';

export const causes = {
  best: 'The search found no better way that keeps the aims above this one.',
  repair: 'A repair does not undo earlier choices, and found no better way that keeps the aims above this one.',
  paper: "The paper's method does not revisit its triads. The default method does.",
};

/** Forms teams. The same problem always gives the same teams. `onProgress` gets a share that rises to 1. */
export function form(given: Problem, onProgress: (share: number) => void = () => {}): Formation {
  const { problem, warnings } = tidy(given);
  const { settings, rules } = problem;
  refuseContradictions(problem);
  const pools = planPools(problem).filter(({ students }) => students.length > 0);
  // A contradiction in the last section should not wait for the search in the others.
  for (const pool of pools) seat(pool, rules, []);

  const total = sum(pools.map(({ students }) => students.length));
  const curves: Curve[] = [];
  let done = 0;
  const formed = pools.flatMap((pool) => {
    const graph = preferenceGraph(pool.students);
    const { seats, curve } = twoPhases(problem, pool, graph, outOfFour(pool.students));
    const paper = seat(pool, rules, seats);
    const report = (share: number): void => onProgress((done + share * pool.students.length) / total);
    const final = settings.method === 'paper' ? paper : bestSeats(problem, pool, graph, paper, report);
    curves.push(curve);
    warnings.push(...mutualNotes(pool, graph, paper, final));
    done += pool.students.length;
    return teamsOf(pool, final);
  });
  onProgress(1);

  const teams = withLocked(problem, formed);
  const assessment = assessWithCause(problem, teams, causes[settings.method]);
  return {
    teams,
    ...assessment,
    warnings: [...warnings, ...sizeNotes(problem, pools), ...methodNotes(problem, assessment.metrics)],
    curve: (curves[0] ?? []).map((point, i) => ({ ...point, energy: sum(curves.map((own) => own[i]?.energy ?? 0)) })),
  };
}

export function sizeNotes({ settings }: Problem, pools: readonly Pool[]): string[] {
  if (settings.teamCount !== null) return [];
  return pools
    .filter(({ students, numbers }) => sizeGap(students.length, numbers.length, settings.size) > 1)
    .map(({ section, students, numbers }) => {
      const made = `${counted(students.length, 'student')} to place in ${placeName(section)}`;
      return `With ${made}, teams cannot all be within one of ${settings.size}. The nearest is ${counted(numbers.length, 'team')}.`;
    });
}

function mutualNotes({ section }: Pool, graph: Graph, paper: Seats, final: Seats): string[] {
  const [kept, paperKept] = [mutualKept(graph, final), mutualKept(graph, paper)];
  if (kept >= paperKept) return [];
  return [
    `Higher aims let ${placeName(section)} keep ${counted(kept, 'mutual pair')} together, where the paper's method keeps ${paperKept}.`,
  ];
}

function methodNotes(problem: Problem, { minSize, satisfaction, gradeSpread }: Metrics): string[] {
  if (problem.settings.method === 'paper') return paperNotes(problem);
  const limit = problem.settings.gradeSpread;
  // Random pairs have a spread of about 0.7, so a limit near that holds nothing back.
  const isGradeBound = minSize <= 3 && gradeSpread !== null && limit < 0.5;
  if (!isGradeBound || (satisfaction ?? 1) >= 0.75) return [];
  return [
    `Level grades come before nominations, and leave little choice in teams this small. To honour more nominations, raise the grade spread from ${limit}.`,
  ];
}

function paperNotes({ settings, rules }: Problem): string[] {
  const notes: string[] = [];
  if (rules.apart.length + rules.together.length + rules.pins.length > 0) {
    notes.push("The paper's method has no rules, so students were moved afterwards where a rule required it.");
  }
  if (rules.earlier.length + settings.spreadBy.length + settings.groupBy.length > 0) {
    notes.push("The paper's method ignores earlier teams and other columns. The default method uses them.");
  }
  return notes;
}
