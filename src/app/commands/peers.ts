import type { Command } from 'commander';
import { addResultOptions } from './marks-files.js';
import type { PeersFlags } from './peers-run.js';
import { encodingOption } from './roster-input.js';

export function register(program: Command): void {
  const command = program
    .command('peers')
    .description("work out WebPA's factors, flags and marks from peer ratings")
    .argument('<file>', 'a table with the header team,rater,ratee,score, and optionally criterion')
    .option('--self-ratings', 'count self-ratings (default: in each team that has any)')
    .option('--no-self-ratings', 'leave them out')
    .option('--roster <file>', 'a class list, for names, emails, LMS ids and who nominated whom')
    .addOption(encodingOption())
    .option('--json', 'print JSON')
    .optionsGroup('Marks:')
    .option('--team-marks <file>', 'a table with the header team,mark, out of 100')
    .option('--weight <part>', 'how much of the team mark follows the factor (default: 50%)')
    .option('--min-factor <number>', 'the lowest factor that counts, such as 0.7')
    .option('--max-factor <number>', 'the highest, such as 1.1')
    .option('--penalty <part>', 'how much of their mark a student loses for not answering, such as 10%');
  addResultOptions(command).action(async (file: string, flags: PeersFlags) =>
    (await import('./peers-run.js')).runPeers(file, flags),
  );
}
