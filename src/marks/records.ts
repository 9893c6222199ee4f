import { FormteamsError } from '../errors.js';
import { columnLetter, findHeaderRow } from '../roster/header.js';
import type { Table } from '../roster/table.js';
import { cleanCell, listed, quoted, words } from '../roster/text.js';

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
  /** The header of the key's column, as written. */
  header(key: Key): string;
  /** What is wrong with the table's shape. It matters only if the table is used. */
  problems: string[];
  rows: Row<Key>[];
}

const MOST_PROBLEMS_SHOWN = 10;

const titleOf = (header: string): string => words(header.replace(/\([^()]*\)/g, ''));

/** Of the columns that a key could mean, those that are as likely as each other. By default, those with the best header. */
export type Rivals<Key extends string> = (key: Key, columns: Column[], best: Column) => Column[];

export interface Column {
  position: number;
  header: string;
  title: string;
  cells(): string[];
}

export const sameTitle = (_: string, columns: Column[], best: Column): Column[] =>
  columns.filter(({ title }) => title === best.title);

/** A table's filled rows, with cells found by header. */
export function recordsOf<Key extends string>(
  { source, rows }: Table,
  headers: Headers<Key>,
  rivalsOf: Rivals<Key> = sameTitle,
): Records<Key> {
  const keys = Object.keys(headers) as Key[];
  const bestIn = (titles: readonly string[], key: Key): number =>
    titles.indexOf(headers[key].find((title) => titles.includes(title)) ?? '?');
  const headerAt = findHeaderRow(rows, (cells) => {
    const titles = cells.map(titleOf);
    return keys.filter((key) => bestIn(titles, key) >= 0).length;
  });
  const written = rows[headerAt]?.map(cleanCell) ?? [];
  const titles = written.map(titleOf);
  const all = written.map((header, position) => ({
    position,
    header,
    title: titleOf(header),
    cells: () => rows.slice(headerAt + 1).map((cells) => cleanCell(cells[position] ?? '')),
  }));

  const problems: string[] = [];
  const columns = new Map<Key, number>();
  for (const key of keys) {
    const best = all[bestIn(titles, key)];
    if (!best) continue;
    const [first = best, ...others] = rivalsOf(key, all, best);
    columns.set(key, first.position);
    const differing = others.filter((other) => other.cells().join('\n') !== first.cells().join('\n'));
    if (differing.length === 0) continue;
    const named = [first, ...differing].map((it) => `${quoted(it.header)} (column ${columnLetter(it.position)})`);
    problems.push(`${source}: ${listed(named)} could each be ${quoted(key)}. Remove or rename all but one.`);
  }

  const records = rows.slice(headerAt + 1).flatMap((cells, i) => {
    const number = headerAt + i + 2;
    const place = `${source}, row ${number}`;
    const cell = (key: Key): string => cleanCell(cells[columns.get(key) ?? -1] ?? '');
    if (keys.every((key) => cell(key) === '') || written.every((text, at) => text === cleanCell(cells[at] ?? '')))
      return [];
    const extra = cells.slice(written.length);
    if (extra.some((text) => text.trim() !== '') || (extra.length > 0 && isOddOneOut(cells))) {
      problems.push(`${place} has more cells than the header. Put quotes around a value that holds the separator.`);
    }
    return [{ place, number, cell }];
  });
  function isOddOneOut(cells: readonly string[]): boolean {
    const hasBlankEnd = cells[written.length - 1]?.trim() === '';
    return !hasBlankEnd && rows.slice(headerAt + 1, headerAt + 20).some((other) => other.length === written.length);
  }
  const header = (key: Key): string => written[columns.get(key) ?? -1] ?? '';
  return { source, has: (key) => columns.has(key), header, problems, rows: records };
}

/** The one sheet that has these columns. `what` names its rows. */
export function sheetWith<Key extends string>(
  sheets: readonly Records<Key>[],
  required: readonly Key[],
  what: string,
): Records<Key> {
  const lacking = (sheet: Records<Key> | undefined): Key[] => required.filter((key) => !sheet?.has(key));
  const [best, next] = sheets.toSorted(
    (a, b) => lacking(a).length - lacking(b).length || b.rows.length - a.rows.length,
  );
  const refusal = (message: string): FormteamsError => new FormteamsError('bad-input', message);
  if (!best || lacking(best).length > 0) {
    const source = best?.source ?? 'The file';
    throw refusal(`${source} has no column for ${listed(lacking(best))}. Use the header ${required.join(',')}.`);
  }
  if (best.rows.length === 0) throw refusal(`${best.source} has no ${what}. Give one in each row below the header.`);
  if (next && lacking(next).length === 0 && next.rows.length > 0)
    throw refusal(`${best.source} and ${next.source} both hold ${what}. Put them on one sheet, or remove one.`);
  return best;
}

/** Problems are reported together, so that a file need not be mended one cell at a time. */
export function refuseIfAny(problems: readonly string[]): void {
  if (problems.length === 0) return;
  const more = problems.length - MOST_PROBLEMS_SHOWN;
  const lines = [...problems.slice(0, MOST_PROBLEMS_SHOWN), ...(more > 0 ? [`And ${more} more.`] : [])];
  throw new FormteamsError('bad-input', lines.join('\n'));
}
