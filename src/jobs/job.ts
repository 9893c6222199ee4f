import { defineCollection } from '../ports/collection.js';

export interface JobRequest {
  /** The idempotency key: a second request with the same id adds nothing. */
  id: string;
  kind: string;
  payload: unknown;
  queue: string;
  /** What it is about, such as one conversation. Jobs are counted and ordered within a group. */
  group: string;
  /** When set, the job waits for the unfinished jobs of its group and queue that have a lower `order`. */
  order?: number;
}

export interface Job extends JobRequest {
  state: 'waiting' | 'running' | 'done' | 'failed';
  /** When it is due; while it runs, when its lease ends; afterwards, when it finished. */
  at: number;
  /** Tries begun, not counting those that were throttled, held or put off, nor most that a crash cut short. */
  attempts: number;
  /** Who holds the lease. */
  holder: string | null;
  /** How many tries in a row were cut short by the death of their process. */
  crashes?: number;
  /** Missing in jobs that an earlier version stored. */
  addedAt?: number;
}

export interface Place {
  /** Courses take turns in each queue. */
  courseId: string | null;
  /** The workspace, tenant or LMS that the job calls, or '' where a queue has only one. Sites do not wait for each other. */
  site: string;
}

/** Gives the place of each job. */
export type Locate<Context> = (context: Context, requests: readonly JobRequest[]) => Promise<Place[]>;

export const finishedTag = 'finished';

export const isFinished = (job: Job): boolean => job.state === 'done' || job.state === 'failed';

export const jobs = defineCollection<Job>('jobs', (job) => ({
  id: job.id,
  scope: job.group,
  tag: isFinished(job) ? finishedTag : job.queue,
  at: job.at,
}));

export interface Attempt {
  id: string;
  /** From 1. It is more after a failure or a crash. */
  attempt: number;
}

/** A handler may return a time at which to be run again. */
export type Outcome = { notBefore: number } | undefined;

/**
 * A job runs at least once, so `run` must be safe to repeat. An `unavailable` error, or an unexpected one, is retried.
 * Any other FormteamsError, or running out of tries, ends the job and calls `failed`. Refused credentials keep the job
 * until they are mended, and call `held` each time that it meets them.
 */
export interface Handler<Context, Payload> {
  run(context: Context, payload: Payload, attempt: Attempt): Promise<Outcome> | Promise<void>;
  failed?(context: Context, payload: Payload, reason: string): Promise<void>;
  held?(context: Context, payload: Payload, reason: string): Promise<void>;
}

export interface Binding<Context> extends Handler<Context, unknown> {
  kind: string;
  /** A failed job keeps its payload for a week, so that it can be run again. Not for a payload that holds what someone wrote. */
  canRetry?: boolean;
  /** Called once the outcome of a try is stored. A crash can lose the call, so it may only hasten what would happen anyway. */
  afterwards?(context: Context, payload: unknown): Promise<void>;
}

/** Ties the requests for a kind of job to its handler by the payload's type. */
export interface JobKind<Payload> {
  request(payload: Payload): JobRequest;
  handledBy<Context>(handler: Handler<Context, Payload>): Binding<Context>;
}

export function defineJob<Payload>(
  kind: string,
  place: (payload: Payload) => Omit<JobRequest, 'kind' | 'payload'>,
): JobKind<Payload> {
  return {
    request(payload) {
      const { id, ...rest } = place(payload);
      return { ...rest, id: `${kind}:${id}`, kind, payload };
    },
    handledBy: (handler) => ({ ...handler, kind }),
  };
}
