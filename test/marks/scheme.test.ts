import { describe, expect, test } from 'vitest';
import { exportMarks, readMarks } from '../../adapters/files/marks.js';
import { readTables } from '../../adapters/files/read.js';
import { parseWeights } from '../../src/marks/weights.js';
import { csv, HEADER, teams } from './sample.js';

const mark = (rows, options = {}) => readMarks({ marks: csv('marks.csv', HEADER, ...rows), ...options });
const parts = ({ students }) => students.map(({ individual, group, mark }) => [individual, group, mark]);

describe('eq. 13 and 15', () => {
  test('worked examples', async () => {
    const results = await mark([
      'a,1,80,70,60,90,50',
      'b,1,0,0,0,90,50',
      'c,2,100,100,100,100,100',
      'd,3,"72,5",61,99,33,67',
    ]);
    expect(parts(results)).toEqual([
      [51, 21, 72], // 28 + 14 + 9, and 13.5 + 7.5
      [0, 21, 21],
      [70, 30, 100],
      [52.425, 15, 67.425], // 25.375 + 12.2 + 14.85, and 4.95 + 10.05
    ]);
    expect(results.warnings).toEqual([]);
  });

  test('a blank is unmarked, never zero', async () => {
    const results = await mark(['a,1,80,,60,90,50', 'b,1,80,70,60,90,']);
    expect(parts(results)).toEqual([
      [null, 21, null],
      [51, null, null],
    ]);
    expect(results.warnings).toEqual([
      'Unmarked, with integration blank: a.',
      'Unmarked, with participation blank: b.',
    ]);
  });

  test('other weights, under which a criterion worth nothing may stay blank', async () => {
    const results = await mark(['a,1,80,70,,90,50'], { weights: parseWeights('section=50%, review=0') });
    expect(parts(results)).toEqual([[54, 21, 75]]); // 40 + 14
  });

  test.each([
    ['section=0.5', /sum to 1\.15/],
    ['section=0.65,review=-0.15', /weight of review is -0\.15/],
    ['style=0.1', /"style=0.1" is not a weight/],
    ['section=', /not a weight/],
  ])('the weights %s are refused', async (text, message) => {
    await expect(async () => mark(['a,1,1,1,1,1,1'], { weights: parseWeights(text) })).rejects.toThrow(message);
  });
});

describe('a bad marks file', () => {
  test.each([
    [['a,1,80,70,60,90,50', '', 'b,1,101,70,60,90,50'], 'marks.csv, row 4: section is "101"'],
    [['a,1,80,-1,60,90,50'], 'row 2: integration is "-1"'],
    [['a,1,80,70,B+,90,50'], 'row 2: review is "B+"'],
    [['a,Red,1,1,1,90,50', 'b,red,1,1,1,85,50'], 'row 3: structure is 85, but row 2 has 90'],
    [['a,1,1,1,1,1,1', 'a,2,1,1,1,1,1'], 'row 3: the id "a" is in row 2 too'],
    [['a,,1,1,1,1,1'], 'row 2: the team is blank'],
    [[',1,1,1,1,1,1'], 'row 2: the id is blank'],
    [[], 'has no students'],
    [Array.from({ length: 14 }, (_, i) => `s${i},1,200,1,1,1,1`), 'And 4 more.'],
  ])('%# names the row', async (rows, message) => {
    await expect(mark(rows)).rejects.toThrow(message);
  });

  test('names the missing columns', async () => {
    const marks = csv('marks.csv', 'id,team,section,integration,review', 'a,1,1,1,1');
    await expect(readMarks({ marks })).rejects.toThrow('no column for structure and participation');
  });
});

describe('exports', () => {
  const rows = ['001,1,72.5,61,99,33,67', '002,1,80,70,60,33,67', '003,1,80,70,60,33,67', '004,2,,1,1,1,1'];
  const results = () => mark(rows, { known: teams.flatMap(({ members }) => members) });
  const lines = async (format) =>
    Buffer.from((await exportMarks(format, await results(), { assignment: 'Essay' })).bytes)
      .toString()
      .split('\r\n');

  test('Canvas: its five columns, a points row, and no row that would erase a grade', async () => {
    expect(await lines('canvas')).toEqual([
      'Student,ID,SIS User ID,SIS Login ID,Section,Essay',
      'Points Possible,,,,,100',
      'Ada Byron,41,001,abyron,,67.43',
      'Thomas Müller,,002,tm@uni.example,,66',
      "'=1+1,,003,,,66",
      '',
    ]);
  });

  test('Moodle', async () => {
    expect((await lines('moodle')).slice(0, 2)).toEqual([
      'ID number,Email address,Full name,Essay',
      '001,ada@uni.example,Ada Byron,67.43',
    ]);
  });

  test('a gradebook file that would import nothing is refused', async () => {
    await expect(exportMarks('moodle', await mark(['a,1,,,,,']))).rejects.toThrow('nothing to import');
    await expect(exportMarks('canvas', await results(), { assignment: 'Final Score' })).rejects.toThrow('skip');
  });

  test('XLSX shows the unmarked, and who is missing', async () => {
    const [sheet, , warnings] = await readTables(await exportMarks('xlsx', await results()));
    expect(sheet.rows[0].slice(3, 6)).toEqual(['Mark (100)', 'Individual (70)', 'Group (30)']);
    expect(sheet.rows[4].slice(0, 6)).toEqual(['004', 'Priya Shah', '2', 'unmarked', 'unmarked', '0.3']);
    expect(warnings.rows.flat()).toContain('In the class but not in the marks: Omar Reid and Thomas Young.');
  });
});
