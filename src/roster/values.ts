import { FormteamsError } from '../errors.js';
import type { Layout } from './columns.js';
import type { Links } from './enrol.js';
import type { Entry } from './entries.js';
import { genderReader } from './genders.js';
import { readGrades } from './grades.js';
import { cellsOf, filledCellsOf } from './grid.js';
import { mostly } from './meanings.js';
import { parseNumber } from './numbers.js';
import type { Role, RosterStudent } from './reading.js';
import { isMissing, listed, quoted, rowsNamed } from './text.js';

export interface JoinedTable {
  layout: Layout;
  links: Links;
}

interface Value {
  student: RosterStudent;
  entry: Entry;
  cell: string;
}

export function valuesIn({ links }: JoinedTable, column: number): Value[] {
  const values: Value[] = [];
  links.forEach((entries, student) => {
    for (const entry of entries) values.push({ student, entry, cell: entry.row.cells[column] ?? '' });
  });
  return values;
}

export function columnFor({ layout }: JoinedTable, role: Role): number | undefined {
  return layout.taken[role]?.[0];
}

/** The headers of the columns of numbers that were taken for nothing. */
function spareNumbers({ grid, taken }: Layout): string[] {
  const used = Object.values(taken).flat();
  const isNumeric = (column: number): boolean =>
    mostly(filledCellsOf(grid, column, 50), (cell) => parseNumber(cell) !== null);
  return grid.labels.filter((_, column) => !used.includes(column) && isNumeric(column));
}

function askAboutGrade({ layout }: JoinedTable, column: number, message: string): void {
  const { grid } = layout;
  const candidates = [grid.labels[column] ?? '', ...spareNumbers(layout)];
  layout.questions.push({ role: 'grade', source: grid.source, candidates, message });
  delete layout.taken.grade;
}

/** Grades from two different columns would be on two scales, so one kind of column has to win. */
export function settleGradeSource(tables: readonly JoinedTable[], warnings: string[]): void {
  const graded = tables.flatMap((table) => {
    const column = columnFor(table, 'grade');
    return column === undefined ? [] : [{ table, column, label: table.layout.grid.labels[column] ?? '' }];
  });
  const standing = ({ layout }: JoinedTable): number => (layout.chosen.has('grade') ? 2 : layout.isForm ? 0 : 1);
  const best = Math.max(...graded.map(({ table }) => standing(table)));
  if (best === 2) {
    for (const { layout } of tables) layout.questions = layout.questions.filter(({ role }) => role !== 'grade');
  }
  const [first, ...rivals] = graded.filter(({ table }) => standing(table) === best);
  if (!first) {
    for (const { layout } of tables.filter((table) => !table.layout.isForm && !table.layout.chosen.has('grade'))) {
      const spare = layout.questions.length > 0 ? [] : spareNumbers(layout).map(quoted);
      if (spare.length > 0)
        warnings.push(
          `${layout.grid.source}: no column is headed as a grade. If there is one, pick it. Numbers are in ${listed(spare, 5)}.`,
        );
    }
    return;
  }
  const used = `${quoted(first.label)} in ${first.table.layout.grid.source}`;
  for (const { table, label } of graded.filter((other) => standing(other.table) < best)) {
    warnings.push(`${table.layout.grid.source}: ${quoted(label)} was not used, as the grades come from ${used}.`);
    delete table.layout.taken.grade;
  }
  for (const { table, label } of best === 2 ? [] : rivals.filter((rival) => rival.label !== first.label)) {
    const { source } = table.layout.grid;
    const message = `${source}: ${quoted(label)} could be the grade, but so could ${used}.`;
    table.layout.questions.push({ role: 'grade', source, candidates: [label], message });
    delete table.layout.taken.grade;
  }
}

export function fillGrades(table: JoinedTable, warnings: string[]): void {
  const column = columnFor(table, 'grade');
  if (column === undefined) return;
  const { grid, chosen, isForm, hinted } = table.layout;
  const label = quoted(grid.labels[column] ?? '');
  const values = valuesIn(table, column);
  const { grades, unreadable, letters } = readGrades(values.map(({ cell }) => cell));
  const complaints = unreadable.map((i) => {
    const { entry, cell = '' } = values[i] ?? {};
    return `${grid.source}, row ${entry?.row.number}: ${quoted(cell)} in the column ${label} is not a ${letters ? 'letter grade' : 'number'}.`;
  });
  const [complaint] = complaints;
  if (complaint && chosen.has('grade') && grades.every((grade) => grade === null)) {
    throw new FormteamsError('bad-input', `${complaint} Nor is any other cell there. Pick another column.`);
  }
  if (complaint && !chosen.has('grade') && !isForm) {
    askAboutGrade(table, column, `${complaint} Correct it, or pick that column all the same to count it as no grade.`);
    return;
  }
  for (const text of complaints) warnings.push(`${text} It counts as no grade.`);
  if (hinted.includes(column))
    warnings.push(`${grid.source}: ${label} was taken for the grade, for want of a total or GPA.`);
  if (letters) warnings.push(`${grid.source}: the letters in ${label} were read as A = 4, A- = 3.7, down to F = 0.`);
  values.forEach(({ student }, i) => {
    student.grade = grades[i] ?? student.grade;
  });
}

export function fillGenders(table: JoinedTable, warnings: string[]): void {
  const column = columnFor(table, 'gender');
  if (column === undefined) return;
  const { grid } = table.layout;
  const read = genderReader(grid.headers[column] ?? '', cellsOf(grid, column));
  const unknown = new Map<string, number[]>();
  for (const { student, entry, cell } of valuesIn(table, column)) {
    if (isMissing(cell)) continue;
    const gender = read(cell);
    student.gender = gender ?? null;
    if (gender !== undefined) continue;
    if (!unknown.has(cell)) unknown.set(cell, []);
    unknown.get(cell)?.push(entry.row.number);
  }
  for (const [cell, rows] of unknown) {
    warnings.push(
      `${grid.source}, ${rowsNamed(rows)}: the gender ${quoted(cell)} counts as undisclosed. To have it count, write woman, man or nonbinary.`,
    );
  }
}

export function fillSections(table: JoinedTable): void {
  const column = columnFor(table, 'section');
  if (column === undefined) return;
  for (const { student, cell } of valuesIn(table, column)) if (!isMissing(cell)) student.section = cell;
}

/** Columns that were taken for nothing. A gradebook's marks for single assignments are not worth keeping. */
export function fillAttributes(table: JoinedTable): void {
  const { grid, taken, isGradebook } = table.layout;
  const used = Object.values(taken).flat();
  grid.labels.forEach((label, column) => {
    if (used.includes(column) || grid.headers[column] === '') return;
    if (isGradebook && (/^feedback|: /i.test(label) || readGrades(cellsOf(grid, column)).unreadable.length === 0))
      return;
    for (const { student, cell } of valuesIn(table, column)) if (cell !== '') student.attributes[label] = cell;
  });
}
