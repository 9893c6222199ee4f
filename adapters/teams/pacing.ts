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
  /** Looking up accounts is no call on a team, and has far higher limits. */
  users: 50,
  /** Bursts of new channels have been answered with 502. */
  create: 1000,
} as const;

export type Lane = keyof typeof intervals;

/** Runs a call in its turn. Each `key` has a schedule of its own within the lane. */
export type Paced = <T>(lane: Lane, call: () => Promise<T>, key?: string) => Promise<T>;

/** After a 429 the job runner rests the tenant's jobs in that queue for `Retry-After`, so that needs no handling here. */
export function createPacing({ rateFactor }: TeamsSettings, { pace }: Services): Paced {
  return async (lane, call, key = 'all') => {
    await pace(`teams:${lane}:${key}`, intervals[lane] / rateFactor);
    return call();
  };
}
