import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { wakeHeldJobs } from '../../src/jobs/held.js';
import { defineJob } from '../../src/jobs/job.js';
import { createQueue } from '../../src/jobs/queue.js';
import { createRunner } from '../../src/jobs/runner.js';

const step = defineJob('step', ({ id, queue = 'main', group = id, order }) => ({ id, queue, group, order }));

export function setUp(run, { leaseMs = 30_000, rules = { atOnce: 4 } } = {}) {
  const store = openSqliteStore(':memory:');
  const clock = { time: 0 };
  const logged = [];
  const note = (fields) => logged.push(fields);
  const context = { store, now: () => clock.time, log: { info: note, warn: note, error: note } };
  const failures = [];
  const ran = [];
  const handler = step.handledBy({
    async run(context, payload, attempt) {
      ran.push(payload.id);
      return run?.(payload, attempt, context);
    },
    failed: async (_context, _payload, reason) => void failures.push(reason),
  });
  const locate = async (_context, requests) =>
    requests.map(({ payload: { course = null, site = '' } }) => ({ courseId: course, site }));
  const concurrency = { main: rules, other: { atOnce: 1 } };
  const newRunner = () => createRunner({ context, handlers: [handler], concurrency, leaseMs, locate });
  const runner = newRunner();
  const queue = createQueue(store, context.now, () => {});
  const add = (...payloads) => queue.add(payloads.map(step.request));
  async function after(ms) {
    clock.time += ms;
    do {
      runner.wake();
      await runner.idle();
    } while (await wakeHeldJobs(store, clock.time));
  }
  return { store, clock, logged, failures, ran, runner, newRunner, queue, add, after };
}
