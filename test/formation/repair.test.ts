import { beforeAll, expect, test } from 'vitest';
import { form } from '../../src/formation/form.js';
import { randomTeams } from '../../src/formation/random-teams.js';
import { repair } from '../../src/formation/repair.js';
import { generateCohort } from '../support/cohorts.js';
import { displaced, errorOf, lettered, problem, teamOf, teams } from './classes.js';

const everyone = generateCohort({ size: 62, seed: 6 });
const enrolled = everyone.slice(0, 60);
let formed;
beforeAll(() => {
  formed = form(problem(enrolled)).teams;
});

test('after three leave and two join, the aims hold again with few moves', () => {
  const result = repair(problem(everyone.slice(3)), formed);
  expect(result.shortfalls).toEqual([]);
  expect(displaced(result.moves).length).toBeLessThanOrEqual(3);
  expect(result.moves.filter(({ to }) => to === null)).toHaveLength(3);
  expect(result.moves.filter(({ from }) => from === null)).toHaveLength(2);
  expect(result.teams.map(({ number }) => number)).toEqual(formed.map(({ number }) => number));
});

test('a woman left alone is mended with one swap', () => {
  const facts = Object.fromEntries(
    [...'abcdefghij'].map((id) => [id, { gender: 'abfg'.includes(id) ? 'woman' : 'man' }]),
  );
  const { moves, shortfalls } = repair(
    problem(lettered('b c d e f g h i j', facts), { size: 5 }),
    teams('abcde fghij'),
  );
  expect(shortfalls).toEqual([]);
  // Bringing one woman over would leave the other alone, so b must go and a man must come.
  expect(displaced(moves)).toEqual([
    { studentId: 'b', from: 1, to: 2 },
    { studentId: expect.stringMatching(/[hij]/), from: 2, to: 1 },
  ]);
});

test('a newcomer joins a nominee, and nobody else moves', () => {
  const { moves } = repair(problem(lettered('a b c d e f g h i z>e'), { size: 3 }), teams('abc def ghi'));
  expect(moves).toEqual([{ studentId: 'z', from: null, to: 2 }]);
});

test('a team whose members all left is dissolved, and the others keep their numbers and names', () => {
  const before = teams('abc def ghi').map((team) => ({ ...team, name: `Lab ${team.number}` }));
  const result = repair(problem(lettered('a b c g h i'), { size: 3 }), before);
  expect(result.teams).toEqual([before[0], before[2]]);
});

test('many newcomers get a team with a new number', () => {
  const before = [teams('abcd')[0], teams('. . efgh')[2]];
  const result = repair(problem(lettered('a b c d e f g h w x y z'), { size: 4 }), before);
  expect(displaced(result.moves)).toEqual([]);
  expect(result.teams[2]).toMatchObject({ number: 4, members: [...'wxyz'] });
});

test('a new rule is met, and a locked team takes nobody', () => {
  const before = teams('abc def ghi');
  const rules = { apart: [['d', 'e']], locked: [before[0]] };
  const result = repair(problem(lettered('a b d e f g h i z>a'), { size: 3 }, rules), before);
  expect(result.teams[0].members).toEqual(['a', 'b']);
  expect(teamOf(result, 'd')).not.toBe(teamOf(result, 'e'));
  expect(displaced(result.moves)).toHaveLength(1);
});

test('a student who changed section is moved there', () => {
  const students = lettered('a b c d e f').map((one) => ({ ...one, section: 'ab'.includes(one.id) ? 'x' : 'y' }));
  const before = teams('abc def').map((team, i) => ({ ...team, section: 'xy'[i] }));
  const { moves } = repair(problem(students, { size: 3, bySection: true }), before);
  expect(moves).toEqual([{ studentId: 'c', from: 1, to: 2 }]);
});

test('teams that were never level are not formed anew, and that is said', () => {
  const given = problem(enrolled, { isolation: 'off' });
  const { moves, warnings } = repair(given, randomTeams(given));
  expect(moves).toEqual([]);
  expect(warnings).toContainEqual(expect.stringContaining('over the limit before'));
});

test('earlier teams that list a student twice are refused', () => {
  expect(errorOf(() => repair(problem(lettered('a b c')), teams('ab bc')))).toMatchObject({ code: 'bad-input' });
});
