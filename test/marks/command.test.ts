import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMarks } from '../../adapters/files/marks.js';
import { formteams, scratchFolder } from '../support/cli.js';
import { createRepository } from './repository.js';
import { HEADER } from './sample.js';

function desk() {
  const cwd = scratchFolder();
  const members = [
    { id: 'a1', name: 'Ada Byron' },
    { id: 't2', name: 'Thomas Reid' },
  ];
  const files = {
    'teams.json': JSON.stringify({ teams: [{ name: 'Red', members }] }),
    'class.csv': 'id,name,email,team\na1,Ada Byron,ada@uni.example,Red\nt2,Thomas Reid,tr@uni.example,Red\n',
    'marks.csv': `${HEADER}\na1,Red,80,70,60,90,50\nt2,Red,60,60,60,90,50\n`,
    'edits.csv': 'id,words,time\na1,4,2027-01-02\n',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return {
    run: (line, ...more) => formteams(['marks', ...line.split(' '), ...more], { cwd }),
    read: (name) => readFileSync(join(cwd, name)),
  };
}

test.each(['teams.json --roster class.csv', 'class.csv'])('a blank workbook from %s', async (input) => {
  const { run, read } = desk();
  expect(run(`${input} --blank --out marks.xlsx`).stdout).toContain('2 students in 1 team');
  const { students } = await readMarks({ marks: { name: 'marks.xlsx', bytes: read('marks.xlsx') } });
  expect(students[1]).toMatchObject({ id: 't2', name: 'Thomas Reid', email: 'tr@uni.example', team: 'Red' });
  expect(run(`${input} --blank --out marks.xlsx`).stderr).toContain('already exists');
});

test('marks, with edits from a table and a repository, to JSON and a gradebook', () => {
  const { run, read } = desk();
  const { folder, commit } = createRepository();
  commit('A. B. <ada@uni.example>', '2027-01-03T10:00:00Z', { 'essay.md': 'one two\n' });
  commit('Tom Reid <tom@home.example>', '2027-01-15T10:00:00Z', { 'essay.md': 'one two three four\n' });
  commit('Tutor <tutor@uni.example>', '2027-01-15T11:00:00Z', { 'notes.md': 'nice\n' });
  const flags = '--roster class.csv --deadline 2027-01-15T17:00Z --json --out moodle.csv --format moodle';
  const { students, unmatchedAuthors } = JSON.parse(run(`marks.csv ${flags} --edits edits.csv`, folder).stdout);
  expect(students).toMatchObject([
    { id: 'a1', mark: 72, individual: 51, group: 21, contribution: 0.75, isFlagged: false },
    { id: 't2', mark: 63, individual: 42, group: 21, contribution: 0.125, isFlagged: true },
  ]);
  expect(unmatchedAuthors).toEqual([{ author: 'Tutor <tutor@uni.example>', words: 1 }]);
  expect(read('moodle.csv').toString()).toContain('t2,tr@uni.example,Thomas Reid,63');
});

test.each([
  ['marks.csv --out marks.csv', 'one of the files to read'],
  ['marks.csv --format canvas', '--out results.csv'],
  ['marks.csv --deadline 2027-01-15 --edits edits.csv ./edits.csv', 'twice'],
])('%s is refused', (line, message) => {
  const { status, stdout, stderr } = desk().run(line);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain(message);
});
