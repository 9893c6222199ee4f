import { columnLetter, findHeaderRow, meaningOf, rosterHeaderScore } from './header.js';
import type { ColumnChoices } from './reading.js';
import type { Table } from './table.js';
import { cleanCell, isEmail, isMissing, words } from './text.js';

export interface Row {
  /** As a spreadsheet shows it. */
  number: number;
  cells: string[];
}

/** A table below its header, with clean cells and without blank rows. */
export interface Grid {
  source: string;
  /** As written, and blank if the table has no header. */
  headers: string[];
  /** The headers, made unique and never blank. */
  labels: string[];
  rows: Row[];
}

export function cellsOf(grid: Grid, column: number): string[] {
  return grid.rows.map((row) => row.cells[column] ?? '');
}

export function filledCellsOf(grid: Grid, column: number, most = Infinity): string[] {
  const filled: string[] = [];
  for (const { cells } of grid.rows) {
    const cell = cells[column] ?? '';
    if (!isMissing(cell) && filled.push(cell) >= most) break;
  }
  return filled;
}

/** The column that a choice names: by its header, loosely if that is unambiguous, or as "column C". */
export function columnNamed(grid: Grid, name: string): number {
  const exact = grid.labels.indexOf(name);
  if (exact >= 0) return exact;
  const loose = grid.labels.flatMap((label, column) => (words(label) === words(name) ? [column] : []));
  if (loose.length === 1) return loose[0] ?? -1;
  return grid.labels.findIndex((_, column) => words(name) === words(`column ${columnLetter(column)}`));
}

export function looksLikeName(cell: string): boolean {
  return /^(\p{sc=Han}{2,4}|\p{Lu}[\p{L}'’.-]*,?( [\p{L}'’.-]+){0,3} \p{Lu}[\p{L}'’-]*)$/u.test(cell);
}

function labelsFor(headers: readonly string[]): string[] {
  const seen = new Set<string>();
  return headers.map((header, column) => {
    const line = header.replace(/\s+/g, ' ');
    const place = `column ${columnLetter(column)}`;
    const label = line === '' ? place : seen.has(line) ? `${line} (${place})` : line;
    seen.add(line);
    return label;
  });
}

/** Without a header that is known: -1 for a bare list of people, the likeliest row for a table, or else null. */
function unknownHeaderRow(rows: readonly string[][]): number | null {
  const filled = rows.map((row) => row.map(cleanCell).filter(Boolean)).filter((row) => row.length > 0);
  const [first = []] = filled;
  const isPerson = (row: string[]): boolean => row.some((cell) => isEmail(cell) || looksLikeName(cell));
  if (filled.length < 2) return null;
  const bareList = first.some(isEmail) || filled.every((row) => row.length === 1);
  if (bareList) return isPerson(first) && filled.filter(isPerson).length >= 0.8 * filled.length ? -1 : null;
  const width = filled.map((row) => row.length).sort((a, b) => a - b)[Math.floor(filled.length / 2)] ?? 0;
  const sameLength = rows.filter((row) => row.length === rows.findLast((last) => last.length > 1)?.length);
  if (width < 2 || sameLength.length < Math.max(2, 0.8 * filled.length)) return null;
  const position = findHeaderRow(rows, (cells) => Number(cells.filter(Boolean).length >= width));
  const isData = rows[position]?.some((cell) => /^[\d.,]+$/.test(cell.trim()));
  return isData ? -1 : position;
}

/** Null when the table has nothing that could be a header or a list of people. */
export function gridOf(table: Table, choices: ColumnChoices): Grid | null {
  const chosen = new Set(choices.flatMap((choice) => choice.headers.map(words)));
  function score(cells: string[]): number {
    const filled = cells.filter(Boolean);
    const recognised = rosterHeaderScore(cells) + filled.filter((cell) => chosen.has(words(cell))).length;
    // A title such as "Students" could be a header too, but it stands alone.
    return recognised > 0 && filled.length > 1 ? recognised + 0.5 : recognised;
  }
  const known = findHeaderRow(table.rows, score);
  const position = known >= 0 ? known : unknownHeaderRow(table.rows.slice(0, 200));
  if (position === null) return null;

  const written = table.rows[position]?.map(cleanCell);
  const isRepeatedHeader = (cells: string[]): boolean =>
    written?.every((header, column) => header === (cells[column] ?? '')) ?? false;
  const rows = table.rows
    .map((cells, i) => ({ number: i + 1, cells: cells.map(cleanCell) }))
    .filter(({ number, cells }) => number > position + 1 && cells.some(Boolean) && !isRepeatedHeader(cells));
  const headers = written ?? Array.from({ length: rows[0]?.cells.length ?? 0 }, () => '');
  // In a header of two rows, "Gender" may stand in the upper one only, merged over both.
  const above = table.rows[position - 1]?.map(cleanCell) ?? [];
  const completed = headers.map((header, column) => {
    const upper = above[column] ?? '';
    return header === '' && above.filter(Boolean).length > 1 && meaningOf(upper) ? upper : header;
  });
  return { source: table.source, headers: completed, labels: labelsFor(completed), rows };
}
