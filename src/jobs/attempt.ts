import { digest } from '../digest.js';
import { type ErrorCode, FormteamsError, hasCode, messageOf, NotYet, refusedConnection } from '../errors.js';
import type { Log, LogFields } from '../ports/services.js';
import { giveUpAfter } from './crashes.js';
import type { Failure } from './failures.js';
import type { Binding, Job } from './job.js';

/** With the waits below, an outage of about two hours is ridden out. */
const maxAttempts = 20;
/** A fault of ours seldom goes away, and the rest of a conversation waits behind it. */
const maxAttemptsAfterFault = 4;

/** A held job is woken when its connection works again. Failing that it is tried, in case it is no longer wanted. */
const holdMs = 3_600_000;

const keptCrashing =
  'The server stopped each time that it worked on this, so it was given up. Its owner should check the log and the memory before it is tried again.';

const causes: Partial<Record<ErrorCode, string>> = {
  refused: 'The outside system said no.',
  forbidden: 'The outside system does not allow it.',
  unavailable: 'The outside system, or the database, did not answer for about two hours.',
  'too-large': 'It was past a limit on size or time.',
  'contradictory-rules': "The course's rules cannot all hold.",
};

const causeOf = ({ code, answer }: FormteamsError): string =>
  `${causes[code] ?? 'It could not be done as it was asked for.'}${answer ? ` It answered: ${answer}` : ''}`;

const backoffMs = (attempts: number): number => Math.min(500 * 2 ** (attempts - 1), 15 * 60_000);

export interface Verdict {
  outcome: 'done' | 'failed' | 'retried' | 'throttled' | 'postponed' | 'held';
  change: Pick<Job, 'state' | 'at'> & Partial<Job>;
  /** The connection whose credentials the job waits for. */
  heldFor?: string;
  failure?: Pick<Failure, 'reason' | 'cause'>;
}

/** Error messages can quote names, so logs get the code, or the type and the place. */
export function describeError(error: unknown): LogFields {
  if (error instanceof FormteamsError) return { code: error.code, ...(error.answer && { answer: error.answer }) };
  if (!(error instanceof Error)) return { fault: typeof error };
  const frames = (error.stack ?? '').split('\n').filter((line) => line.startsWith('    at '));
  return {
    fault: error.name,
    code: 'code' in error ? String(error.code) : undefined,
    stack: frames.slice(0, 6).join('\n'),
  };
}

/** A job's id can hold a student's, and a log cannot be erased. */
export const describeJob = ({ kind, id }: Job): LogFields => ({ kind, job: digest(id).slice(0, 12) });

/** Runs a claimed job once, and decides what becomes of it. */
export async function attempt<Context extends { now(): number; log: Log }>(
  context: Context,
  binding: Binding<Context>,
  job: Job,
): Promise<Verdict> {
  const finish = (state: 'done' | 'failed'): Verdict => ({
    outcome: state,
    change: { state, at: context.now(), payload: null },
  });
  const putOff = (outcome: Verdict['outcome'], at: number): Verdict => ({
    outcome,
    change: { state: 'waiting', at, attempts: job.attempts - 1 },
  });
  const { crashes = 0 } = job;
  if (crashes >= giveUpAfter) {
    context.log.error({ ...describeJob(job), crashes }, 'gave up a job that the server keeps dying in');
    // One more crash means that reporting the failure is deadly too.
    if (crashes === giveUpAfter)
      await binding
        .failed?.(context, job.payload, keptCrashing)
        .catch((error: unknown) => context.log.error(describeError(error), 'could not record that a job failed'));
    return { ...finish('failed'), failure: { reason: keptCrashing, cause: keptCrashing } };
  }
  try {
    const result = await binding.run(context, job.payload, { id: job.id, attempt: job.attempts });
    return result ? putOff('postponed', result.notBefore) : finish('done');
  } catch (error) {
    const connection = refusedConnection(error);
    if (connection) {
      await binding
        .held?.(context, job.payload, messageOf(error))
        .catch((second: unknown) => context.log.warn(describeError(second), 'could not record that a job is held'));
      return { ...putOff('held', context.now() + holdMs), heldFor: connection.id };
    }
    const expected = error instanceof FormteamsError;
    if (hasCode(error, 'unavailable') && error.retryAfterMs !== undefined)
      return putOff(error instanceof NotYet ? 'postponed' : 'throttled', context.now() + error.retryAfterMs);
    context.log[expected ? 'warn' : 'error'](
      { ...describeJob(job), attempt: job.attempts, ...describeError(error) },
      'job attempt failed',
    );
    const allowed = hasCode(error, 'unavailable') ? maxAttempts : expected ? 1 : maxAttemptsAfterFault;
    const retry: Verdict = {
      outcome: 'retried',
      change: { state: 'waiting', at: context.now() + backoffMs(job.attempts) },
    };
    if (job.attempts < allowed) return retry;
    const reason = expected ? error.message : 'Something went wrong inside formteams. The server log has the details.';
    try {
      await binding.failed?.(context, job.payload, reason);
    } catch (second) {
      context.log.error({ ...describeJob(job), ...describeError(second) }, 'could not record that a job failed');
      if (job.attempts < allowed + maxAttemptsAfterFault) return retry;
    }
    return { ...finish('failed'), failure: { reason, cause: expected ? causeOf(error) : reason } };
  }
}
