import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FormteamsError } from '../../src/errors.js';
import { readRoster } from '../../src/roster/read.js';
import { column, read, table } from './tables.js';

const roster = table(
  `Student ID|Name|Email|Gender
   007|Byron, Ada|Ada@x.edu|F
   008|Lindqvist, Bo|bo@x.edu|M
   009|Tran, Cyrus|cy@x.edu|M
   010|Tran, Dana|dana@x.edu|F`,
  'roster.csv',
);
const grades = table('SIS User ID|Current Score\n007|80\n9|0\n555|55', 'grades.csv');
const answers = table(
  `Timestamp|Email Address|Who would you like to work with?|Who would you rather not work with?
   2026/01/10 9:00|ada@x.edu|Bo Lindquist and dana@x.edu|Cyrus Tran
   2026/01/09 9:00|ada@x.edu|Cyrus Tran|
   2026/01/09 9:00|bo@x.edu|Tran, Zebulon Quist, Bo Lindqvist|
   2026/01/09 9:00|eve@x.edu|Ada Byron|`,
  'answers.csv',
);

describe('roster, grades and answers', () => {
  test.each([
    [roster, grades, answers],
    [answers, grades, roster],
    [grades, roster, answers],
  ])('join in any order (%#)', (...tables) => {
    const reading = readRoster(tables);
    expect(reading.students).toMatchObject([
      { id: '007', grade: 80, nominations: ['008', '010'] },
      { id: '008', grade: null, nominations: [] },
      { id: '009', grade: 0 },
      { id: '010', grade: null },
    ]);
    expect(reading.avoid).toEqual([['007', '009']]);
    expect(reading.provided).toEqual({ grade: true, gender: true, section: false, nominations: true });
  });

  test.each([
    /grades.csv, row 3: joined by an id that differs only in its leading zeros/,
    /grades.csv, row 4: "555" joins nobody/,
    /answers.csv, row 5: "eve@x.edu" joins nobody/,
    /answers.csv, rows 2 and 3: .* The latest answer, in row 2, counts/,
    /answers.csv, row 2: "Bo Lindquist" was taken for "Bo Lindqvist"/,
    /answers.csv, row 4: "Tran" was left out.*"Cyrus Tran" \(009\)/,
    /answers.csv, row 4: "Zebulon Quist" matches nobody/,
    /answers.csv, row 4: "Bo Lindqvist" is the student who answered/,
  ])('reports %s', (pattern) => {
    expect(readRoster([roster, grades, answers]).warnings).toContainEqual(expect.stringMatching(pattern));
  });

  test('a Canvas gradebook, which has no emails, joins answers by login or name', () => {
    const canvas = table('Student|ID|SIS Login ID\nByron, Ada|41|ada\nLindqvist, Bo|42|b17');
    const form = table(
      'Timestamp|Email|Name|Partner\n1/1/26|ada@x.edu||Bo\n1/1/26|bo@home.org|Bo Lindqvist|Ada',
      'f.csv',
    );
    expect(column(readRoster([canvas, form]), 'nominations')).toEqual([['42'], ['41']]);
  });

  test("a mistyped id does not put one student's answer on another", () => {
    const form = table('Timestamp|Student ID|Name|Partner\n1/1/26|008|Ada Byron|Dana Tran', 'f.csv');
    expect(column(readRoster([roster, form]), 'nominations')).toEqual([['010'], [], [], []]);
  });

  test('a namesake with another id does not lend their grade', () => {
    const marks = table('id|name|score\n007|Ada Byron|80\n777|Cyrus Tran|10', 'marks.csv');
    expect(column(readRoster([roster, marks]), 'grade')).toEqual([80, null, null, null]);
  });

  test('a student who withholds their gender overrides the registry', () => {
    const form = table('Timestamp|Email|Gender\n1/1/26|ada@x.edu|Prefer not to say\n1/1/26|bo@x.edu|', 'f.csv');
    expect(column(readRoster([roster, form]), 'gender')).toEqual([null, 'man', 'man', 'woman']);
  });

  test('a list with the same columns adds its students, and a sheet of notes is passed over', () => {
    const sheets = ['Read me first', 'id|name\n1|Ada Byron', 'id|name\n2|Bo Lind'].map((text, i) => ({
      ...table(text, `book.xlsx, sheet ${i}`),
      workbook: 'book.xlsx',
    }));
    const reading = readRoster(sheets);
    expect(column(reading, 'id')).toEqual(['1', '2']);
    expect(reading.warnings).toEqual([
      expect.stringContaining('sheet 0 was not used'),
      expect.stringContaining('added 1'),
    ]);
  });

  test('numbered nominations keep their order wherever their columns stand', () => {
    expect(read('id|nomination_2|nomination_1\na1|a2|a3\na2||\na3||').students[0].nominations).toEqual(['a3', 'a2']);
  });

  test('nominations may be ids, several to a cell, or one to a row', () => {
    const ties = table('id|nominee\n007|008\n007|009\n008|007; 010\n009|404', 'ties.csv');
    const reading = readRoster([roster, ties]);
    expect(column(reading, 'nominations')).toEqual([['008', '009'], ['007', '010'], [], []]);
    expect(reading.warnings).toEqual([expect.stringContaining('row 5: "404" matches nobody')]);
  });
});

describe('one id, two people', () => {
  test.each([
    ['id|name\n1|Ada Byron\n2|Bo Lind\n2|Cy Tran', /rows 3 and 4: "Bo Lind" and "Cy Tran" have the same id, "2"/],
    ['id|gpa\n1|3\n1|2', /rows 2 and 3/],
    ['email|name\na@x.edu|Ada Byron\na@x.edu|Al Bell', /the same email/],
    ['id|name\n2.02E+11|Ada Byron\n2.02E+11|Bo Lind', /spreadsheet has rounded/],
  ])('%j is refused', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test('one person listed twice counts once', () => {
    const reading = read('id|name\n1|Ada Byron\n1|BYRON, Ada');
    expect(reading.students).toHaveLength(1);
    expect(reading.warnings[0]).toContain('rows 2 and 3');
  });
});

describe('onto a known class', () => {
  const member = { email: null, gender: null, grade: 1, nominations: [], section: 'A', attributes: {} };
  const known = [
    { ...member, id: 'm1', name: 'Ada B.', lmsIds: { sis: '007' } },
    { ...member, id: 'm2', name: 'Bo L.', attributes: { studentId: '009' } },
    { ...member, id: 'm3', name: 'Cy T.' },
  ];

  test("an answer in a member's name cannot give them an email", () => {
    const form = table('Timestamp|Name|Email|Gender\n1/1/26|Cy T.|someone@else.org|M');
    expect(readRoster([form], { known }).students[2]).toMatchObject({ gender: 'man', email: null });
  });

  test('adds nobody, keeps what the file does not say, and leaves its input alone', () => {
    const before = structuredClone(known);
    const reading = readRoster([grades], { known });
    expect(reading.students).toMatchObject([
      { id: 'm1', name: 'Ada B.', grade: 80, section: 'A' },
      { id: 'm2', grade: 0 },
      { id: 'm3', grade: 1 },
    ]);
    expect(reading.provided).toEqual({ grade: true, gender: false, section: false, nominations: false });
    expect(known).toEqual(before);
  });
});

test.each([
  'Group|Name\nRed|Ada Byron\nRed|Bo Lindqvist\nBlue|Cyrus Tran\nBlue|Dana Tran',
  'Team|Member 1|Member 2\nRed|Ada Byron|008\nBlue|cy@x.edu|Tran, Dana',
  'Team|Members\nRed|Ada Byron, Bo Lindqvist\nBlue|Tran, Cyrus; Tran, Dana',
])('reads the teams in %j', (text) => {
  expect(readRoster([table(text, 'teams.csv'), roster], { withTeams: true }).teams).toEqual([
    { name: 'Red', members: ['007', '008'] },
    { name: 'Blue', members: ['009', '010'] },
  ]);
});

test('any tables give a sound class or an error for the user', () => {
  const header = fc.constantFrom(
    'id',
    'name',
    'email',
    'gpa',
    'gender',
    'partner',
    'Timestamp',
    'SIS Login ID',
    '__proto__',
    '',
  );
  const cell = fc.oneof(
    fc.constantFrom('', '1', '01', '2', 'Ada Byron', 'Bo Lind', 'a@x.edu', 'F', '3,5'),
    fc.string(),
  );
  const rows = fc.tuple(
    fc.array(header, { maxLength: 5 }),
    fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 6 }),
  );
  const property = fc.property(fc.array(rows, { minLength: 1, maxLength: 2 }), (files) => {
    let reading;
    try {
      reading = readRoster(files.map(([head, body]) => ({ source: 'any.csv', rows: [head, ...body] })));
    } catch (error) {
      expect(error).toBeInstanceOf(FormteamsError);
      return;
    }
    const ids = column(reading, 'id');
    expect(new Set(ids).size).toBe(ids.length);
    for (const { id, name, nominations } of reading.students) {
      expect(id && name).toBeTruthy();
      expect(ids.filter((other) => other !== id)).toEqual(expect.arrayContaining(nominations));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
