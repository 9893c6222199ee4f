import { FormteamsError } from '../errors.js';
import { topicFaults, topicOf } from '../formation/topics/topic.js';
import type { Topic } from '../formation/types.js';
import * as cellWords from './cell-vocabulary.js';
import { findHeaderRow, headerWords } from './header.js';
import { parseNumber } from './numbers.js';
import { mostly } from './shapes.js';
import type { Table } from './table.js';
import { cleanCell, isMissing, listed, quoted, words } from './text.js';
import { topicColumns } from './vocabulary.js';

type Field = keyof typeof topicColumns;

const columnOf = (headers: string[], field: Field): number =>
  headers.findIndex((header) => topicColumns[field].test(headerWords(header)));

function headerScore(cells: string[]): number {
  const fields = (Object.keys(topicColumns) as Field[]).filter((field) => columnOf(cells, field) >= 0);
  return fields.includes('name') ? fields.length : 0;
}

/** Whether a table can only be a list of topics: a roster too may have a name and a column of groups. */
export function isTopicTable({ rows }: Table): boolean {
  const headers = (rows[findHeaderRow(rows, headerScore)] ?? []).map(cleanCell);
  const isOfTopics = !/^(name|title|)$/.test(headerWords(headers[columnOf(headers, 'name')] ?? ''));
  const hasSizes = (['min', 'max', 'size'] as const).some((field) => columnOf(headers, field) >= 0);
  return isOfTopics && (hasSizes || headerScore(headers) === headers.filter(Boolean).length);
}

function refuse(message: string): never {
  throw new FormteamsError('bad-input', message);
}

export interface TopicList {
  topics: Topic[];
  /** What the instructor should check, such as a guessed encoding. */
  warnings: string[];
}

/** Reads the instructor's list of topics. Where it gives no sizes, they are within one of `size`. */
export function readTopicList(tables: readonly Table[], size: number): TopicList {
  const [found] = tables
    .map((table) => {
      const position = findHeaderRow(table.rows, headerScore);
      return { ...table, position, headers: (table.rows[position] ?? []).map(cleanCell) };
    })
    .sort((a, b) => headerScore(b.headers) - headerScore(a.headers));
  if (!found || found.position < 0) {
    const sources = listed(tables.map(({ source }) => source));
    refuse(
      `${sources} is not a table of topics. It needs the header "topic,teams,min,max", then a row for each topic.`,
    );
  }
  const { source, rows, position, headers } = found;
  const topics = rows.flatMap((written, i): Topic[] => {
    const cells = written.map(cleanCell);
    if (i <= position || cells.every((cell) => cell === '') || cells.join() === headers.join()) return [];
    const cell = (field: Field): string => cells[columnOf(headers, field)] ?? '';
    if (/^(totals?|sum)$/.test(words(cell('name')))) return [];
    const fault = (field: Field, what: string): never =>
      refuse(
        `${source}, row ${i + 1}: ${quoted(cell(field))} in the column ${quoted(headers[columnOf(headers, field)] ?? '')} ${what}.`,
      );
    const number = (field: Field): number | undefined => {
      if (isMissing(cell(field))) return undefined;
      const value = parseNumber(cell(field));
      return value !== null && Number.isInteger(value) ? value : fault(field, 'is not a whole number');
    };
    if (cells.slice(headers.length).some(Boolean)) {
      refuse(`${source}, row ${i + 1} has more cells than the header. Put quotes around a name that holds a comma.`);
    }
    const answer = words(cell('required'));
    const required = cellWords.yes.test(answer) || /^(1|required)$/.test(answer);
    if (!required && !isMissing(cell('required')) && !cellWords.no.test(answer) && !/^(0|optional)$/.test(answer)) {
      fault('required', 'is neither yes nor no');
    }
    const sections =
      isMissing(cell('sections')) || /^all$/i.test(cell('sections'))
        ? []
        : cell('sections')
            .split(/\s*[;,\n]\s*/)
            .filter(Boolean);
    const topic = topicOf(
      {
        name: cell('name').replace(/\s+/g, ' '),
        teams: number('teams'),
        min: number('min') ?? number('size'),
        max: number('max') ?? number('size'),
        ...(required && { required }),
        ...(sections.length > 0 && { sections }),
      },
      size,
    );
    const [wrong] = topicFaults([topic]);
    return wrong ? refuse(`${source}, row ${i + 1}: ${wrong}`) : [topic];
  });
  if (topics.length === 0) refuse(`${source} has a header, but no topics below it.`);
  const faults = topicFaults(topics);
  if (faults.length > 0) refuse(`${source}: ${faults.join('\n')}`);
  // A misnamed column of sizes would otherwise give way to the usual ones without a word.
  const used = (Object.keys(topicColumns) as Field[]).map((field) => columnOf(headers, field));
  const holdsNumbers = (column: number): boolean =>
    mostly(
      rows.slice(position + 1).flatMap((row) => cleanCell(row[column] ?? '') || []),
      (cell) => /^\d+(\s*\p{Pd}\s*\d+)?$/u.test(cell),
    );
  const unused = headers.filter(
    (header, column) => !used.includes(column) && !/^(id|no|nr|number|)$/.test(words(header)) && holdsNumbers(column),
  );
  const note = `${source}: the numbers under ${listed(unused.map(quoted))} were not used. To use a column, name it teams, min or max.`;
  return { topics, warnings: [...(found.notes ?? []), ...(unused.length > 0 ? [note] : [])] };
}
