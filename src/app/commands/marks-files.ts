// The files that `marks` and `peers` both read and write.
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { FormteamsError } from '../../errors.js';
import type { MarksReport } from '../../marks/files.js';
import { type MarksFormat, marksFormats } from '../../marks/types.js';
import { checkOutput, saveFile } from './teams-output.js';

export interface ResultFlags {
  out?: string;
  format?: MarksFormat;
  assignment?: string;
}

export function refuse(message: string): never {
  throw new FormteamsError('bad-input', message);
}

export const addResultOptions = (command: Command): Command =>
  command
    .optionsGroup('Writing the results:')
    .option('--out <file>', 'write to an .xlsx, .csv or .json file')
    .addOption(new Option('--format <format>', 'canvas or moodle for a gradebook import').choices(marksFormats))
    .option('--assignment <name>', 'the name of the gradebook\'s column (default: "Team project")');

/** `inputs` are the files that must not be overwritten. */
export function checkResultFlags({ out, format }: ResultFlags, inputs: readonly (string | undefined)[]): void {
  const extension = format === 'xlsx' ? '.xlsx' : format && '.csv';
  if (extension && extname(out ?? '').toLowerCase() !== extension)
    refuse(`--format ${format} writes a ${extension} file. Name it, as in --out results${extension}.`);
  checkOutput(
    { out },
    inputs.flatMap((path) => path ?? []),
  );
}

/** Does nothing without `--out`. */
export async function writeResults(flags: ResultFlags, json: string, report: MarksReport): Promise<void> {
  const { out } = flags;
  if (out === undefined) return;
  const format = flags.format ?? (extname(out).slice(1).toLowerCase() as MarksFormat | 'json');
  if (format === 'json') return saveFile(out, `${json}\n`);
  const { exportReport } = await import('../../../adapters/files/marks.js');
  await saveFile(out, (await exportReport(format, report, flags)).bytes);
}
