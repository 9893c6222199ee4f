import { type Command, Option } from 'commander';
import { addResultOptions } from './marks-files.js';
import type { MarksFlags } from './marks-run.js';
import { encodingOption } from './roster-input.js';

export function register(program: Command): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const blank = new Option('--blank', 'write an empty marking workbook for the teams in <file> to --out');
  const command = program
    .command('marks')
    .description("work out marks and contributions by the paper's scheme")
    .argument('<file>', 'a marking workbook or marks table; with --blank, a teams table or `form --json` output')
    .addOption(blank.conflicts(['edits', 'deadline', 'teams', 'format', 'json']))
    .option('--weights <list>', 'such as section=0.4,review=0.1; all five must sum to 1')
    .option('--roster <file>', 'a class list, for the names, emails and LMS ids that <file> lacks')
    .option('--teams <file>', 'the teams as they are now, to find who has moved since <file> was made')
    .addOption(encodingOption())
    .option('--json', 'print JSON')
    .optionsGroup('Contribution:')
    .option('--edits <path...>', 'tables with the header id,words,time, or git repositories')
    .option('--deadline <time>', 'such as "2027-01-15 17:00"; words added in its last 48 hours count half')
    .option('--time-zone <name>', "for times that give no offset (default: this computer's)")
    .option('--include <pattern>', "a repository's files that count, such as '*.py' (default: prose)", collect);
  addResultOptions(command).action(async (file: string, flags: MarksFlags) =>
    (await import('./marks-run.js')).runMarks(file, flags),
  );
}
