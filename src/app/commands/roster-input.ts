import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { readTables } from '../../../adapters/files/read.js';
import { FormteamsError, messageOf } from '../../errors.js';
import { fileLimits, tooLarge } from '../../roster/limits.js';
import { readRoster } from '../../roster/read.js';
import {
  type ColumnChoices,
  type ColumnQuestion,
  type Role,
  type RosterReading,
  roleLabels,
  roles,
} from '../../roster/reading.js';
import type { SourceFile, Table } from '../../roster/table.js';
import { listed, quoted, words } from '../../roster/text.js';

export type RosterFlags = Partial<Record<`${Role}Column`, string[]>> & { sheet?: string[]; encoding?: string };

const flagFor = (role: Role): string => `--${role.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}-column`;
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function columnOption(role: Role, description = roleLabels[role]): Option {
  const more = role === 'nominations' || role === 'avoid' ? ' (repeat it for several)' : '';
  return new Option(`${flagFor(role)} <header>`, description + more).argParser(collect);
}

export function addRosterOptions(command: Command): Command {
  const heading = 'Reading the files (a column is a header, "column C" or "none"):';
  const options = [
    ...roles.filter((role) => role !== 'team').map((role) => columnOption(role)),
    new Option('--sheet <name>', 'read only this sheet of a workbook (repeat it for several)').argParser(collect),
    new Option('--encoding <name>', 'of text files that are not Unicode, such as windows-1251'),
  ];
  for (const option of options) command.addOption(option.helpGroup(heading));
  return command;
}

/** Reads a file, or standard input for "-", and stops as soon as it is past the limit. */
export async function readSourceFile(path: string): Promise<SourceFile> {
  const name = path === '-' ? 'standard input' : basename(path);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > fileLimits.bytes) break;
    }
  } catch (error) {
    const problems: Record<string, string> = {
      ENOENT: 'does not exist. Check its name and folder.',
      EISDIR: 'is a folder. Name the files in it.',
      EACCES: 'may not be read by this user. Check its permissions.',
    };
    const problem = problems[(error as NodeJS.ErrnoException).code ?? ''] ?? `cannot be read: ${messageOf(error)}`;
    throw new FormteamsError('bad-input', `${path} ${problem}`, { cause: error });
  }
  if (size > fileLimits.bytes) throw tooLarge(name, 'bytes');
  return { name, bytes: Buffer.concat(chunks) };
}

function choicesIn(flags: RosterFlags): ColumnChoices {
  return roles.flatMap((role) => {
    const headers = flags[`${role}Column`];
    return headers ? [{ role, headers: headers.filter((header) => header !== 'none') }] : [];
  });
}

function onlySheets(tables: Table[], wanted: string[] = []): Table[] {
  const sheets = tables.flatMap(({ sheet }) => sheet ?? []);
  const absent = wanted.find((name) => !sheets.map(words).includes(words(name)));
  if (absent !== undefined) {
    const others = sheets.length > 0 ? `The sheets are ${listed(sheets.map(quoted))}.` : 'No file is a workbook.';
    throw new FormteamsError('bad-input', `There is no sheet ${quoted(absent)}. ${others}`);
  }
  const isWanted = ({ workbook, sheet = '' }: Table): boolean => !workbook || wanted.map(words).includes(words(sheet));
  return wanted.length === 0 ? tables : tables.filter(isWanted);
}

function asError({ role, message, candidates }: ColumnQuestion): string {
  return `${message} Pick the column with ${flagFor(role)}, as in ${flagFor(role)} ${quoted(candidates[0] ?? '')}.`;
}

/** Reads and joins the files. A doubt about a column is an error that names the flag which settles it. */
export async function loadRoster(
  paths: readonly string[],
  flags: RosterFlags,
  { withTeams = false }: { withTeams?: boolean } = {},
): Promise<RosterReading> {
  const tables: Table[] = [];
  for (const path of paths) tables.push(...(await readTables(await readSourceFile(path), flags)));
  const reading = readRoster(onlySheets(tables, flags.sheet), { columns: choicesIn(flags), withTeams });
  if (reading.questions.length > 0) throw new FormteamsError('bad-input', reading.questions.map(asError).join('\n'));
  return reading;
}
