import { defineJob } from '../../jobs/job.js';
import type { Store } from '../../ports/store.js';
import type { Context } from '../context.js';
import { courses, getCourse } from '../courses/course.js';
import { lastUse, lastUseOfSets } from '../courses/last-use.js';
import { features } from '../features.js';
import { setsOf } from '../team-sets/team-set.js';
import { scrubSoon } from './remains.js';
import { deleteSideRecords, purgeSideRecords, sideRecordsOf } from './side-records.js';

const dayMs = 24 * 3_600_000;

const purgeJob = defineJob<{ courseId: string; day: number }>('retention', ({ courseId, day }) => ({
  id: `${courseId}:${day}`,
  queue: 'upkeep',
  group: courseId,
}));

/** In a course that stays in use, a set's data goes once a later set has begun and nobody has touched it, both for that long. */
async function purgeCourse(context: Context, courseId: string): Promise<void> {
  const cutoff = context.now() - context.retentionDays * dayMs;
  const course = await getCourse(context, courseId);
  const sets = await setsOf(context, courseId);
  const unused = (await lastUse(context, course)) < cutoff;
  const lastUseOf = await lastUseOfSets(context, courseId);
  const expired = sets.filter(
    (set, i) => unused || Math.max(sets[i + 1]?.createdAt ?? Infinity, lastUseOf(set)) < cutoff,
  );
  for (const feature of features) {
    for (const set of expired) await feature.purgeSet?.(context, set);
    if (unused) await feature.purgeCourse?.(context, courseId);
  }
  if (unused) await deleteSideRecords(context, await sideRecordsOf(context, courseId));
  else if (course.createdAt < cutoff)
    await purgeSideRecords(context, courseId, { before: cutoff, setIds: expired.map(({ id }) => id) });
}

/** On most days there is nothing new to remove, and the store's files need no scrub. */
const retentionHandler = purgeJob.handledBy<Context>({
  async run(context, { courseId }) {
    let hasRemoved = false;
    const noted = (isDone: boolean): boolean => {
      hasRemoved ||= isDone;
      return isDone;
    };
    const store: Store = {
      ...context.store,
      replace: (...args) => context.store.replace(...args).then(noted),
      delete: (...args) => context.store.delete(...args).then(noted),
    };
    try {
      await purgeCourse({ ...context, store }, courseId);
    } finally {
      if (hasRemoved) scrubSoon(context);
    }
  },
});

const dailyJob = defineJob<{ day: number }>('daily-retention', ({ day }) => ({
  id: String(day),
  queue: 'upkeep',
  group: 'retention',
}));

const dailyRetentionHandler = dailyJob.handledBy<Context>({
  async run(context, { day }) {
    const all = await courses.find(context.store, {});
    await context.queue.add(all.map(({ id }) => purgeJob.request({ courseId: id, day })));
  },
});

export const retentionHandlers = [retentionHandler, dailyRetentionHandler];

/** However often it is called, and by however many processes, each course is looked at once a day. */
export async function requestRetention(context: Context): Promise<void> {
  await context.queue.add([dailyJob.request({ day: Math.floor(context.now() / dayMs) })]);
}
