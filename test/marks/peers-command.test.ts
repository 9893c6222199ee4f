import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defaultPeerSettings } from '../../src/marks/peers/adjust.js';
import { assessPeers } from '../../src/marks/peers/assess.js';
import { readRatingsTables } from '../../src/marks/peers/ratings-table.js';
import { readTeamMarksTables } from '../../src/marks/peers/team-marks-table.js';
import { formteams, scratchFolder } from '../support/cli.js';

const table = (text, source = 'r.csv') => ({ source, rows: text.split('|').map((row) => row.split(';')) });
const assessed = (rows, options, header = 'team;rater;ratee;score') =>
  assessPeers(readRatingsTables([table(`${header}|${rows}`)]), { settings: defaultPeerSettings, ...options });
const factors = (...given) => Object.fromEntries(assessed(...given).students.map(({ id, factor }) => [id, factor]));

describe('a table of ratings', () => {
  test('shows, team by team, whether self-ratings are in use, unless that is given', () => {
    const rows = 'T;a;a;3|T;a;b;1|U;c;d;3|U;c;e;1';
    expect(factors(rows)).toEqual({ a: 1.5, b: 0.5, c: 1, d: 1.25, e: 0.75 });
    expect(assessed(rows).warnings).toEqual(['Self-ratings were found, and count, in T, but not in U.']);
    expect(factors(rows, { selfRatings: false })).toMatchObject({ a: 1, b: 1 });
  });

  test('may list a student with no score, spell one two ways, and have decimal commas', () => {
    const { students, warnings } = assessed('T;Ada;ada;4,5|t;ADA;Tom;1,5|T;Ada;Jia;n/a|U;;Raj;');
    expect(students).toMatchObject([
      { id: 'Ada', factor: 1.5, hasAnswered: true },
      { id: 'Tom', factor: 0.5, hasAnswered: false },
      { id: 'Jia', factor: 1 },
      { id: 'Raj', team: 'U', factor: 1 },
    ]);
    expect(warnings).toEqual([expect.stringContaining('(Ada left out Jia)')]);
  });

  test('sums criteria, named or not', () => {
    const expected = { a: 1.5, b: 0.5 };
    expect(factors('T;a;a;4|T;a;a;2|T;a;b;1|T;a;b;1')).toEqual(expected);
    expect(factors('T;a;a;4;x|T;a;a;2;y|T;a;b;1;y|T;a;b;1;x', {}, 'Group;Assessor;Assessee;Rating;Criterion')).toEqual(
      expected,
    );
  });

  test.each([
    ['T;a;b;good', 'r.csv, row 2: the score is "good"'],
    ['T;a;b;1|T;a;c;-1', 'row 3: the score is "-1"'],
    [';a;b;1', 'row 2: the team is blank'],
    ['T;;b;1', 'row 2: the rater is blank'],
    ['T;a;b;1|U;c;a;1', 'row 3: "a" is in "U", but in "T" in row 2'],
    ['T;a;b;1|T;a;c;1|T;b;a;1|T;a;b;2', 'row 5: "a" rates "b" 2 times, in rows 2 and 5'],
    ['', 'r.csv has no ratings'],
    [Array.from({ length: 101 }, (_, i) => `T;a;s${i};1`).join('|'), '"T" has 102 members'],
  ])('is refused with its row: %#', (rows, message) => {
    expect(() => assessed(rows)).toThrow(message);
  });

  test('is refused without a column, or on two sheets', () => {
    expect(() => assessed('T;a;1', {}, 'team;rater;score')).toThrow('has no column for ratee');
    const sheets = ['A', 'B'].map((name) => table('team;rater;ratee;score|T;a;b;1', name));
    expect(() => readRatingsTables(sheets)).toThrow('A and B both hold ratings');
  });
});

test('team marks must agree and be out of 100, and a team without one stays unmarked', () => {
  const read = (rows) => readTeamMarksTables([table(`team;mark|${rows}`)]);
  expect(() => read('T;70|t;71')).toThrow('row 3: "t" has 71, but 70 in row 2');
  expect(() => read('T;170')).toThrow('row 2: the mark is "170"');
  const settings = { ...defaultPeerSettings, penalty: 0.5 };
  const { students, warnings } = assessed('T;a;a;1|T;a;b;1|U;;c;|W;;d;', {
    teamMarks: read('t;70|U;60|V;50'),
    settings,
  });
  // Someone alone had nobody to rate.
  expect(students.map(({ mark }) => mark)).toEqual([70, 35, 60, null]);
  expect(warnings).toEqual([expect.stringContaining('"W"'), expect.stringContaining('"V"')]);
});

test('the example in the docs prints what they say, and gives JSON and a gradebook file', () => {
  const cwd = scratchFolder();
  const docs = readFileSync('docs/peer-factors.md', 'utf8');
  const [ratings, marks] = [...docs.matchAll(/```csv\n(.*?)```/gs)].map(([, text]) => text);
  const [, line, output] = /```\n\$ formteams (.*?)\n(.*?)```/s.exec(docs);
  const roster = 'id,name,email,nominations\nada,Ada B,a@x.edu,tom\ntom,Tom M,t@x.edu,\njia,Jia S,j@x.edu,\n';
  for (const [name, text] of Object.entries({ 'ratings.csv': ratings, 'team-marks.csv': marks, 'class.csv': roster }))
    writeFileSync(join(cwd, name), text);
  const run = (words) => formteams(words.split(' '), { cwd });
  expect(run(line)).toMatchObject({ stdout: output, stderr: '' });

  const { students, flags } = JSON.parse(run(`${line} --json --roster class.csv --out m.csv --format moodle`).stdout);
  expect(students[2]).toMatchObject({ id: 'jia', name: 'Jia S', factor: expect.closeTo(0.45), hasAnswered: false });
  expect(flags.at(-1)).toMatchObject({ kind: 'outsider', about: ['jia'], by: ['ada', 'tom'] });
  expect(readFileSync(join(cwd, 'm.csv'), 'utf8')).toContain('j@x.edu,Jia S,45.68');
  expect(run(`${line} --weight 50`)).toMatchObject({ status: 1, stderr: expect.stringContaining('0.25 or 25%') });
});

test.each(['--teams now.csv', '--roster now.csv'])('marks %s finds who has moved', (flag) => {
  const cwd = scratchFolder();
  const rows = (teams) => [...'abcdef'].map((id, i) => `${id},Name ${id},T${teams[i]}`);
  const header = 'id,name,team,section,integration,review,structure,participation';
  writeFileSync(join(cwd, 'old.csv'), [header, ...rows('111222').map((row) => `${row},50,50,50,50,50`)].join('\n'));
  // A class list is not refused for having two columns that could be the team.
  const [head, cell] = flag.startsWith('--roster') ? [',Team name', ',Owls'] : ['', ''];
  writeFileSync(join(cwd, 'now.csv'), [`id,name,team${head}`, ...rows('112222').map((row) => row + cell)].join('\n'));
  const { stdout, stderr } = formteams(['marks', 'old.csv', ...flag.split(' ')], { cwd });
  expect(stdout).toMatch(/Name c .* now in T2/);
  expect(stderr).toContain('old team: Name c (T1 in the file, now T2).');
});
