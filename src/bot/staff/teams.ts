import { archiveRound } from '../../course/archive.js';
import { exportBoard } from '../../course/board.js';
import { configureRound } from '../../course/collecting.js';
import { boards, requireBoard } from '../../course/drafts.js';
import { requestTask } from '../../course/forming.js';
import { courseStatus, publishingProgress } from '../../course/progress.js';
import { publish } from '../../course/publish.js';
import { teamRooms } from '../../course/rooms.js';
import { currentRound, getRound, requireRound, roundsOf } from '../../course/rounds.js';
import { exportFormats } from '../../reports/formats.js';
import type { Part } from '../message.js';
import { pin } from '../turn.js';
import { staffLabels } from '../words/staff.js';
import { teamWords } from '../words/teams.js';
import { ask, type Desk, isConfirmed, misuse, type Order, offer, stale } from './desk.js';
import { readOpenOptions } from './open-options.js';
import { boardStamp, preview } from './preview.js';

interface Snapshot {
  stamp: string;
  revision: number;
  seed: number | null;
  taskId: string | null;
  wasCollecting: boolean;
  isPublished: boolean;
}

async function snapshot({ context, staff }: Desk): Promise<Snapshot> {
  const round = await currentRound(context, staff.course.id);
  const board = round && (await boards.get(context.store, round.id));
  return {
    stamp: boardStamp(round?.id ?? '', board?.revision ?? 0),
    revision: board?.revision ?? 0,
    seed: board && round.settings.seed,
    taskId: round?.task?.id ?? null,
    wasCollecting: round?.state === 'collecting',
    isPublished: Boolean(round?.publication),
  };
}

async function startTask(desk: Desk, kind: 'form' | 'repair', order: Order): Promise<Part> {
  const { text, stamp } = order;
  const { context, staff, platform } = desk;
  const { settings, review, when } = readOpenOptions(text);
  if (when !== '' || review !== undefined) throw misuse(desk, kind);
  const now = await snapshot(desk);
  const before = await pin(desk, 'board', now);
  if (stamp !== undefined && stamp !== before.stamp) throw stale();
  if (kind === 'form' && before.isPublished && !isConfirmed(desk, order)) {
    const yes = offer(desk, staffLabels.formAgain, 'form', { text: text.slice(0, 100), stamp: before.stamp });
    return [teamWords.confirmFormAgain(platform), ask(desk, { yes })];
  }
  const hasBegun = now.revision !== before.revision || (now.taskId !== null && before.taskId === null);
  if (!hasBegun) {
    if (text !== '') await configureRound(context, staff, { settings });
    // The same seed would give the same teams again.
    const seed = kind === 'form' && before.seed !== null ? before.seed + 1 : undefined;
    await requestTask(context, staff, { kind, seed, notify: true });
  }
  if (kind === 'repair') return teamWords.repairing(platform);
  const { answered, roster } = await courseStatus(context, staff);
  return teamWords.forming(answered.length, roster.pool.length, before.wasCollecting, platform);
}

export const form = (desk: Desk, order: Order): Promise<Part> => startTask(desk, 'form', order);
export const repair = (desk: Desk, order: Order): Promise<Part> => startTask(desk, 'repair', order);

export async function publishTeams(desk: Desk, { stamp }: Order): Promise<Part> {
  const { context, staff } = desk;
  const current = await requireRound(context, staff.course.id);
  const board = await requireBoard(context, current.id);
  const { run = 0, revision = null } = current.publication ?? {};
  const before = await pin(desk, 'publication', { run, published: revision, revision: board.revision });
  if (stamp !== undefined && stamp !== boardStamp(current.id, before.revision))
    return [teamWords.changedSince, await preview(desk)];
  if (run === before.run) await publish(context, staff, { revision: before.revision, notify: true });

  const round = await getRound(context, current.id);
  if (!round.publication || before.published === before.revision) return teamWords.publishingAgain;
  const { secondsLeft } = await publishingProgress(context, staff.course, round, round.publication);
  return teamWords.publishing(round.publication.teams.length, staff.course.chat && secondsLeft, before.run > 0);
}

export async function exportTeams(desk: Desk, { text }: Order): Promise<Part> {
  const courseCode = /^moodle\s+(.+)$/i.exec(text)?.[1];
  const wanted = courseCode ? 'moodle' : text.toLowerCase().replace(/^(?:xlsx|excel)?$/, 'staff');
  const format = exportFormats.find((known) => known === wanted);
  const lacksCode = format === 'moodle' && !courseCode && !desk.staff.course.lms?.label;
  if (!format || lacksCode) throw misuse(desk, 'export');
  const { name, bytes } = await exportBoard(desk.context, desk.staff, format, courseCode);
  return [teamWords.exported(format, desk.platform), { name, base64: Buffer.from(bytes).toString('base64') }];
}

export async function archive(desk: Desk, order: Order): Promise<Part> {
  const { stamp } = order;
  const { context, staff } = desk;
  const { title, chat } = staff.course;
  const named = (await roundsOf(context, staff.course.id)).find(({ id }) => id === stamp);
  if (named?.archivedAt) return teamWords.archived(named.name, desk.platform);
  const round = await requireRound(context, staff.course.id);
  if (stamp !== undefined && stamp !== round.id) throw stale();
  if (!isConfirmed(desk, order)) {
    const records = chat ? await teamRooms.find(context.store, { scope: round.id }) : [];
    const rooms = records.filter(({ room }) => room?.kind === 'channel').length;
    const yes = offer(desk, staffLabels.archive, 'archive', { stamp: round.id });
    return [teamWords.confirmArchive(round.name, title, rooms), ask(desk, { yes })];
  }
  await archiveRound(context, staff);
  return teamWords.archived(round.name, desk.platform);
}
