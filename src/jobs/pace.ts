import { digest } from '../digest.js';
import { defineCollection } from '../ports/collection.js';
import type { Pace } from '../ports/services.js';
import type { Store } from '../ports/store.js';

const slots = defineCollection<{ key: string; takenAt: number }>('pace', (slot) => ({ id: slot.key }));

/** Each caller books the next free moment in the store and sleeps until then. */
export function createPace(store: Store, now: () => number, sleep: (ms: number) => Promise<void>): Pace {
  return async (lane, intervalMs) => {
    if (intervalMs < 1) return;
    // A lane can be named after one person's conversation.
    const key = digest(lane).slice(0, 32);
    const { takenAt } = await slots.update(store, key, (last) => ({
      key,
      takenAt: Math.max(now(), (last?.takenAt ?? 0) + intervalMs),
    }));
    if (takenAt > now()) await sleep(takenAt - now());
  };
}

export async function forgetOldSlots(store: Store, now: number): Promise<void> {
  const old = (await slots.find(store, { limit: 500 })).filter(({ takenAt }) => takenAt < now - 3_600_000);
  await Promise.all(old.map(({ key }) => slots.delete(store, key)));
}
