import { forgetUnusedConnections } from '../jobs/connections.js';
import { forgetLapsedHolds, wakeHeldJobs } from '../jobs/held.js';
import type { Binding } from '../jobs/job.js';
import { forgetOldSlots } from '../jobs/pace.js';
import { forgetFinishedJobs } from '../jobs/queue.js';
import { grants } from './access/grants.js';
import type { Context } from './context.js';
import { unlessDeleted } from './courses/deleted.js';
import { features } from './features.js';
import { requestDueSyncs } from './lms/sync.js';
import { requestRetention, retentionHandlers } from './privacy/retention.js';
import { advanceSets } from './team-sets/scheduler.js';

/** A request for a link holds an address as someone typed it, and is stale within minutes. The other payloads hold ids. */
export const courseHandlers: Binding<Context>[] = [
  ...features.flatMap(({ jobs = [] }) => jobs),
  ...retentionHandlers,
].map((binding) => ({ ...unlessDeleted(binding), canRetry: binding.kind !== 'email-link' }));

/** Replies have queues of their own, so no bulk send, solve or throttled platform holds one up. */
export const concurrency: Record<string, number> = {
  inbox: 32,
  // The solver takes one class at a time. The others may be waiting for their LMS meanwhile.
  solve: 4,
  alternatives: 1,
  lms: 2,
  directory: 2,
  upkeep: 1,
  'room-checks': 1,
  // Microsoft 365 allows an account three connections at once.
  'replies:email': 1,
  'bulk:email': 2,
  ...Object.fromEntries(
    ['slack', 'teams', 'web'].flatMap((platform) => [
      [`replies:${platform}`, 32],
      [`bulk:${platform}`, 4],
      [`rooms:${platform}`, 1],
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
