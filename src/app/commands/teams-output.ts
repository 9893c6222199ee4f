import { existsSync, statSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, extname } from 'node:path';
import { type Command, Option } from 'commander';
import { FormteamsError, messageOf } from '../../errors.js';
import type { Formation, Problem } from '../../formation/types.js';
import { type ExportFormat, exportFormats } from '../../reports/formats.js';
import { teamsJson } from '../../reports/teams-json.js';

export { teamsJson };

export interface OutputFlags {
  out?: string;
  format?: ExportFormat;
  courseCode?: string;
}

/** The first of each is what that extension gets without --format. */
const formatsByExtension = new Map<string, (ExportFormat | 'json')[]>([
  ['.xlsx', ['staff', 'students']],
  ['.csv', ['csv', 'canvas', 'moodle']],
  ['.json', ['json']],
]);

export function addOutputOptions(command: Command): Command {
  const options = [
    new Option('--out <file>', 'write the teams to an .xlsx, .csv or .json file'),
    new Option('--format <format>', 'who or what that file is for (default: staff for .xlsx)').choices(exportFormats),
    new Option('--course-code <name>', "the course's short name in Moodle, for --format moodle"),
  ];
  for (const option of options) command.addOption(option.helpGroup('Writing the teams:'));
  return command;
}

function isSameFile(path: string, other: string): boolean {
  const [a, b] = [path, other].map((file) => statSync(file, { throwIfNoEntry: false }));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** Refuses what `writeTeams` would, before any work is done. `inputs` are the files that must not be overwritten. */
export function checkOutput({ out, format, courseCode }: OutputFlags, inputs: readonly string[] = []): void {
  function refuse(message: string): never {
    throw new FormteamsError('bad-input', message);
  }
  const fitting = [...formatsByExtension].find(([, formats]) => format && formats.includes(format))?.[0];
  if (out === undefined) {
    if (format) refuse(`--format needs a file to write. Add --out teams${fitting}.`);
    return;
  }
  const extension = extname(out).toLowerCase();
  if (!formatsByExtension.has(extension)) refuse(`${out}: the name must end in .xlsx, .csv or .json.`);
  if (format && fitting !== extension) refuse(`${out}: for --format ${format}, the name must end in ${fitting}.`);
  if (format === 'moodle' && !courseCode) refuse("--format moodle needs the course's short name. Add --course-code.");
  if (!existsSync(dirname(out))) refuse(`${out}: the folder ${dirname(out)} does not exist. Create it first.`);
  if (inputs.some((input) => isSameFile(input, out)))
    refuse(`${out} is one of the files to read. Give --out another name.`);
}

/** Replaces the file in one step, so that a failure leaves the old one whole. */
export async function saveFile(path: string, bytes: Uint8Array | string): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    await writeFile(draft, bytes, { mode: statSync(path, { throwIfNoEntry: false })?.mode });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    const cause = messageOf(error).replace(/^\w+: |, \w+ '.*$/g, '');
    const message = `${path} cannot be written: ${cause}. Close it if it is open, or pick another place.`;
    throw new FormteamsError('bad-input', message, { cause: error });
  }
}

/** Does nothing without `--out`. */
export async function writeTeams(flags: OutputFlags, problem: Problem, formation: Formation): Promise<void> {
  checkOutput(flags);
  const { out, courseCode } = flags;
  if (out === undefined) return;
  const format = flags.format ?? formatsByExtension.get(extname(out).toLowerCase())?.[0] ?? 'json';
  if (format === 'json') return saveFile(out, `${JSON.stringify(teamsJson(problem, formation), null, 2)}\n`);
  const { exportTeams } = await import('../../../adapters/files/export.js');
  const title = basename(out, extname(out));
  return saveFile(out, (await exportTeams(format, { title, problem, teams: formation.teams, courseCode })).bytes);
}
