import type { Gender, Student } from '../formation/types.js';
import { type RosterReading, roleLabels, roles, type TableColumns } from '../roster/reading.js';
import { counted, listed, quoted } from '../roster/text.js';
import { printable, textTable } from './text-table.js';

const studentsShown = 10;

function columnLines({ source, headers, taken }: TableColumns): string[] {
  const rows = roles.flatMap((role) => (taken[role] ? [[roleLabels[role], listed(taken[role].map(quoted))]] : []));
  const others = headers.filter((header) => !Object.values(taken).flat().includes(header));
  if (others.length > 0) rows.push(['other columns', listed(others.map(quoted), 5)]);
  return [printable(source), ...textTable(rows, '  '), ''];
}

function summary({ students, avoid }: RosterReading): string[][] {
  const grades = students.flatMap(({ grade }) => grade ?? []).sort((a, b) => a - b);
  const count = (gender: Gender | null): number => students.filter((student) => student.gender === gender).length;
  const nominators = students.filter(({ nominations }) => nominations.length > 0);
  const nominations = nominators.flatMap((student) => student.nominations);
  const genders = [counted(count('woman'), 'woman', 'women'), counted(count('man'), 'man', 'men')];
  return [
    ['Students', String(students.length)],
    ['Grades', grades.length > 0 ? `${grades.length}, from ${grades[0]} to ${grades.at(-1)}` : 'none'],
    ['Genders', [...genders, `${count('nonbinary')} nonbinary`, `${count(null)} undisclosed`].join(', ')],
    ['Nominations', `${nominations.length}, by ${counted(nominators.length, 'student')}`],
    ...(avoid.length > 0 ? [['Wishes to avoid', String(avoid.length)]] : []),
  ];
}

function studentLines(students: readonly Student[]): string[] {
  const names = new Map(students.map(({ id, name }) => [id, name]));
  const rows = students
    .slice(0, studentsShown)
    .map(({ id, name, gender, grade, nominations }) => [
      id,
      name,
      gender ?? '',
      String(grade ?? ''),
      nominations.map((nominee) => names.get(nominee)).join(', '),
    ]);
  const rest = students.length - rows.length;
  const more = rest > 0 ? [`and ${rest} more (--json lists all)`] : [];
  return [...textTable([['Id', 'Name', 'Gender', 'Grade', 'Nominations'], ...rows]), ...more];
}

export function warningLines(warnings: readonly string[]): string[] {
  return warnings.length > 0 ? ['', 'To check:', ...warnings.map((warning) => `  ${printable(warning)}`)] : [];
}

/** Which column was taken for what, what came of it, and what to check. */
export function describeReading(reading: RosterReading): string {
  return [
    ...reading.columns.flatMap(columnLines),
    ...studentLines(reading.students),
    '',
    ...textTable(summary(reading)),
    ...warningLines(reading.warnings),
  ].join('\n');
}
