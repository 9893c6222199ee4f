import { FormteamsError } from '../errors.js';
import { assessWithCause } from './assess.js';
import { refuseContradictions } from './contradictions.js';
import { causes, sizeNotes } from './form.js';
import { spreadOf } from './grades.js';
import { preferenceGraph } from './graph.js';
import { everyoneIn, type Pool, type Seats, teamsOf, withLocked } from './pools.js';
import { repairPools } from './repair-pools.js';
import { buildModel } from './search/model.js';
import { varianceGoal } from './search/record.js';
import { restore } from './search/refine.js';
import { seat } from './seating.js';
import { tidy } from './tidy.js';
import type { Move, Problem, Repair, Student, Team } from './types.js';
import { placeName } from './wording.js';

/**
 * Fits earlier teams to the class as it is now. It restores the rules, sizes, isolation, triangles and level grades
 * with the fewest moves that it can find. Nominations choose among those ways, and never move anyone by themselves.
 */
export function repair(given: Problem, previous: readonly Team[]): Repair {
  const { problem, warnings } = tidy(given);
  const before = teamByStudent(previous);
  refuseContradictions(problem);
  const pools = repairPools(problem, previous);
  const names = new Map(previous.map(({ number, name }) => [number, name]));

  const repaired = pools.flatMap((pool) => {
    const earlierSpread = spreadBefore(problem, pool, previous);
    if (earlierSpread !== null) {
      warnings.push(
        `Grades in ${placeName(pool.section)} were over the limit before, so they were only kept as level as they were.`,
      );
    }
    const seats = repairSeats(problem, pool, before, earlierSpread ?? problem.settings.gradeSpread);
    return teamsOf(pool, seats).map((team) => ({ ...team, name: names.get(team.number) ?? team.name }));
  });
  const teams = withLocked(problem, repaired);
  return {
    teams,
    ...assessWithCause(problem, teams, causes.repair),
    warnings: [...warnings, ...sizeNotes(problem, pools)],
    curve: [],
    moves: movesBetween(before, teamByStudent(teams)),
  };
}

function repairSeats(problem: Problem, pool: Pool, before: Map<string, number>, spread: number): Seats {
  const teamAt = new Map(pool.numbers.map((number, team) => [number, team]));
  const home = pool.students.map(({ id }) => teamAt.get(before.get(id) ?? Number.NaN) ?? -1);
  const start = seat(pool, problem.rules, home);
  if (pool.numbers.length < 2) return start;
  const graph = preferenceGraph(pool.students);
  // Three who were split already were split by a higher aim or by hand, and that is not a repair's to undo.
  const triangles = graph.triangles.filter(
    (three) => new Set(three.map((s) => home[s]).filter((t) => t !== -1)).size < 2,
  );
  const model = buildModel(problem, pool, { ...graph, triangles }, home);
  const work = Math.min(1500 * model.students ** 2, 300_000 + 600 * model.students);
  return restore({
    model,
    start,
    goal: { variance: varianceGoal(spread), mutual: 0 },
    work,
    seed: problem.settings.seed,
  });
}

/**
 * The spread of the teams that lost nobody, if they alone put the pool well over the limit. Such teams were made by
 * hand or by the paper's method, and levelling them would be forming anew.
 */
function spreadBefore({ settings }: Problem, pool: Pool, previous: readonly Team[]): number | null {
  const everyone = everyoneIn(pool);
  const byId = new Map(everyone.map((student) => [student.id, student]));
  const intact = previous
    .filter(({ members }) => members.length > 0 && members.every((id) => byId.has(id)))
    .map(({ members }) => members.map((id) => byId.get(id) as Student));
  const spread = spreadOf(intact, everyone);
  const share = intact.length / (pool.numbers.length + pool.locked.length);
  // The margin of a thousandth keeps rounding from moving anyone in teams that are just as they were.
  return spread * Math.sqrt(share) > 1.2 * settings.gradeSpread ? spread + 0.001 : null;
}

function teamByStudent(teams: readonly Team[]): Map<string, number> {
  if (new Set(teams.map(({ number }) => number)).size < teams.length) {
    throw new FormteamsError('bad-input', 'Two of the earlier teams have the same number. Give each its own.');
  }
  const teamOf = new Map<string, number>();
  for (const { number, members } of teams) {
    for (const id of members) {
      if (teamOf.has(id)) {
        throw new FormteamsError('bad-input', `The earlier teams list student "${id}" twice. Remove one entry.`);
      }
      teamOf.set(id, number);
    }
  }
  return teamOf;
}

function movesBetween(before: Map<string, number>, after: Map<string, number>): Move[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((studentId) => ({ studentId, from: before.get(studentId) ?? null, to: after.get(studentId) ?? null }))
    .filter(({ from, to }) => from !== to);
}
