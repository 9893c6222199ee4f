import { auditEntries } from './audit.js';
import type { Context } from './context.js';
import type { Course } from './model.js';
import { getRoster } from './roster.js';
import { roundsOf } from './rounds.js';

/** The staff's latest action or launch, or the latest deadline if that is later. Syncing and retention both count from it. */
export async function lastUse(context: Context, course: Course): Promise<number> {
  const { staff } = await getRoster(context, course.id);
  const actions = await auditEntries.find(context.store, { scope: course.id });
  const times = [
    ...actions.map(({ at }) => at),
    ...staff.map(({ launch }) => launch?.at ?? 0),
    ...(await roundsOf(context, course.id)).map(({ deadline }) => deadline ?? 0),
  ];
  return times.reduce((latest, time) => Math.max(latest, time), course.createdAt);
}
