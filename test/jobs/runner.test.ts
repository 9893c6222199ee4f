import { describe, expect, it, vi } from 'vitest';
import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { FormteamsError } from '../../src/errors.js';
import { jobs } from '../../src/jobs/job.js';
import { claim } from '../../src/jobs/leases.js';
import { createPace } from '../../src/jobs/pace.js';
import { forgetFinishedJobs } from '../../src/jobs/queue.js';
import { until } from '../support/server.js';
import { setUp } from './setup.js';

const unavailable = (retryAfterMs) => new FormteamsError('unavailable', 'Slack is down.', { retryAfterMs });

describe('a job', () => {
  it('runs once however often it is asked for, and then keeps no payload', async () => {
    const { add, after, ran, store } = setUp();
    expect(await add({ id: 'a' }, { id: 'a' })).toBe(1);
    await after(0);
    expect(await add({ id: 'a' })).toBe(0);
    await after(60_000);
    expect(ran).toEqual(['a']);
    expect(await jobs.get(store, 'step:a')).toMatchObject({ state: 'done', payload: null });
    expect(await forgetFinishedJobs(store, 6 * 86_400_000)).toBe(0);
    expect(await forgetFinishedJobs(store, 8 * 86_400_000)).toBe(1);
  });

  it('runs once when two runners share the store', async () => {
    const { add, ran, runner, newRunner } = setUp();
    const ids = Array.from({ length: 60 }, (_, i) => `job ${i}`);
    await add(...ids.map((id) => ({ id })));
    const both = [runner, newRunner()];
    for (const each of both) each.wake();
    await Promise.all(both.map((each) => each.idle()));
    expect(ran.sort()).toEqual(ids.sort());
  });

  it('ends at once when it is refused', async () => {
    const { add, after, ran, failures } = setUp(() => Promise.reject(new FormteamsError('refused', 'No such user.')));
    await add({ id: 'a' });
    await after(0);
    await after(3_600_000);
    expect([ran, failures]).toEqual([['a'], ['No such user.']]);
  });

  it('is retried with growing waits while a service is down, and then gives up', async () => {
    const { add, after, ran, failures } = setUp(() => Promise.reject(unavailable()));
    await add({ id: 'a' });
    const triesAfter = async (ms) => after(ms).then(() => ran.length);
    expect([
      await triesAfter(0),
      await triesAfter(499),
      await triesAfter(1),
      await triesAfter(999),
      await triesAfter(1),
    ]).toEqual([1, 1, 2, 2, 3]);
    for (let i = 0; i < 30; i++) await after(3_600_000);
    expect([ran.length, failures]).toEqual([20, ['Slack is down.']]);
  });

  it('keeps the words of an unexpected error out of logs and reasons', async () => {
    const { add, after, logged, failures } = setUp(() => Promise.reject(new TypeError('Ada Okafor has 3.9')));
    await add({ id: 'a' });
    for (let i = 0; i < 6; i++) await after(60_000);
    expect(failures).toHaveLength(1);
    expect(logged[0]).toMatchObject({ fault: 'TypeError' });
    expect(JSON.stringify([logged, failures])).not.toContain('Ada');
  });

  it('ends in time even when its failure cannot be recorded', async () => {
    const { add, after, ran, failures, queue } = setUp(() => Promise.reject(new FormteamsError('refused', 'No.')));
    failures.push = () => {
      throw new Error('disk full');
    };
    await add({ id: 'a' });
    for (let i = 0; i < 10; i++) await after(60_000);
    expect([ran.length, await queue.unfinished('main')]).toEqual([5, 0]);
  });

  it('is taken up again when the lease of a dead process ends', async () => {
    const { add, after, ran, store } = setUp();
    await add({ id: 'a' });
    await claim(store, 'step:a', 0, 30_000);
    await after(29_999);
    expect(ran).toEqual([]);
    await after(1);
    expect(ran).toEqual(['a']);
  });

  it('keeps its lease for as long as it runs', async () => {
    const finish = vi.fn();
    const { add, runner, clock, store, ran } = setUp(
      () => until(() => finish.mock.calls.length).then(() => undefined),
      { leaseMs: 30 },
    );
    await add({ id: 'a' });
    runner.wake();
    await until(() => ran.length);
    clock.time = 1000;
    await until(async () => (await jobs.get(store, 'step:a')).at === 1030);
    expect(await claim(store, 'step:a', clock.time, 30)).toBeNull();
    finish();
    await runner.stop();
    expect((await jobs.get(store, 'step:a')).state).toBe('done');
  });
});

describe('a queue', () => {
  it('waits out a throttle without using up tries, while other queues go on', async () => {
    let throttles = 30;
    const { add, after, ran, failures, queue } = setUp(({ id }) =>
      id === 'a' && throttles-- > 0 ? Promise.reject(unavailable(5000)) : undefined,
    );
    await add({ id: 'a' });
    await after(0);
    await add({ id: 'b' }, { id: 'reply', queue: 'other' });
    await after(4999);
    expect(ran).toEqual(['a', 'reply']);
    for (let i = 0; i < 31; i++) await after(5000);
    expect([failures, await queue.unfinished('main')]).toEqual([[], 0]);
  });

  it("runs a group's jobs in order, even behind a retry, and other groups meanwhile", async () => {
    const { add, after, ran } = setUp(({ id }, { attempt }) =>
      id === 'z first' && attempt === 1 ? Promise.reject(unavailable()) : undefined,
    );
    await add(
      { id: 'a second', group: 'ada', order: 2 },
      { id: 'z first', group: 'ada', order: 1 },
      { id: 'other', group: 'bo', order: 3 },
    );
    await after(0);
    expect(ran.toSorted()).toEqual(['other', 'z first']);
    await after(500);
    expect(ran.slice(2)).toEqual(['z first', 'a second']);
  });

  it('tries a store that fails once at each look, and loses nothing', async () => {
    const { add, after, ran, store, logged } = setUp();
    await add(...Array.from({ length: 20 }, (_, i) => ({ id: `job ${i}` })));
    const { replace } = store;
    store.replace = () => Promise.reject(unavailable());
    await after(0);
    expect([ran, logged.length]).toEqual([[], 1]);
    store.replace = replace;
    await after(200);
    expect(ran).toHaveLength(20);
  });

  it('leaves a kind that it does not know to a newer replica, without counting that as a crash', async () => {
    const { queue, after, store } = setUp();
    await queue.add([{ id: 'new', kind: 'newer', payload: {}, queue: 'main', group: 'new' }]);
    for (let i = 0; i < 10; i++) await after(30_000);
    expect(await jobs.get(store, 'new')).toMatchObject({ state: 'waiting', attempts: 0, at: 330_000 });
  });

  it('keeps order in a long group whose ids sort the other way', async () => {
    const { add, after, ran } = setUp();
    const ids = Array.from({ length: 80 }, (_, i) => String(999 - i));
    await add(...ids.map((id, order) => ({ id, group: 'ada', order })));
    await after(0);
    expect(ran).toEqual(ids);
  });
});

it('pacing spaces the calls of two processes', async () => {
  const store = openSqliteStore(':memory:');
  const waits = [];
  const [one, two] = [1, 2].map(() =>
    createPace(
      store,
      () => 10_000,
      async (ms) => void waits.push(ms),
    ),
  );
  await Promise.all([one('create', 3000), two('create', 3000), one('create', 3000), two('invite', 1200)]);
  expect(waits.sort()).toEqual([3000, 6000]);
});
