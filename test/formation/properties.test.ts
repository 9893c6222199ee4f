import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupBy } from '../../src/collections.js';
import { explainAll } from '../../src/formation/explain.js';
import { form } from '../../src/formation/form.js';
import { seededRandom, shuffled } from '../../src/formation/random.js';
import { randomTeams } from '../../src/formation/random-teams.js';
import { repair } from '../../src/formation/repair.js';
import { checkRules } from '../../src/formation/rules.js';
import { generateCohort } from '../support/cohorts.js';
import { eachPartition } from './brute-force.js';
import { displaced, errorOf, lettered, problem, teamOf } from './classes.js';

const runs = Number(process.env.PROPERTY_RUNS ?? 1);
const holds = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 7, numRuns: numRuns * runs });
const between = (min, max) => fc.noBias(fc.integer({ min, max }));

const problems = (method, most) =>
  fc
    .record({
      students: between(2, most),
      seed: fc.nat(),
      size: between(2, 12),
      counted: fc.boolean(),
      bySection: fc.boolean(),
      isolation: fc.constantFrom('auto', 'both', 'women', 'off'),
      protectNonbinary: fc.boolean(),
      ungraded: fc.constantFrom(0, 0.3, 1),
    })
    .map(({ students, counted, ungraded, ...settings }) => {
      const options = { size: students, seed: settings.seed, nonbinary: 0.1, undisclosed: 0.1, sections: ['A', 'B'] };
      const teamCount = counted && students >= 4 ? Math.max(2, Math.floor(students / settings.size)) : null;
      const workable = teamCount && Math.min(teamCount, 2 * Math.floor(students / 4));
      return problem(generateCohort({ ...options, ungraded }), { ...settings, method, teamCount: workable });
    });

/** Rules read off one set of teams, so that they can all hold. */
function withRules(given) {
  const teams = shuffled(randomTeams(given), seededRandom(given.settings.seed));
  const rules = {
    ...given.rules,
    apart: [teams.slice(0, 4).map(({ members }) => members.at(-1))],
    together: teams.slice(0, 2).map(({ members }) => members.slice(0, 3)),
    pins: [{ studentId: teams.at(-1).members[0], team: teams.at(-1).number }],
    locked: given.settings.teamCount && !given.settings.bySection ? teams.slice(1, 2) : [],
  };
  return { ...given, rules };
}

function expectSound({ students, settings, rules }, result) {
  const { teams } = result;
  expect(teams.flatMap(({ members }) => members).sort()).toEqual(students.map(({ id }) => id).sort());
  expect(new Set(teams.map(({ number }) => number)).size).toBe(teams.length);
  const open = teams.filter(({ number }) => !rules.locked.some((team) => team.number === number));
  for (const own of groupBy(open, ({ section }) => section).values()) {
    const sizes = own.map(({ members }) => members.length);
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
    if (own.length > 1) expect(Math.min(...sizes)).toBeGreaterThan(1);
  }
  for (const { id, section } of settings.bySection ? students : []) {
    expect(teams.find(({ members }) => members.includes(id)).section).toBe(section);
  }
  const teamsOf = (ids) => new Set(ids.map((id) => teamOf(result, id))).size;
  for (const ids of rules.apart) expect(teamsOf(ids)).toBe(ids.length);
  for (const ids of rules.together) expect(teamsOf(ids)).toBe(1);
  for (const { studentId, team } of rules.pins) expect(teamOf(result, studentId)).toBe(team);
  for (const team of rules.locked) expect(teams).toContainEqual(team);
}

test.each([
  ['best', 22, 20],
  ['paper', 150, 25],
])('%s: every student is in one team, sizes are within one, and the rules hold', (method, most, numRuns) => {
  holds(numRuns, problems(method, most).map(withRules), (given) => {
    const result = form(given);
    expectSound(given, result);
    expectSound(given, { teams: randomTeams(given) });
    expect(result.teams).toHaveLength(given.settings.teamCount ?? result.teams.length);
    expect(explainAll(given, result.teams).flatMap(({ got }) => got)).toHaveLength(result.metrics.honoured);
  });
});

test('the same seed gives the same result, in any order of rows, and the input is not changed', () => {
  holds(10, problems('best', 20), (given) => {
    const copy = structuredClone(given);
    const { teams, metrics } = form(given);
    expect(given).toEqual(copy);
    expect(form({ ...given, students: given.students.toReversed() })).toMatchObject({ teams, metrics });
  });
});

test('rules are refused exactly when no teams could meet them', () => {
  const ids = [...'abcdefg'];
  const lists = fc.array(fc.subarray(ids, { minLength: 2, maxLength: 3 }), { maxLength: 3 });
  const pins = fc.array(fc.record({ studentId: fc.constantFrom(...ids), team: between(1, 3) }), { maxLength: 2 });
  holds(150, lists, lists, pins, (apart, together, pinned) => {
    let possible = false;
    eachPartition(ids, 3, true, (teams) => {
      const teamsOf = (list) => teams.filter((team) => list.some((id) => team.includes(id))).length;
      possible ||=
        apart.every((list) => teamsOf(list) === list.length) &&
        together.every((list) => teamsOf(list) === 1) &&
        pinned.every(({ studentId, team }) => teams[team - 1].includes(studentId));
    });
    const given = problem(lettered(ids.join(' ')), { teamCount: 3 }, { apart, together, pins: pinned });
    expect(errorOf(() => checkRules(given))?.code).toBe(possible ? undefined : 'contradictory-rules');
  });
});

test('a repair is sound, and its moves turn the earlier teams into the new', () => {
  holds(12, problems('paper', 30), between(0, 4), between(0, 4), (whole, leaving, joining) => {
    fc.pre(whole.students.length - Math.max(leaving, joining) >= 2);
    const settings = { ...whole.settings, teamCount: null };
    const before = form(problem(whole.students.slice(joining), settings)).teams;
    const given = problem(whole.students.slice(0, whole.students.length - leaving), settings);
    const result = repair(given, before);
    expectSound(given, result);

    const places = new Map(before.flatMap(({ number, members }) => members.map((id) => [id, number])));
    for (const { studentId, from, to } of result.moves) {
      expect(places.get(studentId) ?? null).toBe(from);
      if (to === null) places.delete(studentId);
      else places.set(studentId, to);
    }
    expect(places).toEqual(new Map(given.students.map(({ id }) => [id, teamOf(result, id)])));
  });
});

test('repairing teams that were just formed moves nobody', () => {
  holds(10, problems('best', 22).map(withRules), (given) => {
    expect(displaced(repair(given, form(given).teams).moves)).toEqual([]);
  });
});
