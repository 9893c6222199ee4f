import { FormteamsError } from '../errors.js';
import { defineJob } from '../jobs/job.js';
import type { Platform } from '../ports/chat.js';
import type { Staff } from './access.js';
import { audit } from './audit.js';
import { type Context, platformOf } from './context.js';
import { getCourse } from './courses.js';
import type { Course, Round } from './model.js';
import { siteOf, teamRoomId, teamRooms } from './rooms.js';
import { changeRound, getRound, requireRound } from './rounds.js';

/** Ends the current round and archives its rooms, which a bot cannot undo. */
export async function archiveRound(context: Context, staff: Staff): Promise<Round> {
  const { id } = await requireRound(context, staff.course.id);
  const round = await changeRound(context, id, ({ state }) => {
    if (state === 'publishing')
      throw new FormteamsError('wrong-state', 'Teams are being published. Archive the round when that has finished.');
    return { archivedAt: context.now(), task: null, state: state === 'collecting' ? 'closed' : state };
  });
  await audit(context, staff, 'archive', { round: id });
  return round;
}

const archiveJob = defineJob<{ roundId: string; number: number; platform: Platform }>(
  'archive-room',
  ({ roundId, number, platform }) => ({
    id: teamRoomId(roundId, number),
    queue: `rooms:${platform}`,
    group: teamRoomId(roundId, number),
  }),
);

export async function requestArchiving(context: Context, course: Course, round: Round): Promise<void> {
  const platform = course.chat?.platform;
  if (!platform) return;
  const records = await teamRooms.find(context.store, { scope: round.id });
  await context.queue.add(records.map(({ number }) => archiveJob.request({ roundId: round.id, number, platform })));
}

export const archiveHandler = archiveJob.handledBy<Context>({
  async run(context, { roundId, number }) {
    const { chat } = await getCourse(context, (await getRound(context, roundId)).courseId);
    const record = await teamRooms.get(context.store, teamRoomId(roundId, number));
    if (chat && record?.room && record.space === siteOf(chat))
      await platformOf(context, chat.platform).rooms?.archive(chat, record.room);
  },
});
