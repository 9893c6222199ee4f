import { spawnSync } from 'node:child_process';
import { expect, it, vi } from 'vitest';
import { guarded } from './loopback-guard.mjs';

// The guard is tried around a stand-in for `connect`, so even a broken guard opens no socket.
async function tryToConnect(...args) {
  const connect = vi.fn();
  const socket = { destroy: vi.fn() };
  guarded(connect).apply(socket, args);
  await new Promise(process.nextTick);
  return { connected: connect.mock.calls.length === 1, error: socket.destroy.mock.calls[0]?.[0].message };
}

it.each([[{ host: '127.0.0.1', port: 1 }], [{ port: 1 }], [1, 'localhost'], [[{ host: '::1', port: 1 }]]])(
  'lets %j through',
  async (...args) => {
    expect(await tryToConnect(...args)).toEqual({ connected: true, error: undefined });
  },
);

it.each([[{ host: 'vendor.invalid', port: 443 }], [443, 'vendor.invalid'], [[{ host: '127.0.0.1.invalid', port: 1 }]]])(
  'refuses %j',
  async (...args) => {
    expect(await tryToConnect(...args)).toEqual({
      connected: false,
      error: expect.stringContaining('only connect to loopback'),
    });
  },
);

it('is in force here and in child processes', () => {
  const probe = "require('node:net').Socket.prototype[Symbol.for('formteams.loopback-guard')]";
  expect(require('node:net').Socket.prototype[Symbol.for('formteams.loopback-guard')]).toBe(true);
  expect(spawnSync(process.execPath, ['-p', probe], { encoding: 'utf8' }).stdout).toBe('true\n');
});
