// When a site asks us to slow down, its other jobs in that queue wait too. Other sites carry on.
import type { Job } from './job.js';

export interface Pauses {
  isPaused(site: string, now: number): boolean;
  throttled(site: string, job: Job, until: number, now: number): void;
  succeeded(site: string): void;
}

const rememberMs = 60_000;

/**
 * A platform limits each conversation as well as the whole site, and its answer does not say which was reached. So in
 * a queue of conversations the site rests only once `afterGroups` of them are throttled in a row, and one that is
 * throttled again and again counts once.
 */
export function createPauses(afterGroups: number): Pauses {
  const pausedUntil = new Map<string, number>();
  const inARow = new Map<string, number>();
  /** Oldest first. */
  const throttledAt = new Map<string, number>();

  return {
    isPaused: (site, now) => now < (pausedUntil.get(site) ?? 0),
    throttled(site, { group }, until, now) {
      for (const [other, at] of throttledAt) {
        if (now - at < rememberMs) break;
        throttledAt.delete(other);
      }
      const isRepeat = throttledAt.delete(group);
      throttledAt.set(group, now);
      if (isRepeat && afterGroups > 1) return;
      const count = (inARow.get(site) ?? 0) + 1;
      inARow.set(site, count);
      if (count >= afterGroups) pausedUntil.set(site, Math.max(until, pausedUntil.get(site) ?? 0));
    },
    succeeded: (site) => void inARow.delete(site),
  };
}
