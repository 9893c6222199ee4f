import { FormteamsError, hasCode } from '../../src/errors.js';
import { defineCollection } from '../../src/ports/collection.js';
import type { Services } from '../../src/ports/integration.js';
import type { TeamsSettings } from './settings.js';

/** Milliseconds between calls. */
export const intervals = {
  /** 20 of the 50 calls a second that an app has in a tenant. Replies get the rest. */
  bulk: 50,
  /** One conversation takes 60 messages in 30 s. */
  conversation: 520,
  /** A team's member list can be read 120 times in 30 s. */
  members: 260,
  /** Graph allows an app 4 calls a second on one team. */
  graph: 300,
  /** Bursts of new channels have been answered with 502. */
  create: 1000,
} as const;

export type Lane = keyof typeof intervals;

/** Runs a call in its turn. `key` gives a lane one schedule for each conversation or team. */
export type Paced = <T>(lane: Lane, call: () => Promise<T>, key?: string) => Promise<T>;

const pauses = defineCollection<{ lane: Lane; until: number }>('teams-pauses', ({ lane }) => ({ id: lane }));

/** After a 429 the whole lane rests, in every process, and not only the job that met it. */
export function createPacing({ rateFactor }: TeamsSettings, { store, now, pace }: Services): Paced {
  return async (lane, call, key) => {
    const schedule = key ? `teams:${lane}:${key}` : `teams:${lane}`;
    if (key) {
      await pace(schedule, intervals[lane] / rateFactor);
      return call();
    }
    const retryAfterMs = ((await pauses.get(store, lane))?.until ?? 0) - now();
    if (retryAfterMs > 0) {
      throw new FormteamsError('unavailable', 'Microsoft Teams asked us to slow down.', { retryAfterMs });
    }
    await pace(schedule, intervals[lane] / rateFactor);
    try {
      return await call();
    } catch (error) {
      if (hasCode(error, 'unavailable') && error.retryAfterMs) {
        await pauses.put(store, { lane, until: now() + error.retryAfterMs });
      }
      throw error;
    }
  };
}
