import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { markingWorkbook, readMarks } from '../../adapters/files/marks.js';
import { readTables } from '../../adapters/files/read.js';
import { scratchFolder } from '../support/cli.js';
import { teams } from './sample.js';

const scores = {
  Marks: {
    ...{ D2: 80, E2: 70, F2: 60, D3: 72.5, E3: 61, F3: 99, D4: 0, E4: 0, F4: 0 },
    ...{ D5: 100, E5: 100, D6: 33.3, E6: 66.6, F6: 12, D7: 50, E7: 50, F7: 50 },
  },
  Teams: { B2: 90, C2: 50, B3: 0, C3: 67.5, B4: 40 },
};

async function blank() {
  return new ExcelJS.Workbook().xlsx.load(await markingWorkbook(teams));
}

/** The workbook with these cells typed in, and no saved results, so that whoever opens it has to calculate. */
async function filled(...changes) {
  const workbook = await blank();
  for (const [sheet, cells] of changes.flatMap(Object.entries)) {
    for (const [address, value] of Object.entries(cells)) workbook.getWorksheet(sheet).getCell(address).value = value;
  }
  workbook.eachSheet((sheet) => {
    sheet.eachRow((row) => {
      row.eachCell((cell) => {
        if (cell.formula) cell.value = { formula: cell.formula };
      });
    });
  });
  return { name: 'marks.xlsx', bytes: new Uint8Array(await workbook.xlsx.writeBuffer()) };
}

test('the blank workbook has the teams, validated cells, and names that stay text', async () => {
  const workbook = await blank();
  const [marks, teamSheet] = workbook.worksheets;
  expect(['A4', 'B4', 'C4', 'D4'].map((address) => marks.getCell(address).value)).toEqual([
    '003',
    '=1+1',
    'Team 1',
    null,
  ]);
  for (const cell of [marks.getCell('D2'), marks.getCell('F7'), teamSheet.getCell('B2'), teamSheet.getCell('C4')]) {
    expect(cell.dataValidation).toMatchObject({ type: 'decimal', formulae: [0, 100], showErrorMessage: true });
  }
  const { students } = await readMarks({ marks: { name: 'marks.xlsx', bytes: await markingWorkbook(teams) } });
  expect(students).toMatchObject(
    teams.flatMap(({ name, members }) => members.map((m) => ({ ...m, team: name, mark: null }))),
  );
});

test("the Teams and Weights sheets are read, whatever the formulas' saved results", async () => {
  const { students, weights } = await readMarks({ marks: await filled(scores, { Weights: { B2: 0.5, B4: 0 } }) });
  expect(weights).toMatchObject({ section: 0.5, review: 0 });
  expect(students.map(({ mark }) => mark)).toEqual([75, 69.45, 21, 80.125, 40.095, null]);
});

test.each([
  [{ Marks: { G3: 85 } }, 'sheet "Marks", row 3: structure is 85, but marks.xlsx, sheet "Teams", row 2 has 90'],
  [{ Teams: { C3: 120 } }, 'sheet "Teams", row 3: participation is "120"'],
  [{ Weights: { B3: 'lots' } }, 'sheet "Weights", row 3'],
  [{ Weights: { B3: 0.3 } }, 'sum to 1.1'],
])('%j is refused', async (change, message) => {
  await expect(readMarks({ marks: await filled(scores, change) })).rejects.toThrow(message);
});

test('a mark typed over its formula is pointed out', async () => {
  const { students, warnings } = await readMarks({ marks: await filled(scores, { Marks: { K2: 95 } }) });
  expect(students[0].mark).toBe(72);
  expect(warnings[0]).toMatch(/"Mark" column was not used.*Ada Byron/);
});

test('teams that a spreadsheet cannot tell apart are refused', async () => {
  await expect(markingWorkbook([teams[0], { ...teams[1], name: 'TEAM 1' }])).rejects.toThrow('Two teams');
});

test('recalculated in LibreOffice, the formulas give the same marks', { timeout: 120_000 }, async ({ skip }) => {
  if (spawnSync('soffice', ['--version']).status !== 0) {
    console.warn("SKIPPED: soffice is not installed, so the workbook's formulas were not recalculated.");
    skip();
  }
  const folder = scratchFolder();
  const files = {
    'paper.xlsx': await filled(scores),
    'changed.xlsx': await filled(scores, { Weights: { B2: 0.5, B4: 0 }, Marks: { C7: 'team 1' } }),
    'range.xlsx': await filled(scores, { Marks: { D2: 150 } }),
    'sum.xlsx': await filled(scores, { Weights: { B2: 0.5 } }),
  };
  for (const [name, { bytes }] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  const convert = ['--headless', '--convert-to', 'xlsx', '--outdir', 'out'];
  execFileSync('soffice', [profile, ...convert, ...Object.keys(files)], { cwd: folder, stdio: 'ignore' });
  const saved = (name) => ({ name, bytes: readFileSync(join(folder, 'out', name)) });
  const shown = async (name) => (await readTables(saved(name)))[0].rows.slice(1).map((row) => row.slice(8, 11));

  for (const name of ['paper.xlsx', 'changed.xlsx']) {
    const results = await readMarks({ marks: files[name] });
    const expected = results.students.map((s) => [s.individual, s.group, s.mark].map((n) => String(n ?? 'unmarked')));
    expect(await shown(name)).toEqual(expected);
    expect(await readMarks({ marks: saved(name) })).toEqual(results);
  }
  expect((await shown('paper.xlsx'))[0]).toEqual(['51', '21', '72']);
  expect((await shown('range.xlsx'))[0]).toEqual(['not 0-100', '21', 'not 0-100']);
  expect((await shown('sum.xlsx'))[0]).toEqual(['weights?', 'weights?', 'weights?']);
});
