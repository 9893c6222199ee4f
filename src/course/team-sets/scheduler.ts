import type { Context } from '../context.js';
import { type Course, courses, getCourse, newId } from '../courses/course.js';
import { taskJob } from '../forming/tasks.js';
import { isForgotten } from '../notices/old-news.js';
import { outreachJob } from '../notices/outreach.js';
import { requestReachReport } from '../notices/reach.js';
import { nextReminderAt } from '../notices/reminders.js';
import { areGoingOut, firstRoute } from '../notices/routes.js';
import { requestArchiving } from '../publishing/archive-rooms.js';
import { watchRooms } from '../publishing/deleted-rooms.js';
import { isRunDone } from '../publishing/progress.js';
import { keepPublishing } from '../publishing/run.js';
import { keepTakingBack } from '../publishing/take-back.js';
import { advanceDue } from '../wake.js';
import { awaitsJobs, changeSet, findSet, isOpen, type TeamSet, teamSets } from './team-set.js';
import { warnOfTurnout } from './turnout-warning.js';

/** How often an open set is looked at unprompted, which is when those who joined the chat late are found. */
const lookAgainMs = 6 * 3_600_000;

// Each step below returns when to look again. One that changes the set is looked at again at once.

async function collect(context: Context, course: Course, set: TeamSet): Promise<number | null> {
  const now = context.now();
  if (!isOpen(set, now)) {
    const task = { id: newId(), kind: 'form', cause: 'deadline', notify: null } as const;
    await changeSet(context, set.id, (latest) =>
      latest.state === 'collecting' && !isOpen(latest, now) ? { state: 'closed', task } : null,
    );
    return null;
  }
  const route = firstRoute(context, course);
  const reminderAt =
    route && !(route === 'email' && isForgotten(set, now)) ? nextReminderAt(set, course.timeZone) : null;
  if (reminderAt !== null && reminderAt <= now) {
    await changeSet(context, set.id, ({ remindedAt }) => (remindedAt === set.remindedAt ? { remindedAt: now } : null));
    return null;
  }
  const warningAt = route && (await warnOfTurnout(context, set));
  if (route) {
    await context.queue.add([outreachJob.request({ setId: set.id, key: `${set.changes}:${set.wakeAt}` })]);
    await requestReachReport(context, set);
  }
  return Math.min(now + lookAgainMs, set.deadline ?? Infinity, reminderAt ?? Infinity, warningAt ?? Infinity);
}

async function advance(context: Context, set: TeamSet): Promise<number | null> {
  const course = await getCourse(context, set.courseId);
  if (set.task) await context.queue.add([taskJob.request({ setId: set.id, task: set.task })]);
  if (set.archivedAt !== null) {
    await requestArchiving(context, course, set);
    return null;
  }
  const times = [
    await keepTakingBack(context, course, set),
    set.state === 'collecting' ? await collect(context, course, set) : null,
    set.state === 'publishing' && set.publication ? await keepPublishing(context, course, set, set.publication) : null,
    set.state === 'published' ? await watchRooms(context, course, set) : null,
  ].filter((time) => time !== null);
  return times.length > 0 ? Math.min(...times) : null;
}

/**
 * Turns each due set's state into jobs, and says how many sets were due. Job ids follow from the state, so any number
 * of processes may do this at once, and a deadline that passed while none was running fires once.
 */
export const advanceSets = (context: Context): Promise<number> => advanceDue(context, teamSets, advance);

/** For after one of a set's jobs. It writes only when the set has nothing more to wait for. */
export async function wakeIfDone(context: Context, setId: string): Promise<void> {
  const set = await findSet(context.store, setId);
  const course = set && awaitsJobs(set) && (await courses.get(context.store, set.courseId));
  if (!set || !course) return;
  const isDone = set.takenBack?.isPending
    ? !(await areGoingOut(context, course, setId, 'team'))
    : await isRunDone(context, course, set);
  if (isDone) await changeSet(context, setId, () => ({}));
}
