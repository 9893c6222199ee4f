import { FormteamsError } from '../../errors.js';
import { type AnyStaff, requireInstructor, unlimited } from '../access/authority.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { newId } from '../courses/course.js';
import { getRoster } from '../people/roster.js';
import { optedIn, roomStaff } from './room-staff.js';
import { refreshRooms } from './rooms.js';

/**
 * Puts staff in the team channels, those that exist and those to come, or takes them out. Anyone on the staff decides
 * for themselves, and an instructor also for others.
 */
export async function setInRooms(
  context: Context,
  staff: AnyStaff,
  isIn: boolean,
  memberIds: string[] = [staff.memberId],
): Promise<void> {
  const { course } = staff;
  if (memberIds.some((id) => id !== staff.memberId))
    requireInstructor(unlimited(staff), 'put other staff in the team channels, or take them out');
  const listed = (await getRoster(context, course.id)).staff.map(({ id }) => id);
  if (isIn && !memberIds.every((id) => listed.includes(id)))
    throw new FormteamsError('not-found', "Only the course's staff can be put in the team channels.");
  const before = await optedIn(context, course.id);
  await roomStaff.update(context.store, course.id, (stored) => {
    const others = (stored?.memberIds ?? []).filter((id) => !memberIds.includes(id));
    return { courseId: course.id, memberIds: isIn ? [...others, ...memberIds] : others };
  });
  if (context.message?.isRepeat || memberIds.some((id) => before.includes(id) !== isIn))
    await audit(context, staff, isIn ? 'join-channels' : 'leave-channels', { members: memberIds });
  await refreshRooms(context, course, newId(), (teams) => teams);
}
