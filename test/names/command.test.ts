import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formteams, scratchFolder } from '../support/cli.js';

test('formteams match answers every line, a blank one too', () => {
  const roster = join(scratchFolder(), 'class.csv');
  writeFileSync(roster, 'id,name,email\ns1,Thomas Müller,tm@uni.example\ns2,Jiawei Sun,js@uni.example\n');
  const { stdout } = formteams(['match', roster, '--json'], { input: 'thomas muller\r\n\n孙佳伟' });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([
    { verdict: 'exact', candidates: ['s1'] },
    { verdict: 'none', candidates: [] },
    { verdict: 'likely', candidates: ['s2'] },
  ]);
});
