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
      const starts = new Map<string, number>();
      for (const { queue, takesTurns } of requests) {
        if (!takesTurns || starts.has(queue)) continue;
        const [next] = await jobs.find(store, { tag: queue, until: at, limit: 1 });
        starts.set(queue, Math.min(next?.at ?? at, at - requests.length));
      }
      // The earliest due is run first. So a class is dated a millisecond apart, from the job that is next in line.
      const waiting = requests.map((request, index): Job => {
        const start = request.takesTurns ? starts.get(request.queue) : undefined;
        return {
          ...request,
          state: 'waiting',
          at: start === undefined ? at : start + index,
          attempts: 0,
          holder: null,
          addedAt: at,
        };
      });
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
