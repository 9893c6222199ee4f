// What the server's owner sees of a job that was given up, and what is needed to run it again.
import { defineCollection } from '../ports/collection.js';
import type { Store } from '../ports/store.js';
import { type Job, jobs } from './job.js';

export interface Failure {
  jobId: string;
  kind: string;
  courseId: string | null;
  at: number;
  /** In words for the staff. It can name a student, so it goes when one is erased. */
  reason: string;
  /** The same for the server's owner, with nothing personal in it. */
  cause: string;
  /** Null for a job that is not to be run again. */
  retry: { payload: unknown } | null;
}

/** The scope of the failures that belong to no course. */
const noCourse = '';

export const failures = defineCollection<Failure>('failed-jobs', ({ jobId, courseId, at }) => ({
  id: jobId,
  scope: courseId ?? noCourse,
  at,
}));

/** Says whether the job is waiting again. Of two callers at once, one is told so. */
export async function runAgain(store: Store, { jobId, at, retry }: Failure, now: number): Promise<boolean> {
  if (!retry) return false;
  let isUnderWay = false;
  const revived = await jobs.update(store, jobId, (job): Job | null => {
    // A failure is stored just before its job ends.
    isUnderWay = job?.state === 'running';
    // One try stays counted, since the earlier ones may have had an effect.
    return job?.state === 'failed' ? { ...job, ...retry, state: 'waiting', at: now, attempts: 1 } : null;
  });
  if (!isUnderWay && (await failures.get(store, jobId))?.at === at) await failures.delete(store, jobId);
  return revived !== null;
}
