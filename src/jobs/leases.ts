import { randomUUID } from 'node:crypto';
import type { Store } from '../ports/store.js';
import { byOrder, type Entry } from './backlog.js';
import { afterCrash } from './crashes.js';
import { isFinished, type Job, jobs } from './job.js';

const isRunning = (job: Job, now: number): boolean => job.state === 'running' && job.at > now;

export const isDue = (job: Job | null, now: number): job is Job => job !== null && !isFinished(job) && job.at <= now;

/** Leaves a due job alone until `at`. */
export async function putOff(store: Store, jobId: string, now: number, at: number): Promise<void> {
  await jobs.update(store, jobId, (current) => (isDue(current, now) ? { ...current, at } : null));
}

/**
 * The jobs of a group in the order in which they can run now, or 'busy' while one is running. When the first sleeps,
 * the others are put to sleep as long, and there are none.
 */
export async function readGroup(store: Store, queue: string, group: string, now: number): Promise<Entry[] | 'busy'> {
  const all = await jobs.find(store, { scope: group, tag: queue });
  if (all.some((job) => isRunning(job, now))) return 'busy';
  const inOrder = all.filter(({ order }) => order !== undefined).sort(byOrder);
  const [first] = inOrder;
  if (!first || first.at <= now) return inOrder;
  await Promise.all(inOrder.filter(({ at }) => at <= now).map(({ id }) => putOff(store, id, now, first.at)));
  return [];
}

/** Two processes may each claim a job of one group in the same moment. At least one then sees the other, and gives way. */
async function hasRival(store: Store, job: Job, now: number): Promise<boolean> {
  if (job.order === undefined) return false;
  const notDue = await jobs.find(store, { scope: job.group, tag: job.queue, since: now + 1 });
  return notDue.some((other) => other.id !== job.id && isRunning(other, now));
}

/** Takes the lease of a due job. Null when it is no longer due, has to rest after a crash, or another process was quicker. */
export async function claim(store: Store, jobId: string, now: number, leaseMs: number): Promise<Job | null> {
  const claimed = await jobs.update(store, jobId, (current): Job | null => {
    if (!isDue(current, now)) return null;
    const job = current.state === 'running' ? afterCrash(current, now, leaseMs) : current;
    if (job.at > now) return job;
    return { ...job, state: 'running', at: now + leaseMs, attempts: job.attempts + 1, holder: randomUUID() };
  });
  if (claimed?.state !== 'running') return null;
  if (!(await hasRival(store, claimed, now))) return claimed;
  await changeClaimed(store, claimed, { state: 'waiting', at: now, attempts: claimed.attempts - 1, holder: null });
  return null;
}

/** Changes a claimed job, unless its lease has passed to someone else. */
export async function changeClaimed(store: Store, job: Job, change: Partial<Job>): Promise<void> {
  await jobs.update(store, job.id, (current) =>
    current?.state === 'running' && current.holder === job.holder ? { ...current, ...change } : null,
  );
}
