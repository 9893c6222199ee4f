import type { Store } from '../ports/store.js';
import { failures } from './failures.js';
import { finishedTag, type Job, type JobRequest, jobs } from './job.js';

export interface Queue {
  /** Resolves once they are stored, with the number that were new. */
  add(requests: readonly JobRequest[]): Promise<number>;
  unfinished(queue: string, group?: string): Promise<number>;
}

/** `onAdded` lets this process start at once. Other processes find the jobs when they next look. */
export function createQueue(store: Store, now: () => number, onAdded: (queue: string, added: Job[]) => void): Queue {
  return {
    async add(requests) {
      const at = now();
      const waiting = requests.map(
        (request): Job => ({ ...request, state: 'waiting', at, attempts: 0, holder: null, addedAt: at }),
      );
      const added = await jobs.insert(store, waiting);
      if (added > 0)
        for (const queue of new Set(requests.map((request) => request.queue)))
          onAdded(
            queue,
            waiting.filter((job) => job.queue === queue),
          );
      return added;
    },
    unfinished: (queue, group) =>
      store.count(jobs.name, group === undefined ? { tag: queue } : { tag: queue, scope: group }),
  };
}

const keepFinishedMs = 7 * 24 * 3_600_000;

/** A finished job has no payload. It is kept a while only so that its id turns away repeats. */
export async function forgetFinishedJobs(store: Store, now: number): Promise<number> {
  await failures.deleteAll(store, { until: now - keepFinishedMs, limit: 500 });
  return jobs.deleteAll(store, { tag: finishedTag, until: now - keepFinishedMs, limit: 500 });
}
