import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formteams, scratchFolder } from '../../support/cli.js';

function roster(flags) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'class.csv'), 'id,name,Midterm,Exam\n01,Ada Byron,70,90\n02,Bo Lind,60,\n');
  return formteams(['roster', 'class.csv', ...flags], { cwd });
}

test('a doubt is an error that names the flag', () => {
  expect(roster(['--json'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/"Midterm" and "Exam".*--grade-column/),
  });
});

test('the flag settles it', () => {
  const { students, warnings } = JSON.parse(roster(['--json', '--grade-column', 'exam']).stdout);
  expect(students).toMatchObject([
    { id: '01', name: 'Ada Byron', email: null, gender: null, grade: 90, nominations: [] },
    { id: '02', grade: null },
  ]);
  expect(warnings).toEqual([]);
});

test('the text says which column was taken for what', () => {
  expect(roster(['--grade-column', 'none']).stdout).toMatch(/name +"name"\n +other columns +"Midterm" and "Exam"/);
});

test('a missing file is named', () => {
  expect(roster(['gone.csv'])).toMatchObject({ status: 1, stderr: expect.stringMatching(/^gone.csv does not exist/) });
});
