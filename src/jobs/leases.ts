import { randomUUID } from 'node:crypto';
import type { Store } from '../ports/store.js';
import { isFinished, type Job, jobs } from './job.js';

const isRunning = (job: Job, now: number): boolean => job.state === 'running' && job.at > now;

/** Whose turn it is in the job's group: the one that is running, or else the first in order. */
async function turnOf(store: Store, job: Job, now: number): Promise<Job> {
  if (job.order === undefined) return job;
  const group = await jobs.find(store, { scope: job.group, tag: job.queue });
  const first = group.reduce(
    (best, other) => ((other.order ?? Infinity) < (best.order ?? Infinity) ? other : best),
    group[0] ?? job,
  );
  return group.find((other) => isRunning(other, now)) ?? first;
}

/** Two processes may each claim a job of one group in the same moment. At least one then sees the other, and gives way. */
async function hasRival(store: Store, job: Job, now: number): Promise<boolean> {
  if (job.order === undefined) return false;
  const group = await jobs.find(store, { scope: job.group, tag: job.queue });
  return group.some((other) => other.id !== job.id && isRunning(other, now));
}

/** Takes the lease of a due job, or of the one that it waits for. Null when neither can start, or another process was quicker. */
export async function claim(store: Store, job: Job, now: number, leaseMs: number): Promise<Job | null> {
  const next = await turnOf(store, job, now);
  const isFree = (current: Job | null): current is Job => current !== null && !isFinished(current) && current.at <= now;
  if (next.state === 'waiting' && next.at > now) {
    // Behind a job that waits for a retry, wait as long, so as not to crowd other groups out of the due list.
    await jobs.update(store, job.id, (current) => (isFree(current) ? { ...current, at: next.at } : null));
    return null;
  }
  const claimed = await jobs.update(store, next.id, (current): Job | null =>
    isFree(current)
      ? { ...current, state: 'running', at: now + leaseMs, attempts: current.attempts + 1, holder: randomUUID() }
      : null,
  );
  if (!claimed || !(await hasRival(store, claimed, now))) return claimed;
  await changeClaimed(store, claimed, { state: 'waiting', at: now, attempts: claimed.attempts - 1, holder: null });
  return null;
}

/** Changes a claimed job, unless its lease has passed to someone else. */
export async function changeClaimed(store: Store, job: Job, change: Partial<Job>): Promise<void> {
  await jobs.update(store, job.id, (current) =>
    current?.state === 'running' && current.holder === job.holder ? { ...current, ...change } : null,
  );
}
