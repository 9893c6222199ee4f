import { defineConfig } from 'vitest/config';

const guard = new URL('./test/support/loopback-guard.mjs', import.meta.url);

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['./test/support/loopback-guard.mjs'],
    // Servers and commands that a test starts inherit the guard.
    env: { NODE_OPTIONS: `--import ${guard.href}` },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
  },
});
