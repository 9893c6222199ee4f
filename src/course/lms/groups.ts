import { FormteamsError } from '../../errors.js';
import type { Context } from '../context.js';
import { type Course, isStaff, type Member, type Round } from '../model.js';
import { getRoster } from '../roster.js';
import { advice } from './advice.js';
import { groupTagOf } from './ids.js';

/**
 * Makes the LMS's groups match the published teams, by doing only the difference. Staff who were added by hand stay.
 * `onHeadway` is called for each team whose group was made or changed.
 */
export async function writeGroups(
  context: Context,
  course: Course,
  round: Round,
  onHeadway: () => void,
): Promise<'written' | 'skipped'> {
  const { lms } = course;
  const api = lms && (await context.lms.api({ id: course.id, lms }));
  if (!lms || lms.product === 'other' || !api || !round.publication) return 'skipped';
  const { product } = lms;
  const { teams } = round.publication;
  const { members, byId } = await getRoster(context, course.id);
  const restIdOf = (member: Member | undefined): string[] => {
    const restId = member?.lmsIds[product];
    return restId ? [restId] : [];
  };
  const staffIds = new Set(members.filter(isStaff).flatMap(restIdOf));

  const set = await api.groupSet(groupTagOf(round.id), round.name);
  for (const group of set.groups) if (!teams.some(({ number }) => number === group.number)) await set.delete(group);

  let unplaced = 0;
  for (const team of teams) {
    const present = team.members.map((id) => byId.get(id)).filter((member) => member && !member.dropped);
    const wanted = present.flatMap(restIdOf);
    const group = await set.ensure(team);
    if (!set.groups.includes(group)) onHeadway();
    const unwanted = group.members.filter((id) => !wanted.includes(id) && !staffIds.has(id));
    const missing = wanted.filter((id) => !group.members.includes(id));
    if (unwanted.length > 0) await set.removeMembers(group, unwanted);
    const refused = missing.length > 0 ? await set.addMembers(group, missing) : [];
    if (unwanted.length + missing.length > refused.length) onHeadway();
    unplaced += present.length - wanted.length + refused.length;
  }
  if (unplaced > 0) {
    throw new FormteamsError(
      'refused',
      `The groups are in ${advice[product].name}, but it would not take ${unplaced} of the students, who may have left the course. Sync the roster, repair the teams and publish again.`,
    );
  }
  return 'written';
}
