import { describeError } from '../jobs/attempt.js';
import type { Collection } from '../ports/collection.js';
import type { Context } from './context.js';

/** A record whose state drives work. Each change sets `wakeAt` and adds to `changes`. */
interface Scheduled {
  id: string;
  wakeAt: number | null;
  changes: number;
}

const afterFaultMs = 60_000;

/**
 * Calls `advance`, which gives when to look again, for each record that is due, and says how many those were. One that
 * was changed meanwhile stays due.
 */
export async function advanceDue<T extends Scheduled>(
  context: Context,
  collection: Collection<T>,
  advance: (context: Context, record: T) => Promise<number | null>,
): Promise<number> {
  const due = await collection.find(context.store, { until: context.now(), limit: 50 });
  for (const record of due) {
    const wakeAt = await advance(context, record).catch((error: unknown) => {
      context.log.error(
        { collection: collection.name, id: record.id, ...describeError(error) },
        'could not advance a record',
      );
      return context.now() + afterFaultMs;
    });
    await collection.update(context.store, record.id, (latest) =>
      latest?.changes === record.changes ? { ...latest, wakeAt } : null,
    );
  }
  return due.length;
}
