import { FormteamsError } from '../../errors.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import type { Course } from '../courses/course.js';
import { profilesOf } from '../people/profiles.js';
import { answerStatesOf, awaitsAnswer } from '../questions/answer-state.js';
import type { SetStaff } from '../team-sets/set-staff.js';
import { getStudents } from '../team-sets/students.js';
import { changeSet, getLiveSet, isOpen, type TeamSet } from '../team-sets/team-set.js';
import { nextDaytime } from './daytime.js';
import { deliveriesOf } from './deliveries.js';
import { areGoingOut, firstRoute } from './routes.js';

const hour = 3_600_000;

/** Halfway to the deadline and a day before it, or two days in when there is none. Never within 12 hours of the last. */
export function nextReminderAt(
  { openedAt, deadline, remindedAt }: Pick<TeamSet, 'openedAt' | 'deadline' | 'remindedAt'>,
  timeZone: string,
): number | null {
  if (openedAt === null) return null;
  const planned = deadline === null ? [openedAt + 48 * hour] : [(openedAt + deadline) / 2, deadline - 24 * hour];
  const lastSentAt = remindedAt === null ? openedAt : nextDaytime(remindedAt, timeZone);
  const times = planned
    .map((time) => nextDaytime(Math.round(time), timeZone))
    .filter((time) => time >= lastSentAt + 12 * hour && (deadline === null || time < deadline));
  return times.length > 0 ? Math.min(...times) : null;
}

/** The change that asks for a reminder about a set or a survey. It refuses one that cannot be sent, or comes too soon. */
export async function reminderChange(
  context: Context,
  course: Course,
  subject: string,
): Promise<(latest: Pick<TeamSet, 'remindedAt'>) => { remindedAt: number }> {
  if (!firstRoute(context, course)) {
    throw new FormteamsError(
      'wrong-state',
      'This course is not linked to Slack or Teams and sends no email, so nobody can be messaged. Send the waiting students their personal links.',
    );
  }
  const isQueued = await areGoingOut(context, course, subject, 'reminder');
  return ({ remindedAt }) => {
    if (isQueued || (remindedAt !== null && context.now() - nextDaytime(remindedAt, course.timeZone) < hour)) {
      throw new FormteamsError(
        'wrong-state',
        'A reminder is on its way, or went out within the last hour. Give students a little time.',
      );
    }
    return { remindedAt: context.now() };
  };
}

/** How many of those who have not answered a reminder goes to, and when. */
export async function whoIsReminded(
  context: Context,
  course: Course,
  subject: string,
  waiting: readonly string[],
): Promise<{ students: number; sendAt: number }> {
  const deliveryOf = await deliveriesOf(context, { id: subject });
  const profileOf = await profilesOf(context, course.id);
  const students = waiting.filter((id) => deliveryOf(id).invitedAt !== null && !profileOf(id).remindersOff).length;
  return { students, sendAt: nextDaytime(context.now(), course.timeZone) };
}

/** Reminds those who have not answered, by day. Those who could not be reached are tried again. */
export async function remind(context: Context, staff: SetStaff): Promise<{ students: number; sendAt: number }> {
  const { course } = staff;
  const set = await getLiveSet(context, staff.setId);
  if (!isOpen(set, context.now()))
    throw new FormteamsError('wrong-state', 'This team set is not taking answers. Extend it first.');
  await changeSet(context, set.id, await reminderChange(context, course, set.id));
  const stateOf = await answerStatesOf(context, set);
  const waiting = (await getStudents(context, set)).map(({ id }) => id).filter((id) => awaitsAnswer(stateOf(id)));
  const reminded = await whoIsReminded(context, course, set.id, waiting);
  await audit(context, staff, 'remind', { set: set.id, students: reminded.students });
  return reminded;
}
