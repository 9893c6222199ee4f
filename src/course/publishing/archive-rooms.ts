import { FormteamsError } from '../../errors.js';
import { defineJob } from '../../jobs/job.js';
import type { Platform } from '../../ports/chat.js';
import { type Context, platformOf } from '../context.js';
import { type Course, getCourse } from '../courses/course.js';
import { tellStaff } from '../notices/to-staff.js';
import { getSet, type TeamSet } from '../team-sets/team-set.js';
import { everyRoom } from './every-room.js';
import { siteOf, type TeamRoom, teamRoomId, teamRooms } from './rooms.js';
import { everPublished } from './team-keys.js';

interface ArchiveWork {
  setId: string;
  teamKey: number;
  platform: Platform;
  /** Counts the times that the staff have asked again. */
  retry?: number;
}

const archiveJob = defineJob<ArchiveWork>('archive-room', ({ setId, teamKey, platform, retry }) => ({
  id: `${teamRoomId(setId, teamKey)}${retry ? `:${retry}` : ''}`,
  queue: `rooms:${platform}`,
  group: teamRoomId(setId, teamKey),
}));

/** Rooms in a space that the course has left stay as they are. */
const isToArchive = ({ chat }: Course, { room, space, archiving }: TeamRoom): boolean =>
  chat !== null && room !== null && space === siteOf(chat) && archiving?.error !== null;

async function roomsToArchive(context: Context, course: Course, set: TeamSet): Promise<TeamRoom[]> {
  const records = await teamRooms.find(context.store, { scope: set.id });
  return records.filter((record) => isToArchive(course, record));
}

export async function requestArchiving(context: Context, course: Course, set: TeamSet): Promise<void> {
  const platform = course.chat?.platform;
  if (!platform) return;
  const work = { setId: set.id, platform, retry: set.archiveRetries };
  const records = await roomsToArchive(context, course, set);
  await context.queue.add(records.map(({ teamKey }) => archiveJob.request({ ...work, teamKey })));
}

/** A room whose archiving failed. It `isRetrying` once the staff have asked again. */
export interface NotArchived {
  name: string;
  reason: string;
  isRetrying: boolean;
}

export async function notArchived(context: Context, course: Course, set: TeamSet): Promise<NotArchived[]> {
  if (set.archivedAt === null) return [];
  return (await roomsToArchive(context, course, set)).flatMap(({ room, archiving }) =>
    room && archiving?.error
      ? [{ name: room.name, reason: archiving.error, isRetrying: archiving.retry < (set.archiveRetries ?? 0) }]
      : [],
  );
}

/** The staff hear once, when every room has been tried: of a failure, or of how asking again went. */
async function noteOutcome(
  context: Context,
  { setId, teamKey, retry = 0 }: ArchiveWork,
  error: string | null,
): Promise<void> {
  const set = await getSet(context, setId);
  await teamRooms.update(
    context.store,
    teamRoomId(setId, teamKey),
    (record) => record && { ...record, archiving: { retry, error } },
  );
  const course = await getCourse(context, set.courseId);
  const isTried = (record: TeamRoom | null): boolean =>
    !record || !isToArchive(course, record) || record.archiving?.retry === retry;
  if (!(await everyRoom(context, set, everPublished(set), isTried))) return;
  const left = await roomsToArchive(context, course, set);
  if ((left.length > 0 || retry > 0) && left.every(isTried))
    await tellStaff(context, set.courseId, `${setId}:${retry}:${left.length}`, { kind: 'archived', setId });
}

export const archiveHandler = archiveJob.handledBy<Context>({
  async run(context, work) {
    const { chat } = await getCourse(context, (await getSet(context, work.setId)).courseId);
    const record = await teamRooms.get(context.store, teamRoomId(work.setId, work.teamKey));
    if (!chat || !record?.room || record.space !== siteOf(chat)) return;
    const { rooms } = platformOf(context, chat.platform);
    // To the platform, a room that we cannot see is as good as archived.
    if (record.missing === 'hidden' && !(await rooms?.exists(chat, record.room, { bulk: true })))
      throw new FormteamsError(
        'refused',
        'The bot was removed from it. A member can add the bot again, or archive it.',
      );
    await rooms?.archive(chat, record.room);
    await noteOutcome(context, work, null);
  },
  failed: noteOutcome,
  // A held job is tried again and again, and each time after the first is no news.
  async held(context, work, reason) {
    const { archiving } = (await teamRooms.get(context.store, teamRoomId(work.setId, work.teamKey))) ?? {};
    if (archiving?.error !== reason || archiving.retry !== (work.retry ?? 0)) await noteOutcome(context, work, reason);
  },
});
