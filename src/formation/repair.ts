import { FormteamsError } from '../errors.js';
import { assessWithCause } from './assess.js';
import { teamsOf, withLocked } from './pools.js';
import { placeNewcomers, restoreAims } from './repair/modes.js';
import { refuseContradictions } from './rules/contradictions.js';
import { tidy } from './tidy.js';
import { giveTopics } from './topics/afterwards.js';
import { hasTopics, withoutTopic } from './topics/topic.js';
import type { Formation, Move, Problem, Repair, RepairMode, Team } from './types.js';

const modes = { aims: restoreAims, newcomers: placeNewcomers };

const causes: Record<RepairMode, string> = {
  aims: 'A repair does not undo earlier choices, and found no better way that keeps the aims above this one.',
  newcomers: 'Only newcomers were placed, and nobody else was moved.',
};

/** Fits earlier teams to the class as it is now. They keep their numbers, names and topics, and get a topic if they lack one. */
export function repair(given: Problem, earlier: readonly Team[], options: { mode?: RepairMode } = {}): Repair {
  const { mode = 'aims' } = options;
  if (!Object.hasOwn(modes, mode)) {
    throw new FormteamsError('bad-input', `The mode of a repair must be aims or newcomers, not "${mode}".`);
  }
  const { problem: tidied, warnings } = tidy(given);
  const before = teamByStudent(earlier);
  refuseContradictions(tidied);
  const { problem, previous } = withTopicsGiven(tidied, earlier);
  const { repaired, notes } = modes[mode](problem, previous);
  // Where the topics have been dropped, so are the names that they gave.
  const names = new Map(
    (hasTopics(problem.settings) ? previous : previous.map(withoutTopic)).map(({ number, name }) => [number, name]),
  );
  const teams = withLocked(
    problem,
    repaired.flatMap(({ pool, placement }) => teamsOf(pool, placement)),
  ).map((team) => ({ ...team, name: names.get(team.number) ?? team.name }));
  return {
    teams,
    ...assessWithCause(problem, teams, causes[mode]),
    warnings: [...warnings, ...notes],
    curve: [],
    moves: movesBetween(before, teamByStudent(teams)),
  };
}

/** Locked teams get their topics along with the others. */
function withTopicsGiven(problem: Problem, earlier: readonly Team[]): { problem: Problem; previous: readonly Team[] } {
  if (!hasTopics(problem.settings)) return { problem, previous: earlier };
  const { rules } = problem;
  const isNew = ({ number }: Team): boolean => !earlier.some((team) => team.number === number);
  const previous = giveTopics(problem, [...earlier, ...rules.locked.filter(isNew)]).teams;
  const locked = rules.locked.map((team) => ({
    ...team,
    topic: previous.find(({ number }) => number === team.number)?.topic,
  }));
  return { problem: { ...problem, rules: { ...rules, locked } }, previous };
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

/** Gives topics to teams that are formed already, in place of any that they have. Nobody moves. */
export function assignTopics(given: Problem, earlier: readonly Team[]): Formation {
  const { problem, warnings } = tidy(given);
  if (!hasTopics(problem.settings))
    throw new FormteamsError('bad-input', 'There are no topics to give. List some first.');
  teamByStudent(earlier);
  const { teams, isProven } = giveTopics(problem, earlier.map(withoutTopic));
  const assessed = assessWithCause(problem, teams, 'The teams were kept as they were.');
  const { unranked = 0, rankSum = 0 } = assessed.metrics.topics ?? {};
  return { teams, ...assessed, warnings, curve: [], bestTopics: { unranked, rankSum, isProven, keepsTeams: true } };
}
