import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const cliPath = fileURLToPath(new URL('../../dist/src/app/cli.js', import.meta.url));

/** Runs the built command to its end. */
export const formteams = (args, options = {}) =>
  spawnSync(process.execPath, [cliPath, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });

/** An empty folder that is removed when the current test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'formteams-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
