import type { Command } from 'commander';
import { messageOf } from '../../errors.js';
import type { Check } from '../../ports/integration.js';

async function doctor(options: { json?: boolean }): Promise<void> {
  const { withApp } = await import('../with-app.js');
  const checks = await withApp(async ({ integrations }, config) => {
    const found: Check[] = [
      {
        name: 'Store',
        ok: true,
        detail: config.mongoUri ? 'MongoDB answers.' : `SQLite in ${config.dataFolder} opens.`,
      },
    ];
    for (const integration of integrations) {
      found.push(
        ...(await integration
          .check()
          .catch((error: unknown) => [{ name: 'A connection', ok: false, detail: messageOf(error) }])),
      );
    }
    return found;
  });
  const failed = checks.filter((check) => !check.ok).length;
  const lines = checks.map(({ name, ok, detail }) => `${ok ? 'ok ' : 'FIX'}  ${name}: ${detail}`);
  console.log(
    options.json
      ? JSON.stringify({ checks })
      : [...lines, '', failed === 0 ? 'Nothing to fix.' : `${failed} to fix.`].join('\n'),
  );
  if (failed > 0) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('doctor')
    .description('check each configured connection, and say what to fix')
    .option('--json', 'print JSON')
    .action(doctor);
}
