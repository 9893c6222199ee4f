import { defineCollection } from '../ports/collection.js';
import type { Pace } from '../ports/services.js';
import type { Store } from '../ports/store.js';

const slots = defineCollection<{ key: string; takenAt: number }>('pace', (slot) => ({ id: slot.key }));

/** Each caller books the next free moment in the store and sleeps until then. */
export function createPace(store: Store, now: () => number, sleep: (ms: number) => Promise<void>): Pace {
  return async (key, intervalMs) => {
    if (intervalMs < 1) return;
    const { takenAt } = await slots.update(store, key, (last) => ({
      key,
      takenAt: Math.max(now(), (last?.takenAt ?? 0) + intervalMs),
    }));
    if (takenAt > now()) await sleep(takenAt - now());
  };
}
