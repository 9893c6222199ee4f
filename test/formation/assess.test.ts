import { expect, test } from 'vitest';
import { assess } from '../../src/formation/assess.js';
import { lettered, problem, teams } from './classes.js';

const messages = ({ shortfalls }) => shortfalls.map(({ message }) => message);
const graded = (grades) => Object.fromEntries(Object.entries(grades).map(([id, grade]) => [id, { grade }]));

test('II-G: satisfaction is the share of nominators with at least one nominee', () => {
  const { metrics, teamStats } = assess(problem(lettered('a>bc b>a c>d d e>af f')), teams('abc def'));
  expect(metrics).toMatchObject({ nominators: 4, satisfied: 3, satisfaction: 0.75, nominations: 6, honoured: 4 });
  expect(metrics).toMatchObject({ mutualPairs: 1, mutualKept: 1 });
  expect(teamStats[0]).toMatchObject({ satisfied: ['a', 'b'], unsatisfied: ['c'] });
});

test('II-G: variance and coefficient of variation are those of the team means', () => {
  const { metrics } = assess(problem(lettered('a b c d', graded({ a: 1, b: 3, c: 3, d: 5 }))), teams('ab cd'));
  expect(metrics.gradeVariance).toBe(1);
  expect(metrics.gradeCv).toBeCloseTo(1 / 3);
  expect(metrics.gradeSpread).toBeCloseTo(1 / Math.SQRT2);
});

test('a missing grade is not a zero, and a team with no grades has no mean', () => {
  const result = assess(problem(lettered('a b c d e f', graded({ a: 3, c: 2, d: 4 }))), teams('ab cd ef'));
  expect(result.teamStats.map(({ meanGrade }) => meanGrade)).toEqual([3, 3, null]);
  expect(result.metrics.gradeVariance).toBe(0);
});

test('with no grades and no nominations those figures are null', () => {
  const { metrics } = assess(problem(lettered('a b')), teams('ab'));
  expect(metrics).toMatchObject({ satisfaction: null, gradeVariance: null, gradeCv: null, gradeSpread: null });
});

test.each([
  [{ isolation: 'both' }, ['a', 'b']],
  [{ isolation: 'women' }, ['a']],
  [{ isolation: 'both', protectNonbinary: true }, ['a', 'b', 'c']],
  [{ isolation: 'off', protectNonbinary: true }, []],
])('II-G: under %o the isolated are %o, and never someone undisclosed', (settings, isolated) => {
  const students = lettered('a b c d', { a: { gender: 'woman' }, b: { gender: 'man' }, c: { gender: 'nonbinary' } });
  const { teamStats, metrics } = assess(problem(students, settings), teams('abcd'));
  expect(teamStats[0].isolated).toEqual(isolated);
  expect(metrics.isolatedTeams).toBe(Math.min(1, isolated.length));
});

test('people who left are ignored, and students in no team are named', () => {
  const result = assess(problem(lettered('a>bz b c>d d>c')), teams('abz'));
  expect(result.metrics).toMatchObject({ students: 4, maxSize: 2, nominations: 3, satisfied: 1, mutualKept: 0 });
  expect(result.shortfalls).toEqual([{ aim: 'sizes', studentIds: ['c', 'd'], message: 'In no team: c and d.' }]);
});

test('each broken rule is named', () => {
  const rules = {
    apart: [['a', 'b']],
    together: [['a', 'c']],
    pins: [{ studentId: 'd', team: 1 }],
    locked: [{ ...teams('. . eg')[2] }],
    earlier: [['c', 'd']],
  };
  const result = assess(problem(lettered('a b c d e f g h'), {}, rules), teams('ab cd ef gh'));
  expect(result.metrics.brokenRules).toBe(4);
  expect(messages(result)).toEqual([
    'a and b must be apart, but share Team 1.',
    'a and c must be together, but are not.',
    'd is pinned to team 1, but is not in it.',
    'Team 3 is locked, but g and f moved.',
    'c and d were teammates before, and meet again in Team 2.',
  ]);
});

test('uneven sizes and a split triangle are reported, with the cause where there is one', () => {
  const result = assess(problem(lettered('a>bc b>ac c>ab d e f'), {}, { apart: [['a', 'c']] }), teams('ab cdef'));
  expect(messages(result)).toEqual([
    'Sizes differ by more than one: Team 1 has 2 and Team 2 has 4.',
    'a, b and c all chose each other, but are split. A rule keeps them apart.',
  ]);
});

test('a column is judged whatever its case, and blanks do not count', () => {
  const facts = Object.fromEntries(
    Object.entries({ a: 'Java', b: 'java ', c: 'Go', d: '' }).map(([id, skill]) => [id, { attributes: { skill } }]),
  );
  const judge = (settings, text) => messages(assess(problem(lettered('a b c d', facts), settings), teams(text)));
  expect(judge({ spreadBy: ['skill'] }, 'ab cd')).toEqual([expect.stringContaining('2 students with Java')]);
  expect(judge({ spreadBy: ['skill'] }, 'ac bd')).toEqual([]);
  expect(judge({ groupBy: ['skill'] }, 'ab cd')).toEqual([]);
  expect(judge({ groupBy: ['skill'] }, 'ac bd')).toEqual(['Team 1 is mixed in "skill": 1 with Java and 1 with Go.']);
});

test('sections formed separately need only be level within themselves', () => {
  const facts = { a: [1, 'A'], b: [2, 'A'], c: [3, 'B'], d: [4, 'B'] };
  const students = lettered('a b c d').map((one) => ({ ...one, grade: facts[one.id][0], section: facts[one.id][1] }));
  expect(assess(problem(students, { bySection: true }), teams('ab cd')).shortfalls).toEqual([]);
  expect(assess(problem(students), teams('ab cd')).shortfalls).toMatchObject([{ aim: 'grades' }]);
  expect(assess(problem(students, { bySection: true }), teams('ad cb')).metrics.brokenRules).toBe(2);
});
