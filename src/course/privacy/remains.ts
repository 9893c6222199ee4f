// What a store's files still hold of records that were deleted or rewritten.
import { describeError } from '../../jobs/attempt.js';
import type { Context } from '../context.js';

/** Enough for the store of a few courses. */
const patienceMs = 3000;

/** The records are gone, and the store tries again by itself, so the caller has nothing to repeat. */
const warnOf =
  ({ log }: Context) =>
  (error: unknown): void =>
    log.warn(describeError(error), 'could not clear what is left of deleted records');

/** Waits a little for the store to be purged. A large one carries on afterwards. */
export async function purgeStore(context: Context): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const patience = new Promise((resolve) => {
    timer = setTimeout(resolve, patienceMs);
  });
  await Promise.race([context.store.purge().catch(warnOf(context)), patience]);
  clearTimeout(timer);
}

/** For jobs. It leaves the copy that an upgrade keeps, which is the owner's way back and ends within a week. */
export function scrubSoon(context: Context): void {
  context.store.scrub?.().catch(warnOf(context));
}
