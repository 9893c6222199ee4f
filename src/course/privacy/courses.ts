import { FormteamsError } from '../../errors.js';
import type { Staff } from '../access.js';
import { answers, profiles } from '../answers.js';
import { auditEntries } from '../audit.js';
import { concerns } from '../concerns.js';
import type { Context } from '../context.js';
import { courses } from '../courses.js';
import { boards, drafts } from '../drafts.js';
import { grants } from '../grants.js';
import { identities } from '../identities.js';
import { teamRooms } from '../rooms.js';
import { changeRoster } from '../roster.js';
import { rounds, roundsOf } from '../rounds.js';
import { deleteSideRecords, forgetIdentity, sideRecordsOf } from './side-records.js';

/** Deletes what is stored of a course. Its channels and LMS groups stay. The course goes last, so this can be repeated. */
export async function deleteCourse(context: Context, staff: Staff): Promise<void> {
  const { store } = context;
  const { id: courseId, lms } = staff.course;
  if (staff.principal.kind !== 'account') {
    throw new FormteamsError('forbidden', 'Only the owner of this server can delete a course that came from an LMS.');
  }
  const all = await roundsOf(context, courseId);
  if (all.some(({ task, state }) => task !== null || state === 'publishing')) {
    throw new FormteamsError(
      'wrong-state',
      'Teams are being formed or published. Delete the course when that has finished.',
    );
  }
  if (lms) await context.lms.withdrawConsent(courseId);
  // Emptied and not deleted: an LMS launch can bring the id back, and cached rosters rely on versions only growing.
  await changeRoster(context, courseId, () => []);
  for (const { id } of all) {
    for (const collection of [answers, concerns, drafts, boards, teamRooms])
      await collection.deleteAll(store, { scope: id });
    await rounds.delete(store, id);
  }
  await Promise.all(
    (await identities.find(store, { scope: courseId })).map((identity) => forgetIdentity(context, identity)),
  );
  await deleteSideRecords(context, await sideRecordsOf(context, courseId));
  for (const collection of [grants, profiles, auditEntries]) await collection.deleteAll(store, { scope: courseId });
  await courses.delete(store, courseId);
  // A sync or a launch may have filled it again in the meantime.
  await changeRoster(context, courseId, () => []);
  context.log.info({ course: courseId, by: staff.memberId }, 'deleted a course');
}
