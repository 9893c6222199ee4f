import type { Context } from '../context.js';
import type { Course } from '../courses/course.js';
import { firstRoute } from '../notices/routes.js';
import { requestTeamEmails } from '../notices/team-emails.js';
import { tellStaff } from '../notices/to-staff.js';
import { changeSet, type Publication, type TeamSet } from '../team-sets/team-set.js';
import { groupsJob } from './lms-groups.js';
import { isRunDone } from './progress.js';
import { requestRooms } from './room-requests.js';

/** A set is woken when the jobs that it waits for have ended. This is for when a crash has lost that. */
export const lookAgainAnywayMs = 30_000;

/** Asks for the jobs of a run, and ends it once they are done. Gives when to look again. */
export async function keepPublishing(
  context: Context,
  course: Course,
  set: TeamSet,
  publication: Publication,
): Promise<number | null> {
  const { run, notify } = publication;
  const work = { setId: set.id, run };
  // A job's id is spent once it has run, and the chat may yet be linked while the groups are being written.
  await context.queue.add([groupsJob.request({ ...work, leg: 0 })]);
  if (course.chat) await requestRooms(context, course, set, run);
  if (firstRoute(context, course) === 'email') await requestTeamEmails(context, set.id, publication);
  if (!(await isRunDone(context, course, set))) return context.now() + lookAgainAnywayMs;
  if (notify) {
    await tellStaff(
      context,
      course.id,
      `${set.id}:${run}`,
      { kind: 'published', setId: set.id },
      notify === 'all' ? undefined : notify.memberId,
    );
  }
  await changeSet(context, set.id, (latest) =>
    latest.state === 'publishing' && latest.publication?.run === run
      ? { state: 'published', publication: { ...latest.publication, finishedAt: context.now() } }
      : null,
  );
  return null;
}
