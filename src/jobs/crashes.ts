// A crash interrupts every job that is running, and does not say which one caused it, if any did. So jobs that were
// interrupted twice in a row run one at a time. Those that were only beside the culprit then finish, and it is given up.
import type { Job } from './job.js';

const suspectAfter = 2;
export const giveUpAfter = 6;

/** Counts the try that was running when the job's lease ended. */
const crashesOf = ({ crashes = 0, state }: Job): number => crashes + (state === 'running' ? 1 : 0);

/** For a due job. A process runs one suspect at a time. */
export const isSuspect = (job: Job): boolean => crashesOf(job) >= suspectAfter && crashesOf(job) < giveUpAfter;

/**
 * Crashes use up one try at most, so that a handler still knows that it is being repeated. A suspect rests ever longer,
 * which lets the server work, and a run of bad luck pass.
 */
export function afterCrash(job: Job, now: number, leaseMs: number): Job {
  const crashes = crashesOf(job);
  const restMs = isSuspect(job) ? leaseMs * (crashes - suspectAfter) ** 2 : 0;
  return { ...job, state: 'waiting', at: now + restMs, attempts: Math.max(1, job.attempts - 1), holder: null, crashes };
}
