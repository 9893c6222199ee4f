import { describe, expect, it } from 'vitest';
import { CredentialsRefused, FormteamsError } from '../../src/errors.js';
import { forgetConnection, forgetUnusedConnections, overConnection } from '../../src/jobs/connections.js';
import { connectionReports, retryConnections } from '../../src/jobs/held.js';
import { setUp } from './setup.js';

/** A job's id starts with the letter of its workspace. Workspace "a" starts with a bad token. */
function twoWorkspaces() {
  const bad = new Set(['a']);
  const sent = [];
  const scene = setUp(({ id }, { attempt }, context) =>
    overConnection(context, { id: `slack:${id[0]}`, name: id[0] }, async () => {
      if (bad.has(id[0])) throw new CredentialsRefused('Set a new token.');
      sent.push(`${id} on try ${attempt}`);
    }),
  );
  return { ...scene, bad, sent, report: async () => (await connectionReports(scene.store))[0] };
}

describe('refused credentials', () => {
  it('keep jobs for days without using up their tries, and hold up no other workspace', async () => {
    const { add, after, bad, sent, failures, report } = twoWorkspaces();
    await add({ id: 'a1' }, { id: 'b1' });
    for (let hour = 0; hour < 72; hour++) await after(3_600_000);
    expect([sent, failures]).toEqual([['b1 on try 1'], []]);
    expect(await report()).toMatchObject({ heldJobs: 1, refusal: { since: 3_600_000, reason: 'Set a new token.' } });
    bad.clear();
    await after(300_000);
    expect(sent).toEqual(['b1 on try 1', 'a1 on try 1']);
    expect(await report()).toMatchObject({ heldJobs: 0, refusal: null, retryAt: null });
  });

  it('are tried by one job at a time, and logged once each way', async () => {
    const { add, after, bad, ran, sent, logged } = twoWorkspaces();
    await add(...Array.from({ length: 600 }, (_, i) => ({ id: `a${i}` })));
    await after(0);
    for (let i = 0; i < 300; i++) await after(10_000);
    expect(ran.length - 600).toBeGreaterThan(10);
    expect(ran.length - 600).toBeLessThan(30);
    bad.clear();
    await after(300_000);
    expect(sent).toHaveLength(600);
    expect(logged).toEqual([{ connection: 'slack:a', reason: 'Set a new token.' }, { connection: 'slack:a' }]);
  });

  it('are tried at once after a restart, and a conversation keeps its order', async () => {
    const { add, after, bad, sent, store, clock } = twoWorkspaces();
    for (const [order, id] of ['a3', 'a2', 'a1'].entries()) {
      await add({ id, group: 'ada', order });
      await after(20_000);
    }
    bad.clear();
    await retryConnections(store, clock.time);
    await after(0);
    expect(sent).toEqual(['a3 on try 1', 'a2 on try 1', 'a1 on try 1']);
  });

  it('release their jobs as soon as any call works', async () => {
    const { add, after, bad, sent } = twoWorkspaces();
    await add({ id: 'a1' });
    await after(0);
    bad.clear();
    await add({ id: 'a2' });
    await after(0);
    expect(sent).toEqual(['a2 on try 1', 'a1 on try 1']);
  });

  it('strand no job when they are removed, and are forgotten after a month of disuse', async () => {
    const { add, after, bad, sent, store, clock } = twoWorkspaces();
    await add({ id: 'a1' });
    await after(0);
    await forgetConnection(store, 'slack:a');
    bad.clear();
    await after(3_600_000);
    expect(sent).toHaveLength(1);
    await forgetUnusedConnections(store, clock.time + 29 * 86_400_000);
    expect(await connectionReports(store)).toHaveLength(1);
    await forgetUnusedConnections(store, clock.time + 31 * 86_400_000);
    expect(await connectionReports(store)).toEqual([]);
  });
});

it('a connection is silent from its first unanswered call until one works, and throttling is an answer', async () => {
  const { store, clock } = setUp();
  const watcher = { store, now: () => clock.time, log: console };
  async function silenceAfter(error) {
    clock.time += 1000;
    const call = () => (error ? Promise.reject(error) : Promise.resolve());
    await overConnection(watcher, { id: 'slack:a', name: 'a' }, call).catch(() => {});
    return (await connectionReports(store))[0].silentSince;
  }
  const [throttled, down] = [5000, undefined].map(
    (retryAfterMs) => new FormteamsError('unavailable', '', { retryAfterMs }),
  );
  const seen = [];
  for (const error of [null, throttled, down, down, null]) seen.push(await silenceAfter(error));
  expect(seen).toEqual([undefined, undefined, 3000, 3000, undefined]);
});
