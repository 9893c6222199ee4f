import { expect, test } from 'vitest';
import { form } from '../../src/formation/form.js';
import { checkRules } from '../../src/formation/rules.js';
import { checkSettings, defaultSettings, isolationRule } from '../../src/formation/settings.js';
import { teamCountFor } from '../../src/formation/sizes.js';
import { generateCohort } from '../support/cohorts.js';
import { errorOf, lettered, problem, teams } from './classes.js';

const nine = lettered('A B C D E F G H I').map((one, i) => ({ ...one, section: i < 6 ? 'x' : 'y' }));
const lists = (text) => text.split(' ').map((list) => [...list]);
const pins = (text) => text.split(' ').map(([studentId, team]) => ({ studentId, team: Number(team) }));

test.each([
  ['A and B must be apart, but keep-together rules join A and B', { apart: lists('AB'), together: lists('AB') }],
  ['A and C must be apart, but keep-together rules join A, B and C', { apart: lists('AC'), together: lists('AB BC') }],
  ['A and B must be apart, but other rules put them in team 2', { apart: lists('AB'), pins: pins('A2 B2') }],
  ['A and B must be apart, but other rules put them in team 1', { apart: lists('AB'), locked: teams('ABC') }],
  [
    'A and B must be together, but are pinned or locked to teams 1 and 2',
    { together: lists('AB'), pins: pins('A1 B2') },
  ],
  ['A and D must be together, but team 1 is locked', { together: lists('AD'), locked: teams('ABC') }],
  ['A is pinned or locked to both team 1 and team 2', { pins: pins('A1 A2') }],
  ['A is pinned or locked to both team 1 and team 2', { locked: teams('ABC ADE') }],
  ['D is pinned to team 1, which is locked without them', { pins: pins('D1'), locked: teams('ABC') }],
  ['A is pinned to team 4, but the class has 3 teams', { pins: pins('A4') }],
  ['A, B, C and D must share a team, but they are 4 and the largest team has 3', { together: lists('ABCD') }],
  ['A, B, C and D must share a team', { pins: pins('A1 B1 C1 D1') }],
  ['Keeping A, B, C and D apart takes 4 teams, but there is room for 3', { apart: lists('ABCD') }],
  ['The rules for A, B, C and D cannot all hold', { apart: lists('AB AC AD BC BD CD HI') }],
  ['The rules for A, B, C, D, E, F, G and H cannot all hold', { together: lists('AB CD EF GH') }],
  ['A and G must share a team, but are in different sections', { together: lists('AG') }, { bySection: true }],
  ['G and H are pinned to 2 different teams, but section y has 1', { pins: pins('G1 H2') }, { bySection: true }],
])('refused: %s', (message, rules, settings = {}) => {
  for (const action of [checkRules, form]) {
    const error = errorOf(() => action(problem(nine, { size: 3, ...settings }, rules)));
    expect(error).toMatchObject({ code: 'contradictory-rules', message: expect.stringContaining(message) });
  }
});

test('a whole class of keep-together groups is packed, where only 4 + 2 and 3 + 3 fit', () => {
  const students = generateCohort({ size: 120 });
  const ids = students.map(({ id }) => id);
  const together = Array.from({ length: 10 }).flatMap(() => [3, 2, 4, 3].map((size) => ids.splice(0, size)));
  const { metrics } = form(problem(students, { method: 'paper' }, { together }));
  expect(metrics).toMatchObject({ brokenRules: 0, minSize: 6, maxSize: 6 });
});

test('a pinned student takes their team number into their section', () => {
  const result = form(problem(nine, { size: 3, bySection: true }, { pins: pins('G1') }));
  expect(result.teams.map(({ section }) => section)).toEqual(['y', 'x', 'x']);
});

test('rules about people who are not in the class are set aside with a warning', () => {
  const given = problem(nine, { size: 3 }, { together: lists('AZ'), pins: pins('Y9') });
  expect(errorOf(() => checkRules(given))).toBeNull();
  expect(form(given).warnings).toEqual([expect.stringContaining('set aside: Z and Y')]);
});

test('every wrong setting is listed at once', () => {
  const wrong = {
    ...defaultSettings,
    size: 13,
    teamCount: 0,
    seed: 0.5,
    gradeSpread: -1,
    spreadBy: ['a'],
    groupBy: ['a'],
  };
  const error = errorOf(() => checkSettings(wrong));
  expect(error.code).toBe('bad-input');
  expect(error.message.split('\n')).toHaveLength(5);
});

test.each([
  [{ size: 2 }, 'off'],
  [{ size: 3 }, 'women'],
  [{ size: 4 }, 'both'],
  [{ teamCount: 30 }, 'off'],
  [{ size: 2, isolation: 'both' }, 'both'],
])('the isolation rule for 61 students under %o is %s', (settings, rule) => {
  expect(isolationRule({ ...defaultSettings, ...settings }, 61)).toBe(rule);
});

test.each([
  [119, 6, 20],
  [121, 6, 20],
  [7, 6, 1],
  [8, 6, 2],
  [9, 6, 2],
  [2, 12, 1],
  [3, 2, 1],
  [7, 2, 3],
])('%i students at size %i make %i teams', (students, size, count) => {
  expect(teamCountFor(students, size)).toBe(count);
});
