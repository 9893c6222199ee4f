#!/usr/bin/env node
import { Command } from 'commander';
import { messageOf } from '../errors.js';

// Only the command that is asked for is loaded: the server's SDKs alone take over a second.
const commands: Record<string, () => Promise<{ register(program: Command): void }>> = {
  serve: () => import('./commands/serve.js'),
  form: () => import('./commands/form.js'),
  roster: () => import('./commands/roster.js'),
  match: () => import('./commands/match.js'),
  evaluate: () => import('./commands/evaluate.js'),
  marks: () => import('./commands/marks.js'),
  peers: () => import('./commands/peers.js'),
  manifest: () => import('./commands/manifest.js'),
  'sign-in': () => import('./commands/sign-in.js'),
  doctor: () => import('./commands/doctor.js'),
  backup: () => import('./commands/backup.js'),
  restore: () => import('./commands/restore.js'),
};

// A reader that stops early, as `| head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  const program = new Command('formteams')
    .description('Form fair student teams.')
    .showHelpAfterError('(add --help for usage)');
  const asked = Object.entries(commands).filter(([name]) => name === process.argv[2]);
  for (const [, load] of asked.length > 0 ? asked : Object.entries(commands)) (await load()).register(program);
  await program.parseAsync();
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
