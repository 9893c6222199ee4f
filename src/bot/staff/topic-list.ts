import { configureSet } from '../../course/team-sets/configure.js';
import { hasCode } from '../../errors.js';
import { defaultSettings } from '../../formation/settings.js';
import type { Topic } from '../../formation/types.js';
import type { SourceFile } from '../../roster/table.js';
import { isTopicTable, readTopicList } from '../../roster/topic-table.js';
import { list, type Part } from '../message.js';
import { topicListWords } from '../words/times-and-topics.js';
import { uploadWords } from '../words/upload.js';
import { onSetMeantOrNew, type StaffTurn } from './staff-turn.js';

/** More than the longest list of topics needs, so that a large roster is not read twice. */
const mostBytes = 100_000;
const header = ['topic', 'teams', 'min', 'max', 'required', 'sections'];

/** Splits at a mark that is not inside quotes. */
const partsOf = (text: string, marks: string): string[] =>
  text.split(new RegExp(`[${marks}](?=[^"]*(?:"[^"]*"[^"]*)*$)`));

/** As in "Rover, 2, 3, 5; Drone": a topic to each line or semicolon, with the columns of the table. Or only names. */
export function typedTopics(text: string, size = defaultSettings.size): Topic[] {
  const rows = partsOf(text.replace(/[“”]/g, '"'), ';\n')
    .map((row) => partsOf(row.replace(/^\s*(?:[-•*]|\d+[.)])\s/, ''), ','))
    .map((row) => row.map((cell) => cell.trim().replace(/^"(.*)"$/s, '$1')))
    .filter(([name = '']) => name.toLowerCase() !== 'topic');
  const [first = [], second] = rows;
  const areNames = !second && first.length > 2 && first.every((cell) => /\p{L}/u.test(cell));
  const table = areNames ? first.map((name) => [name]) : rows;
  return readTopicList([{ source: 'Your list', rows: [header, ...table] }], size).topics;
}

/** Makes a file the set's list of topics. Null, with nothing done, for a file that is not plainly one. */
export async function takeTopicFile(turn: StaffTurn, file: SourceFile): Promise<Part> {
  if (file.bytes.length > mostBytes) return null;
  // Whatever is wrong with the file is said when it is read as a roster.
  const tables = await turn.context.files.readTables(file).catch((error: unknown) => {
    if (hasCode(error, 'bad-input')) return [];
    throw error;
  });
  if (tables.length === 0 || !tables.every(isTopicTable)) return null;
  const { topics, warnings } = readTopicList(tables, (turn.set?.settings ?? defaultSettings).size);
  turn.set = await configureSet(turn.context, await onSetMeantOrNew(turn), { settings: { topics } });
  return [
    topicListWords.saved(turn.set.name, topics),
    list(topics.map(topicListWords.line), 10),
    warnings.length > 0 && [uploadWords.toCheck, list(warnings)],
  ];
}
