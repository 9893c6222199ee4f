import { FormteamsError } from '../../errors.js';
import { requireInstructor, type Staff } from '../access/authority.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { features } from '../features.js';
import { changeMember, changeRoster, getRoster, requireStudentRecord } from '../people/roster.js';
import { isBusy, setsOf } from '../team-sets/team-set.js';
import { eraseJobs } from './jobs.js';
import { mentionsOf } from './mentions.js';
import { purgeStore } from './remains.js';
import { eraseSideRecords } from './side-records.js';

/** Removes a student and all that is stored about them. The roster goes last, so an interrupted erasure can be repeated. */
export async function eraseStudent(context: Context, staff: Staff, memberId: string): Promise<void> {
  requireInstructor(staff, 'erase a student');
  const { course } = staff;
  const member = await requireStudentRecord(context, course.id, memberId);
  const sets = await setsOf(context, course.id);
  if (sets.some(isBusy)) {
    throw new FormteamsError(
      'wrong-state',
      'Teams are being formed or published. Erase the student when that has finished.',
    );
  }
  await changeMember(context, course.id, memberId, () => ({ dropped: true, byHand: {} }));
  const subject = { course, member, roster: await getRoster(context, course.id) };
  const mentions = mentionsOf(subject);
  await eraseJobs(context, subject, mentions);
  for (const feature of features) {
    for (const set of sets) await feature.eraseFromSet?.(context, subject, set);
    await feature.eraseFromCourse?.(context, subject);
  }
  await eraseSideRecords(context, subject, mentions);
  await changeRoster(context, course.id, (members) => members.filter(({ id }) => id !== memberId));
  await audit(context, staff, 'erase-student');
  await purgeStore(context);
}
