// Unfinished and failed work by course, for the server's owner. Callers check that it is the owner who asks.
import { type Failure, failures, runAgain } from '../jobs/failures.js';
import { heldJobs } from '../jobs/held.js';
import { jobs } from '../jobs/job.js';
import type { Context } from './context.js';
import { courses } from './courses/course.js';
import { restartStep, stillStands } from './failed-steps.js';
import { concurrency } from './work.js';
import { locate } from './work-places.js';

/** The jobs of one kind, in one state and for one reason. */
export interface WorkTally {
  /** `held` work waits for credentials. What has `failed` is listed for a week. */
  state: 'waiting' | 'held' | 'failed';
  kind: string;
  count: number;
  /** When the oldest was asked for, or failed. */
  since: number;
  /** It names nobody. Null for work that only waits its turn. */
  reason: string | null;
  /** Whether `retryFailedWork` runs them again. */
  canRetry: boolean;
}

export interface CourseWork {
  /** Both are null for work that belongs to no course. */
  courseId: string | null;
  title: string | null;
  work: WorkTally[];
}

const beingRetried = 'An attempt failed, and it will be tried again.';

async function standingFailures(context: Context, courseId?: string): Promise<Failure[]> {
  const standing: Failure[] = [];
  for (const failure of await failures.find(context.store, { scope: courseId }))
    if (await stillStands(context, failure)) standing.push(failure);
  return standing;
}

/** Only courses that have such work are listed, those with the oldest first. It costs as much as there is of it. */
export async function workByCourse(context: Context): Promise<CourseWork[]> {
  const { store } = context;
  const tallies = new Map<string | null, Map<string, WorkTally>>();
  function count(courseId: string | null, one: Omit<WorkTally, 'count'>): void {
    const ofCourse = tallies.get(courseId) ?? new Map<string, WorkTally>();
    const key = JSON.stringify([one.state, one.kind, one.reason, one.canRetry]);
    const { count = 0, since = one.since } = ofCourse.get(key) ?? {};
    tallies.set(courseId, ofCourse.set(key, { ...one, count: count + 1, since: Math.min(since, one.since) }));
  }

  const whyHeld = await heldJobs(store);
  for (const queue of Object.keys(concurrency)) {
    const unfinished = await jobs.find(store, { tag: queue });
    const places = await locate(context, unfinished);
    for (const [i, { id, kind, state, at, addedAt, attempts }] of unfinished.entries()) {
      const held = state === 'waiting' ? whyHeld.get(id) : undefined;
      count(places[i]?.courseId ?? null, {
        state: held ? 'held' : 'waiting',
        kind,
        since: addedAt ?? Math.min(at, context.now()),
        reason: held ?? (state === 'waiting' && attempts > 0 ? beingRetried : null),
        canRetry: false,
      });
    }
  }
  for (const { courseId, kind, at, cause, retry } of await standingFailures(context))
    count(courseId, { state: 'failed', kind, since: at, reason: cause, canRetry: retry !== null });

  const listed: CourseWork[] = [];
  for (const [courseId, ofCourse] of tallies) {
    const course = courseId === null ? null : await courses.get(store, courseId);
    const work = [...ofCourse.values()].sort((a, b) => a.since - b.since);
    if (course || courseId === null) listed.push({ courseId, title: course?.title ?? null, work });
  }
  return listed.sort((a, b) => (a.work[0]?.since ?? 0) - (b.work[0]?.since ?? 0));
}

/** Runs a course's failed work again, and says how many jobs that is. Asking twice runs each once. */
export async function retryFailedWork(context: Context, courseId: string): Promise<number> {
  const failed = await standingFailures(context, courseId);
  for (const failure of failed) await restartStep(context, failure);
  const revived = await Promise.all(failed.map((failure) => runAgain(context.store, failure, context.now())));
  return revived.filter(Boolean).length;
}
