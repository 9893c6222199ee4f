import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTables } from '../../../adapters/files/read.js';
import { checkOutput, saveFile, writeTeams } from '../../../src/app/commands/teams-output.js';
import { form } from '../../../src/formation/form.js';
import { defaultSettings, noRules } from '../../../src/formation/settings.js';
import { scratchFolder } from '../../support/cli.js';
import { generateCohort } from '../../support/cohorts.js';

test('the extension picks the format', async () => {
  const folder = scratchFolder();
  const settings = { ...defaultSettings, method: 'paper' };
  const problem = { students: generateCohort({ size: 12 }), settings, rules: noRules };
  async function written(name, format = undefined) {
    await writeTeams({ out: join(folder, name), format }, problem, form(problem));
    return { name, bytes: readFileSync(join(folder, name)) };
  }
  expect(JSON.parse((await written('a.json')).bytes).teams[1].members).toHaveLength(6);
  expect((await readTables(await written('a.CSV')))[0].rows).toHaveLength(13);
  expect(await readTables(await written('a.xlsx'))).toHaveLength(5);
  expect(await readTables(await written('a.xlsx', 'students'))).toHaveLength(1);
});

test.each([
  [{ out: 'a.pdf' }, 'must end in .xlsx, .csv or .json'],
  [{ out: 'a.json', format: 'students' }, 'must end in .xlsx'],
  [{ format: 'canvas' }, 'Add --out teams.csv'],
  [{ out: 'a.csv', format: 'moodle' }, '--course-code'],
  [{ out: 'no/such/a.csv' }, 'does not exist'],
])('refuses %j', (flags, message) => {
  expect(() => checkOutput(flags)).toThrow(message);
});

test('will not write over the roster', () => {
  const out = join(scratchFolder(), 'class.csv');
  writeFileSync(out, 'id');
  expect(() => checkOutput({ out }, [out])).toThrow('one of the files to read');
});

test('a failed write leaves nothing behind', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'a.csv'));
  await expect(saveFile(join(folder, 'a.csv'), 'x')).rejects.toThrow('cannot be written');
  expect(readdirSync(folder)).toEqual(['a.csv']);
});
