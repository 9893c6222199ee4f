import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Log } from '../ports/services.js';
import type { Store } from '../ports/store.js';
import { attempt, describeError, describeJob, type Verdict } from './attempt.js';
import { type Backlog, createBacklog, type Entry, type Limits, type Line } from './backlog.js';
import { isSuspect } from './crashes.js';
import { createDueReader, type DueReader } from './due.js';
import { failures } from './failures.js';
import { holdJob } from './held.js';
import { type Binding, type Job, jobs, type Locate, type Place } from './job.js';
import { changeClaimed, claim, isDue, putOff, readGroup } from './leases.js';
import { createPauses, type Pauses } from './pauses.js';

export interface QueueRules extends Limits {
  /** How many groups in a row a site must throttle before its other jobs wait too. One, unless given. */
  pauseAfterGroups?: number;
}

export interface RunnerOptions<Context> {
  context: Context;
  handlers: Binding<Context>[];
  /** By queue. Queues do not wait for each other. */
  concurrency: Record<string, QueueRules>;
  /** How long the job of a process that died stays untouched. */
  leaseMs: number;
  /** Without it, all jobs count as one course's. */
  locate?: Locate<Context>;
  onOutcome?(kind: string, outcome: Verdict['outcome']): void;
}

export interface Runner {
  /** Starts what is due, in one queue or in all. Given the jobs that were just added, it need not look for them. */
  wake(queue?: string, added?: Job[]): void;
  /** Resolves when nothing is running. */
  idle(): Promise<void>;
  /** Starts nothing more, and waits for what is running. */
  stop(): Promise<void>;
}

interface QueueState {
  name: string;
  backlog: Backlog;
  pauses: Pauses;
  readDue: DueReader;
  /** Nothing more is started until the next look, or a whole backlog would fail in turn. */
  storeFailed: boolean;
  starting: boolean;
  looking: boolean;
  lookAgain: boolean;
}

/** What became of a line's turn: its first job ran, needed no running, or cannot start yet. */
type TurnResult = 'ran' | 'skipped' | 'blocked';

const nowhere: Place = { courseId: null, site: '' };

export function createRunner<Context extends { store: Store; log: Log; now(): number }>(
  options: RunnerOptions<Context>,
): Runner {
  const { context, leaseMs } = options;
  const { store, log } = context;
  const handlers = new Map(options.handlers.map((handler) => [handler.kind, handler]));
  const queues = Object.entries(options.concurrency).map(([name, rules]): QueueState => {
    const backlog = createBacklog(rules);
    const pauses = createPauses(rules.pauseAfterGroups ?? 1);
    return {
      name,
      backlog,
      pauses,
      readDue: createDueReader(store, name, backlog),
      storeFailed: false,
      starting: false,
      looking: false,
      lookAgain: false,
    };
  });
  const busy = new Set<Promise<void>>();
  let stopped = false;
  let hasSuspect = false;

  function track(work: Promise<void>): void {
    const tracked: Promise<void> = work
      .catch((error: unknown) => log.error(describeError(error), 'job queue failed'))
      .finally(() => busy.delete(tracked));
    busy.add(tracked);
  }

  async function run({ pauses }: QueueState, { place }: Line, job: Job, handler: Binding<Context>): Promise<void> {
    const renewal = setInterval(() => track(changeClaimed(store, job, { at: context.now() + leaseMs })), leaseMs / 3);
    try {
      const { outcome, change, heldFor, failure } = await attempt(context, handler, job);
      if (outcome === 'throttled') pauses.throttled(place.site, job, change.at, context.now());
      if (outcome === 'done') pauses.succeeded(place.site);
      if (failure) {
        const { courseId } = place;
        const retry = handler.canRetry && courseId ? { payload: job.payload } : null;
        await failures.put(store, { jobId: job.id, kind: job.kind, courseId, at: change.at, ...failure, retry });
      }
      await changeClaimed(store, job, { ...change, holder: null, crashes: undefined });
      if (heldFor) await holdJob(store, { jobId: job.id, connectionId: heldFor, until: change.at }, context.now());
      options.onOutcome?.(job.kind, outcome);
    } finally {
      clearInterval(renewal);
    }
    await handler
      .afterwards?.(context, job.payload)
      .catch((error: unknown) =>
        log.warn({ ...describeJob(job), ...describeError(error) }, 'could not follow up a job'),
      );
  }

  /** A group is read only when the store holds more or fewer of its jobs than the line, so a backlog is read once. */
  async function isInOrder({ name, backlog }: QueueState, line: Line): Promise<boolean> {
    const [first] = line.entries;
    if (first?.order === undefined) return true;
    const count = await store.count(jobs.name, { scope: first.group, tag: name });
    if (count === line.entries.length) return true;
    const group = await readGroup(store, name, first.group, context.now());
    if (group !== 'busy') backlog.replace(line, group);
    return group !== 'busy';
  }

  async function takeTurn(queue: QueueState, line: Line, jobId: string): Promise<TurnResult> {
    const due = await jobs.get(store, jobId);
    if (stopped || !isDue(due, context.now())) return 'skipped';
    const handler = handlers.get(due.kind);
    if (!handler) {
      // It is left to the newer replica that added it.
      await putOff(store, due.id, context.now(), context.now() + leaseMs);
      return 'skipped';
    }
    const runsAlone = isSuspect(due);
    if (runsAlone && hasSuspect) return 'blocked';
    hasSuspect ||= runsAlone;
    try {
      const job = await claim(store, due.id, context.now(), leaseMs);
      if (job) await run(queue, line, job, handler);
      return job ? 'ran' : 'skipped';
    } finally {
      if (runsAlone) hasSuspect = false;
    }
  }

  async function serve(queue: QueueState, line: Line): Promise<void> {
    let result: TurnResult = 'blocked';
    let first: Entry | undefined;
    try {
      if (await isInOrder(queue, line)) {
        [first] = line.entries;
        result = first ? await takeTurn(queue, line, first.id) : 'skipped';
      }
    } catch (error) {
      queue.storeFailed = true;
      throw error;
    } finally {
      if (result === 'blocked') queue.backlog.park(line);
      else queue.backlog.advance(line, first, result === 'ran');
    }
    if (result === 'ran' && queue.backlog.size() === 0) wake(queue.name);
    startJobs(queue);
  }

  /** Starts one job in each turn of the event loop. Many at once make a turn long, and Node accepts one connection in each. */
  async function keepStarting(queue: QueueState): Promise<void> {
    queue.starting = true;
    while (!stopped && !queue.storeFailed) {
      const line = queue.backlog.take((site) => queue.pauses.isPaused(site, context.now()));
      if (!line) break;
      track(serve(queue, line));
      await nextTurn();
    }
    queue.starting = false;
  }

  function startJobs(queue: QueueState): void {
    if (!queue.starting) track(keepStarting(queue));
  }

  async function list(queue: QueueState, due: Job[]): Promise<void> {
    const unplaced = due.filter((job) => !queue.backlog.join(job));
    const places = unplaced.length > 0 ? await options.locate?.(context, unplaced) : [];
    for (const [i, job] of unplaced.entries()) queue.backlog.add(job, places?.[i] ?? nowhere);
    startJobs(queue);
  }

  async function keepLooking(queue: QueueState): Promise<void> {
    queue.looking = true;
    try {
      while (queue.lookAgain && !stopped) {
        // Lets the wake-ups of one turn of the event loop share one query.
        await nextTurn();
        queue.lookAgain = false;
        queue.storeFailed = false;
        queue.backlog.resume();
        await list(queue, await queue.readDue(context.now()));
      }
    } finally {
      queue.looking = false;
    }
  }

  function wake(name?: string, added?: Job[]): void {
    for (const queue of queues) {
      if (stopped || (name !== undefined && name !== queue.name)) continue;
      if (added) track(list(queue, added));
      else queue.lookAgain = true;
      if (queue.lookAgain && !queue.looking) track(keepLooking(queue));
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
