import { randomUUID } from 'node:crypto';
import type { Store } from '../ports/store.js';
import { isFinished, type Job, jobs } from './job.js';

const comesBefore = (a: Job, b: Job): boolean =>
  a.order !== undefined && b.order !== undefined && (a.order < b.order || (a.order === b.order && a.id < b.id));

/** The job of its group that must finish before this one starts. */
async function blockerOf(store: Store, job: Job, now: number): Promise<Job | undefined> {
  if (job.order === undefined) return undefined;
  const others = (await jobs.find(store, { scope: job.group, tag: job.queue })).filter((other) => other.id !== job.id);
  return (
    others.find((other) => other.state === 'running' && other.at > now) ??
    others.find((other) => comesBefore(other, job))
  );
}

/** Takes the lease of a due job. Null when it must wait its turn, or another process was quicker. */
export async function claim(store: Store, job: Job, now: number, leaseMs: number): Promise<Job | null> {
  const blocker = await blockerOf(store, job, now);
  const isFree = (current: Job | null): current is Job => current !== null && !isFinished(current) && current.at <= now;
  if (blocker) {
    // Behind a job that waits for a retry, wait as long, so as not to crowd other groups out of the due list.
    if (blocker.state === 'waiting' && blocker.at > now) {
      await jobs.update(store, job.id, (current) => (isFree(current) ? { ...current, at: blocker.at } : null));
    }
    return null;
  }
  return jobs.update(store, job.id, (current): Job | null =>
    isFree(current)
      ? { ...current, state: 'running', at: now + leaseMs, attempts: current.attempts + 1, holder: randomUUID() }
      : null,
  );
}

/** Changes a claimed job, unless its lease has passed to someone else. */
export async function changeClaimed(store: Store, job: Job, change: Partial<Job>): Promise<void> {
  await jobs.update(store, job.id, (current) =>
    current?.state === 'running' && current.holder === job.holder ? { ...current, ...change } : null,
  );
}
