import { forgetUnusedConnections } from '../jobs/connections.js';
import { forgetLapsedHolds, wakeHeldJobs } from '../jobs/held.js';
import type { Binding } from '../jobs/job.js';
import { forgetOldSlots } from '../jobs/pace.js';
import { forgetFinishedJobs } from '../jobs/queue.js';
import type { QueueRules } from '../jobs/runner.js';
import { grants } from './access/grants.js';
import type { Context } from './context.js';
import { unlessDeleted } from './courses/deleted.js';
import { features } from './features.js';
import { requestDueSyncs } from './lms/sync.js';
import { requestRetention, retentionHandlers } from './privacy/retention.js';
import { advanceSets, wakeIfDone } from './team-sets/scheduler.js';
import { idsIn } from './work-places.js';

async function afterwards(context: Context, payload: unknown): Promise<void> {
  const { setId } = idsIn(payload);
  if (setId) await wakeIfDone(context, setId);
}

/** A request for a link holds an address as someone typed it, and is stale within minutes. The other payloads hold ids. */
export const courseHandlers: Binding<Context>[] = [
  ...features.flatMap(({ jobs = [] }) => jobs),
  ...retentionHandlers,
].map((binding) => ({ ...unlessDeleted(binding), canRetry: binding.kind !== 'email-link', afterwards }));

/** Replies have queues of their own, so no bulk send, solve or throttled platform holds one up. */
export const concurrency: Record<string, QueueRules> = {
  inbox: { atOnce: 32 },
  // Most of these wait, for their LMS or for a thread of the solver.
  solve: { atOnce: 8, perCourse: 1 },
  alternatives: { atOnce: 1 },
  lms: { atOnce: 4, perCourse: 2 },
  directory: { atOnce: 8, perCourse: 2 },
  upkeep: { atOnce: 1 },
  'room-checks': { atOnce: 1 },
  // Microsoft 365 allows an account three connections at once.
  'replies:email': { atOnce: 1 },
  'bulk:email': { atOnce: 2 },
  ...Object.fromEntries(
    ['slack', 'teams', 'web'].flatMap((platform) => [
      [`replies:${platform}`, { atOnce: 32, pauseAfterGroups: 3 }],
      [`bulk:${platform}`, { atOnce: 4 }],
      [`rooms:${platform}`, { atOnce: 1 }],
    ]),
  ),
};

/** Does what the clock has made due, and says how many sets, courses and held jobs that was. */
export async function tick(context: Context): Promise<number> {
  let due = await wakeHeldJobs(context.store, context.now());
  due += (await advanceSets(context)) + (await requestDueSyncs(context));
  for (const feature of features) due += (await feature.tick?.(context)) ?? 0;
  return due;
}

/** Deletes what has expired, a little at a time. */
export async function sweep(context: Context): Promise<void> {
  await requestRetention(context);
  await forgetFinishedJobs(context.store, context.now());
  await forgetLapsedHolds(context.store, context.now());
  await forgetOldSlots(context.store, context.now());
  await forgetUnusedConnections(context.store, context.now());
  await grants.deleteAll(context.store, { until: context.now(), limit: 500 });
}
