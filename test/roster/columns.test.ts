import { describe, expect, test } from 'vitest';
import { meaningOf } from '../../src/roster/header.js';
import { readRoster } from '../../src/roster/read.js';
import { column, read, table } from './tables.js';

describe('headers', () => {
  test.each([
    'StudentID|Given Name|Family Name|E-mail Address|Sex|Cum. GPA',
    'student_number|first_name|last_name|email|gender|score',
    'Matrikelnummer|Vorname|Name|E-Mail-Adresse|Geschlecht|Note',
    'N° étudiant|Prénom|Nom|Adresse de courriel|Sexe|Moyenne /20',
    'Matrícula|Nombre|Apellido(s)|Dirección de correo|Género|Calificación',
    '学号 Student ID|名|姓|电子邮箱|性别|总评成绩',
    'What is your student ID?|1. Your first name|Please enter your surname|Contact|How do you identify?|GPA (out of 4)',
  ])('%s', (header) => {
    const { students, questions } = read(`${header}\n007|Ada|Byron|ada@x.edu|F|3,5`);
    expect(questions).toEqual([]);
    expect(students).toMatchObject([{ id: '007', name: 'Ada Byron', email: 'ada@x.edu', gender: 'woman', grade: 3.5 }]);
  });

  test.each([
    ['nomination_2', 'nominations'],
    ['Preferred teammate 1', 'nominations'],
    ['Who would you like to work with? (leave blank if you do not mind)', 'nominations'],
    ["Name two classmates you'd like on your team. We can't promise both.", 'nominations'],
    ["Who would you like to work with, if you don't have a team yet?", 'nominations'],
    ["Teammate's email", 'nominations'],
    ['Name at least one classmate to work with, separated by commas (not yourself)', 'nominations'],
    ['Mit wem möchtest du zusammenarbeiten?', 'nominations'],
    ['Avec qui souhaitez-vous travailler ?', 'nominations'],
    ['¿Con quién te gustaría trabajar?', 'nominations'],
    ['你想和谁组队？', 'nominations'],
    ['Who would you NOT like to work with?', 'avoid'],
    ["Is there anyone you don't want on your team?", 'avoid'],
    ['Is there anyone you’d rather not be paired with?', 'avoid'],
    ['If there is anyone you cannot work with, name them', 'avoid'],
    ['Who would you like to work with? (NOT to work with)', 'avoid'],
    ['Teammates (do not want)', 'avoid'],
    ['Who would you least like to work with?', 'avoid'],
    ['Non-preferred teammates', 'avoid'],
    ['Classmates to avoid', 'avoid'],
    ['Name(s) of those you would prefer to not have in your group', 'avoid'],
    ['Which classmate(s) would you not like to work with?', 'avoid'],
    ['You may name classmates here. Who would you rather not work with?', 'avoid'],
    ['Mit wem möchtest du nicht arbeiten?', 'avoid'],
    ['Avec qui ne voulez-vous pas travailler ?', 'avoid'],
    ['¿Con quién NO te gustaría trabajar?', 'avoid'],
    ['你不想和谁组队？', 'avoid'],
  ])('"%s" is %s', (header, role) => {
    expect(meaningOf(header)?.role).toBe(role);
  });

  test('a choice is a nomination only where the answers are classmates', () => {
    const reading = read(`
      name      | First choice | Project choice | Would you like to work with someone new? | What do you value in a teammate?
      Ada Byron | Bo Lind      | Bridge         | Yes | Honesty
      Bo Lind   | Cy Tran      | Rover          | No  | Being on time
      Cy Tran   |              | Bridge         | Yes |`);
    expect(reading.columns[0].taken.nominations).toEqual(['First choice']);
    expect(reading.students[0].attributes['Project choice']).toBe('Bridge');
    expect(reading.warnings).toEqual([]);
  });

  test("other people's addresses and remarks are not taken", () => {
    const reading = read('name|Parent email|Advisor name|Note\nAda Byron|p@x.edu|Dr Who|needs a ramp');
    expect(reading.columns[0].taken).toEqual({ name: ['name'] });
  });
});

describe('names and ids', () => {
  test.each([
    ['Student\nByron, Ada', 'Ada Byron'],
    ['Name\nAl Gore, Jr.', 'Al Gore, Jr.'],
    ['姓|名\n孙|佳伟', '孙佳伟'],
    ['Nombre|Primer apellido|Segundo apellido\nAna|Ruiz|Gil', 'Ana Ruiz Gil'],
    ['Name|First name\nAda Byron|Ada', 'Ada Byron'],
    ['Name|Preferred name\nJiawei Sun|Joy', 'Jiawei Sun'],
    ['First name|Last name\nNa|Null', 'Na Null'],
    ['id|gpa\n007|3', '007'],
  ])('%j gives %s', (text, name) => {
    expect(column(read(text), 'name')).toEqual([name]);
  });

  test('ids lose their guards and keep their zeros', () => {
    expect(column(read(`id\n="007"\n'008\n1009.0\n#010`), 'id')).toEqual(['007', '008', '1009', '010']);
  });

  test('namesakes without ids stay two students', () => {
    const reading = read('name|gpa\nWei Li|3\nWei Li|2');
    expect(column(reading, 'id')).toEqual(['Wei Li', 'Wei Li (row 3)']);
    expect(reading.warnings[0]).toContain('two students');
  });

  test('a bare list needs no header', () => {
    expect(column(read('Ada Byron\nBo Lind\nCy van Tran'), 'name')).toHaveLength(3);
    expect(column(read('Ada Byron|ada@x.edu\nBo Lind|bo@x.edu'), 'email')).toEqual(['ada@x.edu', 'bo@x.edu']);
  });
});

describe('rows that are not students', () => {
  test('titles, blanks, repeated headers, totals and footers', () => {
    const reading = read(`
      List of students||
      Course:|Physics|

      name|id|score
      Ada Byron|1|80
      ||
      name|id|score
      Bo Lind|2|60
      Average||70
      Printed on 5 May 2026||`);
    expect(column(reading, 'id')).toEqual(['1', '2']);
    expect(reading.warnings).toEqual([expect.stringContaining('row 9'), expect.stringContaining('row 10')]);
  });

  test('a title that could be a header', () => {
    expect(column(read('Students|\nName|Hobby\nAda Byron|Chess'), 'name')).toEqual(['Ada Byron']);
  });

  test('staff and those who left', () => {
    const reading = read('name|Role|Status\nAda Byron|Student|Active\nBo Lind|TA|Active\nCy Tran|Student|Dropped');
    expect(column(reading, 'name')).toEqual(['Ada Byron']);
    expect(reading.warnings).toHaveLength(2);
  });

  test('a separator that shifts the grade is refused', () => {
    expect(() => read('id|name|gpa\n1|Ada Byron|3|5')).toThrow('row 2 has more cells than the header');
  });

  test('prose is not a table', () => {
    expect(() => read('Dear all\nPlease find the list attached.\nThanks')).toThrow('is not a table of students');
  });

  test('a header alone has no students', () => {
    expect(() => read('id|name')).toThrow('no students were found');
  });
});

describe('exports', () => {
  test('Canvas', () => {
    const reading = read(`
      Student|ID|SIS User ID|SIS Login ID|Section|Partner review (31)|Essays Current Score|Current Score|Final Score|Current Grade|Nomination 1
      |||||Manual Posting|||||
      Points Possible|||||10.00|(read only)|(read only)|(read only)|(read only)|
      Byron, Ada|41|S01|ada|Lab A|EX|90|85.5|40|B|Bo Lind
      Lind, Bo|42|S02|bo|Lab B|9|||0||
      Student, Test|99||0f3a9c|Lab A||||||`);
    expect(reading.students).toMatchObject([
      {
        id: 'S01',
        grade: 85.5,
        section: 'Lab A',
        nominations: ['S02'],
        lmsIds: { canvas: '41', sis: 'S01', login: 'ada' },
      },
      { id: 'S02', grade: null },
    ]);
    expect(reading.students[0].attributes).toEqual({});
    expect(reading.warnings).toEqual([expect.stringContaining('test student')]);
  });

  test('Canvas without totals asks which assignment', () => {
    const { questions } = read('Student|ID|Section|Essay (1)|Quiz (2)\nByron, Ada|41|A|8|9');
    expect(questions).toMatchObject([{ role: 'grade', candidates: ['Essay (1)', 'Quiz (2)'] }]);
  });

  test('Moodle', () => {
    const reading = read(`
      First name|Last name|ID number|Email address|Quiz: One (Real)|Course total (Real)|Course total (Percentage)|Course total (Letter)|Last downloaded from this course
      Ada|Byron|S01|ada@x.edu|8|107.50|63.24 %|D|1797727742
      Bo|Lind||Bo@x.edu|-|-|-|-|1797727742`);
    expect(reading.students).toMatchObject([
      { id: 'S01', grade: 63.24 },
      { id: 'bo@x.edu', grade: null },
    ]);
  });

  test('Blackboard', () => {
    const reading = readRoster([
      {
        source: 'gc.csv',
        rows: [
          [
            'Last Name',
            'First Name',
            'Username',
            'Student ID',
            'Weighted Total [Total Pts: 100] |1234',
            'Total [Total Pts: 30] |1235',
          ],
          ['Byron', 'Ada', 'ada', '1', '80', '25'],
          ['Doe_PreviewUser', 'Jo', 'jdoe_previewuser', '', '', ''],
        ],
      },
    ]);
    expect(reading.students).toMatchObject([{ id: '1', grade: 80 }]);
  });

  test('Microsoft Forms: the ID numbers the answers, and the points are not grades', () => {
    const reading = read(`
      ID|Start time|Completion time|Email|Name|Total points|Name2|Who would you like to work with?
      4|1/9/26 9:00|1/9/26 9:01|anonymous|anonymous|1|Ada Byron|Bo Lind
      7|1/9/26 9:02|1/9/26 9:03|anonymous|anonymous|0|Bo Lind|nobody`);
    expect(reading.students).toMatchObject([
      { id: 'Ada Byron', email: null, grade: null, nominations: ['Bo Lind'] },
      { id: 'Bo Lind', nominations: [] },
    ]);
    expect(reading.warnings).toEqual([]);
  });
});

describe('questions and choices', () => {
  const twoScores = 'name|Midterm score|Final score\nAda Byron|70|90';

  test('two columns that could be the grade are asked about, and the answer settles it', () => {
    const asked = read(twoScores);
    expect(asked.questions).toMatchObject([
      { role: 'grade', source: 'class.csv', candidates: ['Midterm score', 'Final score'] },
    ]);
    expect(column(asked, 'grade')).toEqual([null]);

    for (const [headers, grade] of [
      [['final score'], 90],
      [['column B'], 70],
      [[], null],
    ]) {
      const answered = read(twoScores, { columns: [{ role: 'grade', source: 'class.csv', headers }] });
      expect(answered).toMatchObject({ questions: [], students: [{ grade }] });
    }
  });

  test('columns that say the same need no question', () => {
    const reading = read('name|Sex|Gender|Score|Grade\nAda Byron|F|Woman|91|A-');
    expect(reading).toMatchObject({ questions: [], students: [{ gender: 'woman', grade: 91 }] });
  });

  test('numbers under an unknown header are pointed out, and not taken', () => {
    const reading = read('name|PHY101\nAda Byron|71');
    expect(reading).toMatchObject({ students: [{ grade: null }], warnings: [expect.stringContaining('"PHY101"')] });
  });

  test('a repeated header can be picked', () => {
    const [question] = read('name|Score|Score\nAda Byron|1|2').questions;
    const columns = [{ role: 'grade', headers: [question.candidates[1]] }];
    expect(column(read('name|Score|Score\nAda Byron|1|2', { columns }), 'grade')).toEqual([2]);
  });

  test('headers in an unknown language are asked about', () => {
    const text = 'Nimi|Keskiarvo\nAino Aalto|4\nEero Elo|3';
    expect(read(text).questions).toMatchObject([{ role: 'name', candidates: ['Nimi', 'Keskiarvo'] }]);
    expect(column(read(text, { columns: [{ role: 'name', headers: ['Nimi'] }] }), 'name')).toEqual([
      'Aino Aalto',
      'Eero Elo',
    ]);
  });

  test('a choice of a column that is not there lists those that are', () => {
    expect(() => read(twoScores, { columns: [{ role: 'grade', headers: ['Exam'] }] })).toThrow(
      /no column "Exam".*"Final score"/,
    );
  });

  test('grades in two files are asked about, and either may win', () => {
    const tables = [table('id|name|GPA\n1|Ada Byron|3\n2|Bo Lind|2', 'a.csv'), table('id|Course total\n1|80', 'b.csv')];
    const [{ role, source, candidates }] = readRoster(tables).questions;
    expect(column(readRoster(tables, { columns: [{ role, source, headers: candidates }] }), 'grade')).toEqual([
      80,
      null,
    ]);
    expect(column(readRoster(tables, { columns: [{ role, source, headers: [] }] }), 'grade')).toEqual([3, 2]);
  });
});
