import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cliPath } from './cli.js';

const guard = new URL('./loopback-guard.mjs', import.meta.url);

/** Polls until `probe` gives something truthy, and returns that. */
export async function until(probe, what = String(probe), timeoutMs = 50_000) {
  const end = Date.now() + timeoutMs;
  for (;;) {
    const found = await probe();
    if (found) return found;
    if (Date.now() > end) throw new Error(`Gave up waiting for ${what}`);
    await sleep(20);
  }
}

/** For a server that must keep its address across restarts. */
export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Runs the built `formteams serve` with these settings and no others. Without FORMTEAMS_DATA it gets a folder of its own. */
export async function startServer(settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'formteams-'));
  const env = {
    PATH: process.env.PATH,
    NODE_OPTIONS: `--import ${guard.href}`,
    PORT: '0',
    FORMTEAMS_DATA: folder,
    FORMTEAMS_TIME_ZONE: 'UTC',
    ...settings,
  };
  const child = spawn(process.execPath, [cliPath, 'serve'], { env, cwd: folder });
  const exited = once(child, 'close');
  let printed = '';
  let logs = '';
  child.stdout.on('data', (data) => {
    printed += data;
  });
  child.stderr.on('data', (data) => {
    logs += data;
  });

  /** Leaves its data for the next server. */
  async function kill(signal = 'SIGKILL') {
    child.kill(signal);
    return (await exited)[0];
  }

  async function stop(signal = 'SIGTERM') {
    const status = await kill(signal);
    rmSync(folder, { recursive: true, force: true });
    return status;
  }

  const [, port, signInUrl] = await until(() => {
    if (child.exitCode !== null) throw new Error(`The server did not start:\n${logs}`);
    return printed.match(/\(port (\d+)\)[\s\S]*?(http\S+#sign-in=\S+)\n/);
  }, 'the server to start').catch(async (error) => {
    await stop('SIGKILL');
    throw error;
  });
  return {
    url: `http://127.0.0.1:${port}`,
    signInUrl,
    pid: child.pid,
    env,
    dataFolder: env.FORMTEAMS_DATA,
    logs: () => logs,
    kill,
    stop,
  };
}
