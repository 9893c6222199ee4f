import { FormteamsError } from '../errors.js';
import { findHeaderRow } from '../roster/header.js';
import type { Table } from '../roster/table.js';
import { cleanCell, words } from '../roster/text.js';

/** The headers that each column may have, best first, in the form that `words` gives. */
export type Headers<Key extends string> = Record<Key, readonly string[]>;

export interface Row<Key extends string> {
  /** The file, sheet and row, as a message names them. */
  place: string;
  number: number;
  /** Empty where the table has no such column. */
  cell(key: Key): string;
}

export interface Records<Key extends string> {
  source: string;
  has(key: Key): boolean;
  rows: Row<Key>[];
}

const MOST_PROBLEMS_SHOWN = 10;

/** A table's filled rows, with cells found by header. */
export function recordsOf<Key extends string>({ source, rows }: Table, headers: Headers<Key>): Records<Key> {
  const keys = Object.keys(headers) as Key[];
  const columnsIn = (cells: readonly string[]): Map<Key, number> => {
    const titles = cells.map((cell) => words(cell.replace(/\([^()]*\)/g, '')));
    const columnOf = (key: Key): number => titles.indexOf(headers[key].find((title) => titles.includes(title)) ?? '?');
    return new Map(keys.filter((key) => columnOf(key) >= 0).map((key) => [key, columnOf(key)]));
  };
  const headerAt = findHeaderRow(rows, (cells) => columnsIn(cells).size);
  const columns = columnsIn(rows[headerAt] ?? []);
  const records = rows.map((cells, i) => ({
    place: `${source}, row ${i + 1}`,
    number: i + 1,
    cell: (key: Key): string => cleanCell(cells[columns.get(key) ?? -1] ?? ''),
  }));
  return {
    source,
    has: (key) => columns.has(key),
    rows: records.slice(headerAt + 1).filter((row) => keys.some((key) => row.cell(key) !== '')),
  };
}

/** Problems are reported together, so that a file need not be mended one cell at a time. */
export function refuseIfAny(problems: readonly string[]): void {
  if (problems.length === 0) return;
  const more = problems.length - MOST_PROBLEMS_SHOWN;
  const lines = [...problems.slice(0, MOST_PROBLEMS_SHOWN), ...(more > 0 ? [`And ${more} more.`] : [])];
  throw new FormteamsError('bad-input', lines.join('\n'));
}
