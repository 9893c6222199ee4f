import { FormteamsError, hasCode } from '../errors.js';
import { defineJob } from '../jobs/job.js';
import type { Staff } from './access.js';
import { audit } from './audit.js';
import type { Context } from './context.js';
import { getCourse } from './courses.js';
import { type Board, drift, requireAnswersCounted, requireBoard } from './drafts.js';
import { matchDirectory } from './identities.js';
import { writeGroups } from './lms/groups.js';
import type { Course, Publication, Round } from './model.js';
import { roomJob, teamRooms } from './rooms.js';
import { getRoster } from './roster.js';
import { changeRound, getRound, requireRound } from './rounds.js';

/** The change that starts a run of publishing. */
export function publishing(
  context: Context,
  round: Round,
  { revision, teams }: Pick<Board, 'revision' | 'teams'>,
  notify: Publication['notify'],
): Partial<Round> {
  if (round.archivedAt !== null) throw new FormteamsError('wrong-state', 'This round has been archived.');
  const run = (round.publication?.run ?? 0) + 1;
  const publication = {
    run,
    revision,
    teams: teams.filter((team) => team.members.length > 0),
    startedAt: context.now(),
    finishedAt: null,
    notify,
    halted: null,
    groups: null,
  };
  return { state: 'publishing', held: null, publication };
}

/**
 * Makes the outside world match the board. Doing it again changes only what differs.
 * `revision` is the board that the caller saw, or null for the board as it is.
 */
export async function publish(
  context: Context,
  staff: Staff,
  options: { revision: number | null; notify: boolean },
): Promise<Round> {
  const current = await requireRound(context, staff.course.id);
  const { id } = current;
  const board = await requireBoard(context, id, options.revision);
  if (!current.task) await requireAnswersCounted(context, current, board);
  const { joined, left } = drift(board.teams, (await getRoster(context, staff.course.id)).pool);
  if (joined.length + left.length > 0) {
    throw new FormteamsError(
      'wrong-state',
      `Since these teams were formed, ${joined.length} joined the class and ${left.length} left it. Repair the teams, then publish.`,
    );
  }
  const round = await changeRound(context, id, (latest) => {
    if (latest.task) throw new FormteamsError('conflict', 'The teams are being formed again. Wait for the new draft.');
    if (latest.state === 'collecting')
      throw new FormteamsError(
        'wrong-state',
        'This round is taking answers again. Form the teams anew, so that every answer counts.',
      );
    const published = latest.publication?.revision ?? 0;
    if (published > board.revision || (latest.state === 'publishing' && published === board.revision)) return null;
    return publishing(context, latest, board, options.notify ? { memberId: staff.memberId } : null);
  });
  await audit(context, staff, 'publish', { round: id, revision: board.revision });
  return round;
}

/** Tries again what failed, for the teams as last published. Later edits on the board stay unpublished. */
export async function retryPublishing(context: Context, staff: Staff, options: { notify: boolean }): Promise<Round> {
  const { id } = await requireRound(context, staff.course.id);
  const round = await changeRound(context, id, (latest) => {
    if (!latest.publication) throw new FormteamsError('wrong-state', 'These teams have not been published yet.');
    return latest.state === 'publishing'
      ? null
      : publishing(context, latest, latest.publication, options.notify ? { memberId: staff.memberId } : null);
  });
  await audit(context, staff, 'retry-publishing', { round: id });
  return round;
}

interface Run {
  roundId: string;
  run: number;
}

export const roomsJob = defineJob<Run>('rooms', ({ roundId, run }) => ({
  id: `${roundId}:${run}`,
  queue: 'directory',
  group: roundId,
  order: run,
}));

async function requestRooms(context: Context, course: Course, round: Round, run: number): Promise<void> {
  const platform = course.chat?.platform;
  if (!platform) return;
  const existing = await teamRooms.find(context.store, { scope: round.id });
  const numbers = new Set([...(round.publication?.teams ?? []), ...existing].map(({ number }) => number));
  await context.queue.add(
    [...numbers].map((number) => roomJob.request({ roundId: round.id, number, platform, run, key: String(run) })),
  );
}

/** A late job of an earlier run can leave the record of a room that this run did not know of when it began. */
export async function requestLeftOverRooms(
  context: Context,
  { chat }: Course,
  roundId: string,
  run: number,
): Promise<void> {
  if (!chat) return;
  const leftOver = (await teamRooms.find(context.store, { scope: roundId })).filter((record) => record.run < run);
  await context.queue.add(
    leftOver.map(({ number }) => roomJob.request({ roundId, number, platform: chat.platform, run, key: String(run) })),
  );
}

export const roomsHandler = roomsJob.handledBy<Context>({
  async run(context, { roundId, run }) {
    const round = await getRound(context, roundId);
    const course = await getCourse(context, round.courseId);
    await matchDirectory(context, course);
    await requestRooms(context, course, round, run);
  },
  // Without the directory, carry on with those who are already matched. The rest are listed with their teams.
  async failed(context, { roundId, run }) {
    const round = await getRound(context, roundId);
    await requestRooms(context, await getCourse(context, round.courseId), round, run);
  },
});

/** `leg` counts the jobs that got part of the way before this one. */
export const groupsJob = defineJob<Run & { leg: number }>('groups', ({ roundId, run, leg }) => ({
  id: `${roundId}:${run}:${leg}`,
  queue: 'lms',
  group: `${roundId}:groups`,
  order: run,
}));

async function noteGroups(context: Context, { roundId, run }: Run, groups: Publication['groups']): Promise<void> {
  await changeRound(context, roundId, ({ publication }) =>
    publication?.run === run ? { publication: { ...publication, groups } } : null,
  );
}

export const groupsHandler = groupsJob.handledBy<Context>({
  async run(context, work) {
    const round = await getRound(context, work.roundId);
    const { publication } = round;
    if (publication?.run !== work.run || publication.groups !== null) return;
    const course = await getCourse(context, round.courseId);
    let steps = 0;
    try {
      const state =
        course.lms && course.writeGroups ? await writeGroups(context, course, round, () => steps++) : 'skipped';
      await noteGroups(context, work, { state });
    } catch (error) {
      // A class takes hundreds of calls, so a few failures among them must not add up to the long waits of an outage.
      const isAdvancing = steps > 0 && work.leg < 2 * publication.teams.length;
      if (!hasCode(error, 'unavailable') || !isAdvancing) throw error;
      await context.queue.add([groupsJob.request({ ...work, leg: work.leg + 1 })]);
    }
  },
  failed: (context, work, reason) => noteGroups(context, work, { state: 'failed', reason }),
});
