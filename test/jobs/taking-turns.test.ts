import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FormteamsError } from '../../src/errors.js';
import { jobs } from '../../src/jobs/job.js';
import { until } from '../support/server.js';
import { countCost } from '../support/store-cost.js';
import { setUp } from './setup.js';

const many = (name, length, more) =>
  Array.from({ length }, (_, i) => ({ id: `${name}${String(i).padStart(3, '0')}`, course: name, ...more }));
const initials = (ids) => ids.map((id) => id[0]).join('');
const throttle = () => Promise.reject(new FormteamsError('unavailable', 'Slow down.', { retryAfterMs: 5000 }));
const one = { rules: { atOnce: 1 } };

describe('courses', () => {
  it('take turns, however many jobs each has and whenever it added them', async () => {
    const { add, after, ran, clock } = setUp(undefined, one);
    for (const job of many('L', 200)) await add(job);
    clock.time += 5000;
    await add(...many('s', 3), ...many('t', 2));
    await after(0);
    expect(initials(ran.slice(0, 10))).toBe('LstLstLsLL');
    expect(ran).toHaveLength(205);
  });

  it('go next when they arrive, ahead of all those that have had a turn', async () => {
    const scene = setUp(async ({ id }) => {
      if (id !== 'B002') return;
      await scene.add({ id: 'new', course: 'new' });
      scene.runner.wake('main', [await jobs.get(scene.store, 'step:new')]);
    }, one);
    await scene.add(...[...'ABCDE'].flatMap((name) => many(name, 5)));
    await scene.after(0);
    expect(initials(scene.ran)).toBe('ABCDEABCDEABnCDEABCDEABCDE');
  });

  it('cannot fill a queue of long jobs', async () => {
    const long = {};
    long.promise = new Promise((resolve) => Object.assign(long, { resolve }));
    const rules = { atOnce: 3, perCourse: 2 };
    const { add, runner, ran } = setUp(({ course }) => (course === 'L' ? long.promise : undefined), { rules });
    await add(...many('L', 5));
    runner.wake();
    await until(() => ran.length === 2);
    await add(...many('s', 3));
    runner.wake();
    await until(() => ran.length === 5);
    expect(initials(ran)).toBe('LLsss');
    long.resolve();
    await runner.idle();
    expect(ran).toHaveLength(8);
  });
});

describe('a workspace', () => {
  it('that is slow or throttled holds up no other', async () => {
    let isThrottled = true;
    const { add, after, ran } = setUp(({ site }) => (site === 'a' && isThrottled ? throttle() : undefined), one);
    await add(...many('A', 50, { site: 'a' }), ...many('B', 3, { site: 'b' }));
    await after(0);
    await add(...many('C', 1, { site: 'b' }), ...many('D', 1, { site: 'a' }));
    await after(4999);
    expect(initials(ran)).toBe('ABBBC');
    isThrottled = false;
    await after(1);
    expect(ran).toHaveLength(5 + 51);
  });

  const conversations = { rules: { atOnce: 1, pauseAfterGroups: 3 } };

  it('is not paused by a few conversations that are throttled again and again', async () => {
    const { add, after, ran } = setUp(({ course }) => (course === 'F' ? throttle() : undefined), conversations);
    await add(...many('F', 2));
    for (let i = 0; i < 10; i++) await after(5000);
    await add({ id: 'polite' });
    await after(1);
    expect(ran.at(-1)).toBe('polite');
  });

  it('is paused once three conversations in a row are throttled', async () => {
    const { add, after, ran } = setUp(throttle, conversations);
    await add(...many('A', 50));
    await after(0);
    await after(4999);
    expect(ran).toHaveLength(3);
  });
});

describe("one sender's backlog", () => {
  const backlog = (length) => many('F', length).map((job, order) => ({ ...job, group: 'flooder', order }));

  it('is read a fixed number of times, however long it is', async () => {
    async function readsPerJob(length) {
      const { add, after, store } = setUp();
      await add(...backlog(length));
      const cost = countCost(store);
      await after(0);
      return cost.records / length;
    }
    expect(await readsPerJob(400)).toBeLessThanOrEqual(await readsPerJob(20));
    expect(await readsPerJob(400)).toBeLessThan(6);
  });

  it('keeps nobody else waiting', async () => {
    const { add, after, ran, clock } = setUp();
    await add(...backlog(200));
    clock.time++;
    await add({ id: 'other', course: 'F', group: 'other', order: 1000 });
    await after(0);
    expect(ran.indexOf('other')).toBe(1);
  });

  it('is not read again at each look while it waits', async () => {
    const { add, after, store } = setUp(throttle, one);
    await add(...many('A', 300));
    await after(2000);
    const cost = countCost(store, (name) => name === 'jobs');
    for (let look = 0; look < 20; look++) await after(200);
    expect(cost.records).toBe(0);
  });
});

it('finds a job that was stored with an old date while others wait', async () => {
  const { add, after, ran, clock } = setUp(({ site }) => (site === 'a' ? throttle() : undefined), one);
  await add(...many('A', 100, { site: 'a' }));
  await after(30_000);
  clock.time -= 10_000;
  await add({ id: 'late', site: 'b' });
  await after(10_000);
  await after(60_000);
  expect(ran).toContain('late');
});

it('two replicas run every job once, and those of a conversation one at a time and in order', async () => {
  const job = fc.record({ group: fc.constantFrom('a', 'b', 'c'), fails: fc.boolean(), replica: fc.nat(1) });
  const property = fc.asyncProperty(fc.array(job, { maxLength: 30 }), async (all) => {
    const inHand = new Set();
    const done = [];
    const scene = setUp(async ({ group, order, fails }, { attempt }) => {
      if (inHand.has(group)) done.push('two at once');
      inHand.add(group);
      await new Promise(setImmediate);
      inHand.delete(group);
      if (fails && attempt === 1) throw new FormteamsError('unavailable', 'Down.');
      done.push(`${group}${order}`);
    });
    const runners = [scene.runner, scene.newRunner()];
    for (const [order, { replica, ...rest }] of all.entries()) {
      await scene.add({ id: String(99 - order), order, ...rest });
      runners[replica].wake('main', [await jobs.get(scene.store, `step:${99 - order}`)]);
    }
    for (let look = 0; look < 100 && done.length < all.length; look++) {
      for (const runner of runners) runner.wake();
      await Promise.all(runners.map((runner) => runner.idle()));
      scene.clock.time += 500;
    }
    const byGroup = (names) => names.toSorted((a, b) => a[0].localeCompare(b[0]));
    expect(byGroup(done)).toEqual(byGroup(all.map(({ group }, order) => `${group}${order}`)));
  });
  await fc.assert(property, { seed: 20, numRuns: 60 });
});
