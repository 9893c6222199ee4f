import { describe, expect, test } from 'vitest';
import { form } from '../../src/formation/form.js';
import { preferenceGraph } from '../../src/formation/graph.js';
import { acceptance, annealPairs, energyOf, snakeDraft, temperatureAt } from '../../src/formation/paper/pairing.js';
import { formTriads, thirdScore } from '../../src/formation/paper/triads.js';
import { outOfFour } from '../../src/formation/paper/two-phases.js';
import { seededRandom } from '../../src/formation/random.js';
import { generateCohort } from '../support/cohorts.js';
import { lettered, problem, student } from './classes.js';

function triadsOf(text, grades = []) {
  const students = lettered(text);
  const groups = formTriads(preferenceGraph(students), {
    sizes: Array(students.length / 3).fill(3),
    order: [...students.keys()],
    grades: students.map((_, i) => grades[i] ?? null),
  });
  return groups.map((group) => group.map((i) => students[i].id).join(''));
}

const triad = (mean, { women = 0, size = 3 } = {}) => ({
  members: Array(size).fill(mean),
  gradeSum: mean * size,
  graded: size,
  genders: [women, size - women],
});
const meansIn = (teams) => teams.map((team) => team.map(({ members }) => members[0]).sort());

describe('phase 1', () => {
  test('eq. 2: nobody nominates themselves or a stranger', () => {
    expect(preferenceGraph(lettered('a>abz b')).named).toEqual([[1], []]);
  });

  test('eq. 3: a pair is mutual when each names the other', () => {
    expect(preferenceGraph(lettered('a>bc b>a c>b')).mutualPairs).toEqual([[0, 1]]);
  });

  test('eq. 4: a triangle takes all six nominations, and a one-way cycle is none', () => {
    const graph = preferenceGraph(lettered('a>bc b>ac c>ab d>e e>f f>d g>hi h>gi i>g'));
    expect(graph.triangles).toEqual([[0, 1, 2]]);
  });

  test('eq. 4: triangles are placed before a pair can claim one of their members', () => {
    expect(triadsOf('a>bd b>ad c d>ef e>df f>de')).toEqual(['def', 'abc']);
  });

  test.each([
    ['named by both', 3, 'a>bc b>ac c'],
    ['named by one', 2, 'a>bc b>a c>a'],
    ['who names one of them', 1, 'a>b b>a c>b'],
    ['with no tie', 0, 'a>b b>a c'],
  ])('eq. 5: a third %s scores %i', (_, score, text) => {
    expect(thirdScore(preferenceGraph(lettered(text)), [0, 1], 2)).toBe(score);
  });

  test('eq. 5: a mutual pair takes the third with the highest score', () => {
    expect(triadsOf('a>bf b>a c d e>a f')[0]).toBe('abf');
    expect(triadsOf('a>b b>a c d e>a f')[0]).toBe('abe');
  });

  test('eq. 6: a student whose choices are not returned is grouped with them, after the pairs', () => {
    expect(triadsOf('a>cf b c d>eb e>d f')).toEqual(['deb', 'acf']);
  });

  test('eq. 7: the remainder is grouped as lowest, median and highest', () => {
    expect(triadsOf('a b c d e f g h i', [9, 8, 7, 6, 5, 4, 3, 2, 1])).toEqual(['iea', 'hdb', 'gfc']);
  });

  test('eq. 7: a missing grade is not the lowest', () => {
    expect(triadsOf('a b c', [null, 1, 4])).toEqual(['bac']);
  });
});

describe('phase 2', () => {
  test('eq. 8: the snake draft pairs the lowest triad with the highest', () => {
    const teams = snakeDraft(
      [3, 1, 6, 2, 5, 4].map((mean) => triad(mean)),
      3,
    );
    expect(meansIn(teams)).toEqual([
      [1, 6],
      [2, 5],
      [3, 4],
    ]);
  });

  test('eq. 8: two short groups are not left in one team', () => {
    const teams = snakeDraft([triad(1, { size: 2 }), triad(2), triad(3), triad(4, { size: 2 })], 2);
    expect(teams.map((team) => team.flatMap(({ members }) => members).length)).toEqual([5, 5]);
  });

  test('eq. 9: variance weighs 1000, an isolated team 20, and a place off size 5', () => {
    const level = [triad(3), triad(3)];
    expect(energyOf([level, level], 6)).toBe(0);
    expect(energyOf([level, [triad(3.2), triad(3.2)]], 6)).toBeCloseTo(1000 * 0.01);
    expect(energyOf([level, [triad(3), triad(3, { size: 2 })]], 6)).toBe(5);
    expect(energyOf([level, [triad(3), triad(3, { women: 1 })]], 6)).toBe(20);
  });

  test('eq. 9: a lone man counts as a lone woman does', () => {
    expect(energyOf([[triad(3, { women: 3 }), triad(3, { women: 2 })]], 6)).toBe(20);
  });

  test('eq. 9: grades are rescaled to 4 before they are weighed', () => {
    expect(outOfFour([100, 75, null].map((grade) => student('a', { grade })))).toEqual([4, 3, null]);
  });

  test('eq. 10: the temperature starts at 100 and falls by 0.995 a step', () => {
    expect([0, 1].map(temperatureAt)).toEqual([100, 99.5]);
    expect(temperatureAt(1000)).toBeCloseTo(0.6654, 4);
  });

  test('eq. 11: swaps of whole triads bring two lone women together', () => {
    const start = [
      [triad(3, { women: 1 }), triad(3)],
      [triad(3, { women: 1 }), triad(3)],
    ];
    const { teams } = annealPairs(start, 6, seededRandom(1));
    expect(energyOf(teams, 6)).toBe(0);
    expect(new Set(teams.flat())).toEqual(new Set(start.flat()));
  });

  test('eq. 12: a fall is always accepted, and a rise with probability exp(-rise / T)', () => {
    expect([acceptance(-3, 2), acceptance(0, 2), acceptance(4, 2)]).toEqual([1, 1, Math.exp(-2)]);
  });
});

describe('the whole method', () => {
  const students = generateCohort({ size: 119, seed: 4 });
  const result = form(problem(students, { method: 'paper' }));

  test('II-B2: 119 students make 20 teams of 6 ± 1, with every triangle kept', () => {
    expect(result.metrics).toMatchObject({ teams: 20, minSize: 5, maxSize: 6 });
    expect(result.metrics.triangles).toBeGreaterThan(0);
    expect(result.metrics.trianglesKept).toBe(result.metrics.triangles);
  });

  test('III-C: the energy falls, and has settled by step 2,500', () => {
    const energies = result.curve.map(({ energy }) => energy);
    expect(energies).toHaveLength(200);
    expect(energies.at(-1)).toBeLessThan(energies[0] / 2);
    expect(result.curve.find(({ step }) => step === 2500).energy).toBeCloseTo(energies.at(-1), 0);
  });

  test('grades out of 100 give the same teams', () => {
    const percent = students.map((one) => ({ ...one, grade: one.grade * 25 }));
    expect(form(problem(percent, { method: 'paper' })).teams).toEqual(result.teams);
  });

  test('a rule is still kept, and the departure from the paper is said', () => {
    const pair = result.teams[0].members.slice(0, 2);
    const ruled = form(problem(students, { method: 'paper' }, { apart: [pair] }));
    expect(ruled.metrics.brokenRules).toBe(0);
    expect(ruled.warnings).toEqual([expect.stringContaining('moved afterwards')]);
  });
});
