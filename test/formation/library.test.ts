import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { errorOf } from './classes.js';

test('the exports are the documented ones', () => {
  expect(Object.keys(library).sort()).toEqual([
    'FormteamsError',
    'advise',
    'alternatives',
    'assess',
    'assignTopics',
    'explain',
    'form',
    'peerFactors',
    'prepare',
    'problemOf',
    'repair',
  ]);
});

test('the example in the docs prints what they say', () => {
  const [, code, output] = /```js\n(.*?)```.*?```text\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8'));
  const run = spawnSync(process.execPath, ['--input-type=module', '--eval', code], { encoding: 'utf8' });
  expect(run).toMatchObject({ stderr: '', stdout: output });
});

test.each([
  [{ students: [{ id: 1 }] }, 'students[0].id'],
  [{ students: [{ id: 'a', grade: '3.5' }] }, 'students[0].grade'],
  [{ students: [], settings: { teamSize: 4 } }, 'teamSize'],
  [{ students: [], settings: { size: 1 } }, 'from 2 to 12'],
])('problemOf refuses %j', (input, where) => {
  const error = errorOf(() => library.problemOf(input));
  expect(error).toBeInstanceOf(library.FormteamsError);
  expect(error).toMatchObject({ code: 'bad-input', message: expect.stringContaining(where) });
});
