import { surveysToEnd } from '../../course/assessment/end-surveys.js';
import { audit } from '../../course/courses/audit.js';
import { boards } from '../../course/forming/drafts.js';
import { exportBoard } from '../../course/forming/export.js';
import { firstRepairMode } from '../../course/forming/repair-mode.js';
import { requestTask } from '../../course/forming/tasks.js';
import { liveRoom, teamRooms } from '../../course/publishing/rooms.js';
import { archiveSet } from '../../course/team-sets/archive.js';
import { configureSet } from '../../course/team-sets/configure.js';
import { requireStudents } from '../../course/team-sets/students.js';
import { checkLive, isLive } from '../../course/team-sets/team-set.js';
import { exportFormats } from '../../reports/formats.js';
import type { Part } from '../message.js';
import { pin } from '../turn.js';
import { staffLabels } from '../words/staff.js';
import { teamWords } from '../words/teams.js';
import { archiveFaults } from './archiving.js';
import { readOpenOptions } from './open-options.js';
import { boardStamp } from './preview.js';
import {
  ask,
  isConfirmed,
  misuse,
  offer,
  onAnySetMeant,
  onSetMeant,
  onSetMeantOrNew,
  type StaffCommand,
  type StaffTurn,
  setMeant,
  stale,
  statusOf,
} from './staff-turn.js';

interface Snapshot {
  stamp: string;
  revision: number;
  seed: number | null;
  taskId: string | null;
  wasCollecting: boolean;
  isPublished: boolean;
}

async function snapshot({ context, set }: StaffTurn): Promise<Snapshot> {
  const board = set && (await boards.get(context.store, set.id));
  return {
    stamp: boardStamp(set?.id ?? '', board?.revision ?? 0),
    revision: board?.revision ?? 0,
    seed: board && set.settings.seed,
    taskId: set?.task?.id ?? null,
    wasCollecting: set?.state === 'collecting',
    isPublished: Boolean(set?.publication),
  };
}

async function startTask(turn: StaffTurn, kind: 'form' | 'repair', command: StaffCommand): Promise<Part> {
  const { text, stamp } = command;
  const { context, staff, platform } = turn;
  const { settings, review, when } = readOpenOptions(text);
  if (when !== '' || review !== undefined) throw misuse(turn, kind);
  const now = await snapshot(turn);
  const before = await pin(turn, 'board', now);
  if (stamp !== undefined && stamp !== before.stamp) throw stale();
  if (turn.set) checkLive(turn.set);
  if (kind === 'form' && before.isPublished && !isConfirmed(turn, command)) {
    const yes = offer(turn, staffLabels.formAnyway, 'form', { text: text.slice(0, 100), stamp: before.stamp });
    const others = [
      offer(turn, staffLabels.newSet, 'open', { text: text.slice(0, 100), stamp: setMeant(turn).id, primary: true }),
    ];
    return [teamWords.confirmFormAgain(platform), ask(turn, { yes, others })];
  }
  const hasBegun = now.revision !== before.revision || (now.taskId !== null && before.taskId === null);
  if (!hasBegun) {
    await requireStudents(context, staff.course.id);
    const onIt = await onSetMeantOrNew(turn);
    if (text !== '') await configureSet(context, onIt, { settings });
    // The same seed would give the same teams again.
    const seed = kind === 'form' && before.seed !== null ? before.seed + 1 : undefined;
    const mode = kind === 'repair' ? firstRepairMode(setMeant(turn)) : undefined;
    await requestTask(context, onIt, { kind, mode, seed, notify: true });
  } else await audit(context, staff, kind, { set: setMeant(turn).id, seed: setMeant(turn).settings.seed });
  if (kind === 'repair') return teamWords.repairing(platform);
  const { answered, students } = await statusOf(turn);
  return teamWords.forming(answered.length, students.length, before.wasCollecting, platform);
}

export const form = (turn: StaffTurn, command: StaffCommand): Promise<Part> => startTask(turn, 'form', command);
export const repair = (turn: StaffTurn, command: StaffCommand): Promise<Part> => startTask(turn, 'repair', command);

export async function exportTeams(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const courseCode = /^moodle\s+(.+)$/i.exec(text)?.[1];
  const wanted = courseCode ? 'moodle' : text.toLowerCase().replace(/^(?:xlsx|excel)?$/, 'staff');
  const format = exportFormats.find((known) => known === wanted);
  const lacksCode = format === 'moodle' && !courseCode && !turn.staff.course.lms?.label;
  if (!format || lacksCode) throw misuse(turn, 'export');
  const { name, bytes } = await exportBoard(turn.context, onAnySetMeant(turn), format, {
    courseCode,
    namesSet: turn.sets.length > 1 || setMeant(turn).isNamed,
  });
  return [teamWords.exported(format, turn.platform), { name, base64: Buffer.from(bytes).toString('base64') }];
}

export async function archive(turn: StaffTurn, command: StaffCommand): Promise<Part> {
  const { stamp } = command;
  const { context, staff } = turn;
  const { title, chat } = staff.course;
  const set = setMeant(turn);
  if (!isLive(set)) {
    await archiveSet(context, onSetMeant(turn));
    return archiveFaults(turn, await statusOf(turn)) ?? teamWords.archived(set.name, turn.platform);
  }
  if (stamp !== undefined && stamp !== set.id) throw stale();
  if (!isConfirmed(turn, command)) {
    const records = chat ? await teamRooms.find(context.store, { scope: set.id }) : [];
    const rooms = records.filter((record) => liveRoom(record)?.kind === 'channel').length;
    const yes = offer(turn, staffLabels.archive, 'archive', { stamp: set.id });
    return [teamWords.confirmArchive(set.name, title, rooms), await surveysToEnd(context, set), ask(turn, { yes })];
  }
  await archiveSet(context, onSetMeant(turn));
  return teamWords.archived(set.name, turn.platform);
}
