// A room remembers whom it was given, in order to take them out again. For an erased student, that is done at once.
import { defineJob } from '../../jobs/job.js';
import type { Platform } from '../../ports/chat.js';
import { type Context, platformOf } from '../context.js';
import { type Course, getCourse, newId } from '../courses/course.js';
import { addressKey, identities } from '../people/identities.js';
import { getRoster } from '../people/roster.js';
import { scrubSoon } from '../privacy/remains.js';
import { getSet, isLive, type TeamSet } from '../team-sets/team-set.js';
import { liveRoom, siteOf, type TeamRoom, teamRoomId, teamRooms } from './rooms.js';

interface Leaving {
  key: string;
  setId: string;
  teamKey: number;
  platform: Platform;
  run: number;
  userId: string;
}

const leaveJob = defineJob<Leaving>('leave-room', ({ key, setId, teamKey, platform, run }) => ({
  id: `${teamRoomId(setId, teamKey)}:${key}`,
  queue: `rooms:${platform}`,
  group: teamRoomId(setId, teamKey),
  order: run,
}));

async function forget({ store }: Context, { setId, teamKey }: TeamRoom, userId: string): Promise<void> {
  await teamRooms.update(store, teamRoomId(setId, teamKey), (record) =>
    record?.added.includes(userId) ? { ...record, added: record.added.filter((id) => id !== userId) } : null,
  );
}

/** An archived room, or one in a space that the course has left, stays as it is. */
const isKeptUp = ({ chat }: Course, set: TeamSet, record: TeamRoom): boolean =>
  chat !== null && isLive(set) && record.space === siteOf(chat) && liveRoom(record) !== null;

/** Their teammates are told nothing until the staff publish again. */
export async function leaveRooms(context: Context, course: Course, set: TeamSet, userId: string): Promise<void> {
  for (const record of await teamRooms.find(context.store, { scope: set.id })) {
    if (!record.added.includes(userId)) continue;
    const { teamKey, run } = record;
    if (course.chat && isKeptUp(course, set, record)) {
      const { platform } = course.chat;
      await context.queue.add([leaveJob.request({ key: newId(), setId: set.id, teamKey, platform, run, userId })]);
    } else await forget(context, record, userId);
  }
}

/** If the platform refuses, the room goes on remembering them, and the next publish tries again and says so. */
export const leaveHandler = leaveJob.handledBy<Context>({
  async run(context, { setId, teamKey, userId }) {
    const set = await getSet(context, setId);
    const course = await getCourse(context, set.courseId);
    const record = await teamRooms.get(context.store, teamRoomId(setId, teamKey));
    if (!record?.added.includes(userId)) return;
    if (course.chat && record.room && isKeptUp(course, set, record)) {
      const [tie] = await identities.find(context.store, {
        scope: course.id,
        tag: addressKey({ ...course.chat, userId }),
      });
      // They have been let back in.
      if (tie && (await getRoster(context, course.id)).byId.get(tie.memberId)?.dropped === false) return;
      const { rooms } = platformOf(context, course.chat.platform);
      if ((await rooms?.setMembers(course.chat, record.room, [], [userId]))?.length) return;
    }
    await forget(context, record, userId);
    scrubSoon(context);
  },
});
