import { defineJob } from '../../jobs/job.js';
import type { Arrival, ChatAddress, Opaque } from '../../ports/chat.js';
import type { Context } from '../context.js';
import { type Course, courses, spaceKey } from '../courses/course.js';
import { inviteLinked } from '../notices/outreach.js';
import { refreshRoomsOf } from '../publishing/rooms.js';
import { wakeSets } from '../team-sets/team-set.js';
import { setObstacle } from './class-team.js';
import { addressKey, addressOf } from './identities.js';
import { isInPool, type Member } from './member.js';
import { matchMemberships } from './memberships.js';
import { getRoster } from './roster.js';

const arrivalJob = defineJob<{ key: string; address: ChatAddress; place?: Opaque }>('arrival', ({ key, address }) => ({
  id: `${addressKey(address)}:${key}`,
  queue: `bulk:${address.platform}`,
  group: addressKey(address),
}));

/** Whether a course of the space waits for someone with one of these addresses. It asks the platform nothing. */
async function isAwaited(context: Context, arrival: Arrival, emails: string[]): Promise<boolean> {
  for (const course of await courses.find(context.store, { tag: spaceKey(arrival) })) {
    const { byEmail } = await getRoster(context, course.id);
    for (const member of emails.flatMap((email) => byEmail.get(email.toLowerCase()) ?? []))
      if (!(await addressOf(context, course, member.id))) return true;
  }
  return false;
}

/** Stores that these accounts have joined, once however often it is reported. */
export async function arrived(context: Context, arrival: Arrival): Promise<void> {
  const { id, platform, space, userIds, place, changedTo } = arrival;
  if (changedTo && !(await isAwaited(context, arrival, changedTo))) return;
  await context.queue.add(
    userIds.map((userId) => arrivalJob.request({ key: id, address: { platform, space, userId }, place })),
  );
}

/** Gives someone who can now be reached what they have missed: their invitations, and their place in their rooms. */
export async function bringUpToDate(context: Context, course: Course, member: Member, key: string): Promise<void> {
  await refreshRoomsOf(context, course, member.id, key);
  if (isInPool(member)) await inviteLinked(context, course, member, key);
}

/** Costs one look-up of the account. Neither the directory nor the class's deliveries are read. */
export const arrivalHandler = arrivalJob.handledBy<Context>({
  async run(context, { address, place = {} }, { id }) {
    const isThere = ({ chat }: Course): boolean =>
      Object.entries(place).every(([name, value]) => chat?.place?.[name] === value);
    const { known, found } = await matchMemberships(context, address, isThere);
    // Someone who is matched already may have left and come back, or have been turned away while they were outside.
    for (const { course, member } of [...known, ...found].filter(({ course }) => isThere(course))) {
      await bringUpToDate(context, course, member, id);
      if (!course.chat?.obstacle || !isInPool(member)) continue;
      // The first student is in, so the class team has been activated. Teams may not report each of the others.
      await setObstacle(context, course, undefined);
      await wakeSets(context, course.id);
    }
  },
});
