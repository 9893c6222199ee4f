import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Log } from '../ports/services.js';
import type { Store } from '../ports/store.js';
import { attempt, describeError, type Verdict } from './attempt.js';
import { failures } from './failures.js';
import { holdJob } from './held.js';
import { type Binding, type Job, jobs, type Locate } from './job.js';
import { changeClaimed, claim } from './leases.js';

export interface RunnerOptions<Context> {
  context: Context;
  handlers: Binding<Context>[];
  /** How many jobs of each queue this process runs at once. Queues do not wait for each other. */
  concurrency: Record<string, number>;
  /** How long the job of a process that died stays untouched. */
  leaseMs: number;
  /** Without it, all jobs count as one course's. */
  locate?: Locate<Context>;
  onOutcome?(kind: string, outcome: Verdict['outcome']): void;
}

export interface Runner {
  /** Starts what is due, in one queue or in all. */
  wake(queue?: string, added?: Job[]): void;
  /** Resolves when nothing is running. */
  idle(): Promise<void>;
  /** Starts nothing more, and waits for what is running. */
  stop(): Promise<void>;
}

interface QueueState {
  name: string;
  free: number;
  looking: boolean;
  lookAgain: boolean;
  pausedUntil: number;
}

export function createRunner<Context extends { store: Store; log: Log; now(): number }>(
  options: RunnerOptions<Context>,
): Runner {
  const { context, leaseMs } = options;
  const { store, log } = context;
  const handlers = new Map(options.handlers.map((handler) => [handler.kind, handler]));
  const queues = Object.entries(options.concurrency).map(
    ([name, free]): QueueState => ({ name, free, looking: false, lookAgain: false, pausedUntil: 0 }),
  );
  const busy = new Set<Promise<void>>();
  let stopped = false;

  function track(work: Promise<void>): void {
    const tracked: Promise<void> = work
      .catch((error: unknown) => log.error(describeError(error), 'job queue failed'))
      .finally(() => busy.delete(tracked));
    busy.add(tracked);
  }

  async function run(queue: QueueState, job: Job, handler: Binding<Context>): Promise<void> {
    const renewal = setInterval(() => track(changeClaimed(store, job, { at: context.now() + leaseMs })), leaseMs / 3);
    try {
      const { outcome, change, heldFor, reason } = await attempt(context, handler, job);
      if (reason !== undefined) {
        const courseId = (await options.locate?.(context, [job]))?.[0]?.courseId ?? null;
        const retry = handler.canRetry && courseId ? { payload: job.payload } : null;
        await failures.put(store, { jobId: job.id, kind: job.kind, courseId, at: change.at, reason, retry });
      }
      if (outcome === 'throttled') queue.pausedUntil = Math.max(queue.pausedUntil, change.at);
      await changeClaimed(store, job, { ...change, holder: null });
      if (heldFor) await holdJob(store, { jobId: job.id, connectionId: heldFor, until: change.at }, context.now());
      options.onOutcome?.(job.kind, outcome);
    } finally {
      clearInterval(renewal);
      queue.free++;
      wake(queue.name);
    }
  }

  async function start(queue: QueueState, due: Job): Promise<void> {
    const job = await claim(store, due, context.now(), leaseMs);
    // A kind that is unknown here goes, when the lease ends, to the newer replica that added it.
    const handler = job && handlers.get(job.kind);
    if (!job || !handler) return;
    queue.free--;
    track(run(queue, job, handler));
  }

  async function look(queue: QueueState): Promise<void> {
    const mayStart = (): boolean => !stopped && queue.free > 0 && context.now() >= queue.pausedUntil;
    // Lets the wake-ups of one turn of the event loop share one query.
    await nextTurn();
    if (!mayStart()) return;
    const due = await jobs.find(store, { tag: queue.name, until: context.now(), limit: queue.free + 24 });
    while (due.length > 0 && mayStart()) await Promise.all(due.splice(0, queue.free).map((job) => start(queue, job)));
  }

  async function keepLooking(queue: QueueState): Promise<void> {
    queue.looking = true;
    try {
      while (queue.lookAgain) {
        queue.lookAgain = false;
        await look(queue);
      }
    } finally {
      queue.looking = false;
    }
  }

  function wake(name?: string): void {
    for (const queue of queues) {
      if (stopped || (name !== undefined && name !== queue.name)) continue;
      queue.lookAgain = true;
      if (!queue.looking) track(keepLooking(queue));
    }
  }

  async function idle(): Promise<void> {
    while (busy.size > 0) await Promise.all(busy);
  }

  return {
    wake,
    idle,
    stop() {
      stopped = true;
      return idle();
    },
  };
}
