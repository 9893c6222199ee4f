import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { seededRandom } from '../../src/formation/random.js';
import { failures } from '../../src/jobs/failures.js';
import { jobs } from '../../src/jobs/job.js';
import { setUp } from './setup.js';

/**
 * Processes that follow each other on one store. Each job takes a few turns of the event loop. When `kills` says so,
 * the process dies: its jobs never end, and it starts no more.
 */
function mortalServer(kills) {
  let life = { isDead: false };
  const finished = [];
  const scene = setUp(
    async ({ id }, { attempt }) => {
      const mine = life;
      for (let turn = 0; turn < 10; turn++) {
        await nextTurn();
        if (turn === 5 && !mine.isDead && kills(id)) mine.die();
      }
      if (mine.isDead) await new Promise(() => {});
      finished.push(`${id} on try ${attempt}`);
    },
    { rules: { atOnce: 8 } },
  );
  async function runUntilQuiet() {
    let deaths = 0;
    while ((await scene.queue.unfinished('main')) > 0 && deaths < 200) {
      const runner = scene.newRunner();
      const death = new Promise((resolve) => {
        life = { die: () => resolve(Object.assign(life, { isDead: true }, void runner.stop())) };
      });
      runner.wake();
      if (await Promise.race([death, runner.idle()])) deaths++;
      for (let turn = 0; turn < 20; turn++) await nextTurn();
      scene.clock.time += 30_000;
    }
    return deaths;
  }
  return { ...scene, finished, runUntilQuiet };
}

it('gives up a job that kills the process, and none of those that ran beside it', async () => {
  const server = mortalServer((id) => id === 'deadly');
  const others = ['a', 'b', 'x', 'y', 'z'];
  await server.add({ id: 'deadly' }, ...others.map((id) => ({ id })));
  expect(await server.runUntilQuiet()).toBe(6);
  expect(server.finished.toSorted()).toEqual(others.map((id) => `${id} on try 2`));
  expect(server.failures).toEqual([expect.stringContaining('The server stopped each time')]);
  expect(await failures.find(server.store, {})).toMatchObject([{ jobId: 'step:deadly' }]);
});

it('ends a job whose report of failure kills the process too', async () => {
  const { add, after, store, failures: reported } = setUp();
  await add({ id: 'a' });
  await jobs.update(store, 'step:a', (job) => ({ ...job, state: 'running', attempts: 1, crashes: 6 }));
  await after(1);
  expect([reported, (await jobs.get(store, 'step:a')).state]).toEqual([[], 'failed']);
});

it('gives up nothing over 100 random kills', async () => {
  const random = seededRandom(3);
  let left = 100;
  const server = mortalServer(() => random() < 0.15 && left-- > 0);
  await server.add(...Array.from({ length: 700 }, (_, i) => ({ id: `job ${i}` })));
  expect(await server.runUntilQuiet()).toBe(100);
  expect([server.failures, new Set(server.finished).size]).toEqual([[], 700]);
});
