import { FormteamsError } from '../../errors.js';
import { requireInstructor, type Staff } from '../access/authority.js';
import type { Context } from '../context.js';
import { courses } from '../courses/course.js';
import { features } from '../features.js';
import { forgetIdentities } from '../people/identities.js';
import { changeRoster, getRoster } from '../people/roster.js';
import { isBusy, setsOf, teamSets } from '../team-sets/team-set.js';
import { deleteJobs } from './jobs.js';
import { purgeStore } from './remains.js';
import { deleteSideRecords, dropDownloads, sideRecordsOf } from './side-records.js';

/** Deletes what is stored of a course. Its channels and LMS groups stay. The course goes last, so this can be repeated. */
export async function deleteCourse(context: Context, staff: Staff): Promise<void> {
  const { store } = context;
  const { id: courseId, lms } = staff.course;
  requireInstructor(staff, 'delete it');
  if (staff.principal.kind !== 'account') {
    throw new FormteamsError('forbidden', 'Only the owner of this server can delete a course that came from an LMS.');
  }
  const all = await setsOf(context, courseId);
  if (all.some(isBusy)) {
    throw new FormteamsError(
      'wrong-state',
      'Teams are being formed or published. Delete the course when that has finished.',
    );
  }
  if (lms) await context.lms.withdrawConsent(courseId);
  const roster = await getRoster(context, courseId);
  await deleteJobs(context, courseId, roster);
  await dropDownloads(context, courseId, roster);
  // Emptied and not deleted: an LMS launch can bring the id back, and cached rosters rely on versions only growing.
  await changeRoster(context, courseId, () => []);
  for (const { id } of all) {
    for (const collection of features.flatMap(({ ofSet = [] }) => ofSet))
      await collection.deleteAll(store, { scope: id });
    await teamSets.delete(store, id);
  }
  await forgetIdentities(context, courseId);
  await deleteSideRecords(context, await sideRecordsOf(context, courseId));
  for (const collection of features.flatMap(({ ofCourse = [] }) => ofCourse))
    await collection.deleteAll(store, { scope: courseId });
  await courses.delete(store, courseId);
  // A sync or a launch may have filled it again in the meantime.
  await changeRoster(context, courseId, () => []);
  context.log.info({ course: courseId, by: staff.memberId }, 'deleted a course');
  await purgeStore(context);
}
