import ExcelJS from 'exceljs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { exportTeams } from '../../adapters/files/export.js';
import { readTables } from '../../adapters/files/read.js';
import { writeCsv } from '../../adapters/files/write.js';
import { defaultSettings, noRules } from '../../src/formation/settings.js';
import { readRoster } from '../../src/roster/read.js';

const student = (id, name, gender, grade, nominations) => ({
  id,
  name,
  email: `u${id}@x.edu`,
  gender,
  grade,
  nominations,
  section: null,
  attributes: { Health: 'asthma' },
  lmsIds: { canvas: `4${id}`, sis: id, login: `User${id}` },
});
const students = [
  student('001', 'Zoë Byron', 'woman', 91.25, ['002', '003']),
  student('002', '=SUM(A1)', 'man', 71.25, []),
  student('003', 'Cy Tran', 'man', 60, ['001']),
  student('004', 'Di Okoro', 'man', null, []),
];
const teams = [
  { number: 1, name: 'Team 1', section: null, members: ['001', '002'] },
  { number: 2, name: '2', section: null, members: ['004', '003'] },
];
const settings = { ...defaultSettings, size: 2, seed: 77, isolation: 'women' };
const report = {
  title: 'Physique: été/26',
  problem: { students, settings, rules: noRules },
  teams,
  courseCode: 'PHY1',
};
const withStudents = (change) => ({
  ...report,
  problem: { ...report.problem, students: students.map((s) => ({ ...s, ...change })) },
});

const linesOf = async (format, input = report) =>
  Buffer.from((await exportTeams(format, input)).bytes)
    .toString()
    .trimEnd()
    .split('\r\n');
const sheetsOf = async (format) =>
  Object.fromEntries((await readTables(await exportTeams(format, report))).map(({ sheet, rows }) => [sheet, rows]));

test('the staff workbook has statistics, a baseline, unmet nominations and the seed', async () => {
  const sheets = await sheetsOf('staff');
  expect(sheets.Teams[2]).toEqual([
    'Team 1',
    'Zoë Byron',
    '001',
    'u001@x.edu',
    'woman',
    '91.25',
    '=SUM(A1); Cy Tran',
    '1 of 2',
  ]);
  expect(sheets['Team statistics'][1]).toEqual(['Team 1', '2', '81.25', '1', '1', '1', '1', 'Zoë Byron']);
  const [, ours, random] = sheets.Metrics.find(([label]) => label === 'Mutual pairs kept together');
  expect(ours).toBe('0%');
  // By chance, two given students of four are paired one time in three.
  expect(Math.abs(Number.parseFloat(random) - 33)).toBeLessThan(15);
  expect(sheets['Unmet nominations'][1].slice(0, 3)).toEqual(['Cy Tran (2)', 'Zoë Byron (Team 1)', 'nobody']);
  expect(sheets.Settings).toContainEqual(['Seed', '77']);
});

test('the staff workbook reads back as the same class and teams', async () => {
  const plain = {
    ...report,
    problem: { ...report.problem, students: students.with(1, { ...students[1], name: 'Bo Lind' }) },
  };
  const reading = readRoster(await readTables(await exportTeams('staff', plain)), { withTeams: true });
  expect(reading.students).toMatchObject(
    [1, 0, 2, 3].map((i) => {
      const { id, grade, gender, nominations } = students[i];
      return { id, grade, gender, nominations };
    }),
  );
  expect(reading.teams.map(({ members }) => members)).toEqual([
    ['002', '001'],
    ['003', '004'],
  ]);
});

test("no part of the students' workbook holds anything private", async () => {
  const { name, bytes } = await exportTeams('students', report);
  const everything = Object.values(unzipSync(bytes))
    .map((part) => strFromU8(part))
    .join();
  expect(name).toBe('physique-ete-26-for-students.xlsx');
  expect(everything).not.toMatch(/91\.25|woman|>man<|asthma|nominat|>001</i);
  expect(await sheetsOf('students')).toEqual({
    Teams: [
      ['Team', 'Name', 'Email'],
      ['Team 1', '=SUM(A1)', 'u002@x.edu'],
      ['Team 1', 'Zoë Byron', 'u001@x.edu'],
      ['2', 'Cy Tran', 'u003@x.edu'],
      ['2', 'Di Okoro', 'u004@x.edu'],
    ],
  });
});

test('a name that looks like a formula stays text', async () => {
  const book = await new ExcelJS.Workbook().xlsx.load((await exportTeams('staff', report)).bytes);
  expect(book.getWorksheet('Teams').getCell('B2')).toMatchObject({ type: ExcelJS.ValueType.String, value: '=SUM(A1)' });
  expect((await linesOf('csv'))[1]).toBe("Team 1,002,'=SUM(A1),u002@x.edu,");
  expect(Buffer.from(writeCsv([['+1', ' @a', 'a;=b', -2]], { bom: false })).toString()).toBe(`'+1,' @a,"a;=b",-2\r\n`);
});

test('Canvas gets its own keys, or else the email as the login', async () => {
  expect((await linesOf('canvas')).slice(0, 2)).toEqual([
    'name,canvas_user_id,user_id,login_id,group_name',
    "'=SUM(A1),4002,002,User002,Team 1",
  ]);
  expect((await linesOf('canvas', withStudents({ lmsIds: undefined })))[3]).toBe('Cy Tran,u003@x.edu,2');
});

test('Moodle gets lower-case usernames or else emails, and no numeric group', async () => {
  const [header, , , third] = await linesOf('moodle');
  expect([header, third]).toEqual(['username,course1,group1', 'user003,PHY1,Team 2']);
  expect((await linesOf('moodle', withStudents({ lmsIds: {} }))).slice(0, 2)).toEqual([
    'email,course1,group1',
    'u002@x.edu,PHY1,Team 1',
  ]);
});

test('an import that would skip students is refused', async () => {
  const keyless = withStudents({ lmsIds: undefined, email: null });
  await expect(exportTeams('canvas', keyless)).rejects.toThrow(/there is none for .*Cy Tran/);
  await expect(exportTeams('moodle', keyless)).rejects.toThrow(/there is none for .*Cy Tran/);
  await expect(exportTeams('moodle', { ...report, courseCode: undefined })).rejects.toThrow('short name');
});
