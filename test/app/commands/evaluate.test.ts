import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formteams, scratchFolder } from '../../support/cli.js';

/** Six teams of four, streamed by grade, with one woman in each. */
const streamed = (scale) =>
  ['id,gender,grade,team']
    .concat(Array.from({ length: 24 }, (_, i) => `s${i},${i % 4 ? 'M' : 'F'},${i * scale},${Math.floor(i / 4)}`))
    .join('\n');

function evaluate(args) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'old.csv'), streamed(1));
  writeFileSync(join(cwd, 'scaled.csv'), streamed(4));
  writeFileSync(join(cwd, 'plain.csv'), 'id\n1\n2\n');
  return formteams(['evaluate', ...args], { cwd });
}

test('compares given teams with as many of ours', () => {
  const { given, compared, tests } = JSON.parse(evaluate(['old.csv', '--json']).stdout);
  expect(given).toMatchObject({ teams: 6, isolatedTeams: 6 });
  expect(compared).toMatchObject({ teams: 6, isolatedTeams: 0 });
  expect(tests.isolation.chiSquare).toBe(12);
  expect(tests.grades.t).toBeGreaterThan(0);
  expect(tests.grades.p).toBeLessThan(0.05);
  expect(tests.satisfaction).toBeNull();
});

test("another class's scale of grades makes no difference", () => {
  expect(evaluate(['old.csv', '--against', 'scaled.csv']).stdout).toMatch(/t\(10.0\) = 0.00, p = 1.000/);
});

test('a file without teams is refused', () => {
  expect(evaluate(['plain.csv'])).toMatchObject({ status: 1, stderr: expect.stringContaining('--team-column') });
});
