// A job that meets refused credentials sleeps, and one such job at a time is woken to try them again.
import { defineCollection } from '../ports/collection.js';
import type { Store } from '../ports/store.js';
import { type ConnectionState, connections } from './connections.js';
import { type Job, jobs } from './job.js';

interface Hold {
  jobId: string;
  connectionId: string;
  /** When the job runs if nothing wakes it. */
  until: number;
}

const holds = defineCollection<Hold>('held-jobs', ({ jobId, connectionId, until }) => ({
  id: jobId,
  scope: connectionId,
  at: until,
}));

/** A fifth of the time for which it has been refused, from ten seconds to five minutes. */
const nextRetry = ({ refusal }: ConnectionState, now: number): number =>
  now + Math.min(Math.max(Math.round((now - (refusal?.since ?? now)) / 5), 10_000), 300_000);

export async function holdJob(store: Store, hold: Hold, now: number): Promise<void> {
  await holds.put(store, hold);
  await connections.update(store, hold.connectionId, (state) =>
    state?.retryAt === null ? { ...state, retryAt: nextRetry(state, now) } : null,
  );
}

/** Wakes the job, and those of its group that were put off to wait behind it. */
async function wake(store: Store, { jobId, until }: Hold, now: number): Promise<void> {
  const isAsleep = (job: Job | null): job is Job => job?.state === 'waiting' && job.at === until;
  await holds.delete(store, jobId);
  const job = await jobs.get(store, jobId);
  if (!isAsleep(job)) return;
  const group = job.order === undefined ? [job] : await jobs.find(store, { scope: job.group, tag: job.queue });
  const behind = group.filter((other) => other.id !== jobId && isAsleep(other));
  for (const { id } of [job, ...behind])
    await jobs.update(store, id, (current) => (isAsleep(current) ? { ...current, at: now } : null));
}

/** Wakes every job of a connection that works again, and the longest asleep of one that does not. Says how many. */
export async function wakeHeldJobs(store: Store, now: number): Promise<number> {
  let woken = 0;
  for (const { id, refusal, retryAt } of await connections.find(store, { until: now })) {
    const limit = refusal ? 1 : 500;
    const held = await holds.find(store, { scope: id, until: Number.MAX_SAFE_INTEGER, limit });
    const isOurs = await connections.update(store, id, (state) => {
      if (state?.retryAt !== retryAt) return null;
      return { ...state, retryAt: held.length === 0 ? null : refusal ? nextRetry(state, now) : now };
    });
    if (!isOurs) continue;
    await Promise.all(held.map((hold) => wake(store, hold, now)));
    woken += held.length;
  }
  return woken;
}

/** For when credentials may have changed, as at a restart. */
export async function retryConnections(store: Store, now: number): Promise<void> {
  for (const { id } of await connections.find(store, { until: Number.MAX_SAFE_INTEGER }))
    await connections.update(store, id, (state) => state && { ...state, retryAt: now });
}

export function forgetLapsedHolds(store: Store, now: number): Promise<number> {
  return holds.deleteAll(store, { until: now, limit: 500 });
}

/** Why each held job waits, by its id. */
export async function heldJobs(store: Store): Promise<Map<string, string>> {
  const refusals = new Map((await connections.find(store, {})).map(({ id, refusal }) => [id, refusal]));
  const reasons = new Map<string, string>();
  for (const { jobId, connectionId } of await holds.find(store, {})) {
    const refusal = refusals.get(connectionId);
    if (refusal) reasons.set(jobId, refusal.reason);
  }
  return reasons;
}

export interface ConnectionReport extends ConnectionState {
  heldJobs: number;
}

export async function connectionReports(store: Store): Promise<ConnectionReport[]> {
  const states = await connections.find(store, {});
  return Promise.all(
    states.map(async (state) => ({ ...state, heldJobs: await store.count(holds.name, { scope: state.id }) })),
  );
}
