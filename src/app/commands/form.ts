import type { Command } from 'commander';
import type { Formation, Problem } from '../../formation/types.js';
import { addFormOptions, type FormFlags } from './form-flags.js';
import { loadResult, problemFrom } from './form-problem.js';
import { describeOutcome, type Outcome } from './form-text.js';
import { addRosterOptions, loadRoster } from './roster-input.js';
import { addOutputOptions, checkOutput, teamsJson, writeTeams } from './teams-output.js';

/** Smaller classes are done before anyone would wonder. */
const progressFrom = 300;

export function register(program: Command): void {
  const command = program
    .command('form')
    .description('form teams from a roster')
    .argument('<files...>', 'roster, grades and nominations, as CSV, TSV or XLSX');
  addRosterOptions(addOutputOptions(addFormOptions(command))).action(run);
}

async function run(files: string[], flags: FormFlags): Promise<void> {
  checkOutput(flags, files);
  const basePath = flags.repair ?? flags.from;
  const base = basePath === undefined ? undefined : await loadResult(basePath);
  const { problem, warnings } = await problemFrom(await loadRoster(files, flags), flags, base);

  const outcome: Outcome =
    base && flags.repair !== undefined
      ? (await import('../../formation/repair.js')).repair(problem, base.teams)
      : await formWithProgress(problem);
  outcome.warnings.unshift(...warnings);
  if (flags.explain)
    outcome.explanations = (await import('../../formation/explain.js')).explainAll(problem, outcome.teams);
  await writeTeams(flags, problem, outcome);

  if (flags.json) {
    const { moves, explanations } = outcome;
    console.log(JSON.stringify({ ...teamsJson(problem, outcome), moves, explanations }, null, 2));
    return;
  }
  console.log(describeOutcome(problem, outcome, base?.names ?? new Map()));
  if (flags.out !== undefined) console.log(`\nWrote ${flags.out}.`);
}

async function formWithProgress(problem: Problem): Promise<Formation> {
  const { form } = await import('../../formation/form.js');
  if (!process.stderr.isTTY || problem.students.length < progressFrom) return form(problem);
  try {
    return form(problem, (share) => process.stderr.write(`\rForming teams: ${Math.floor(100 * share)}%`));
  } finally {
    process.stderr.write('\r\x1b[K');
  }
}
