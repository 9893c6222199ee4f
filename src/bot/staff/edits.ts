import {
  auditEdit,
  type BoardView,
  type Edit,
  editBoard,
  explainPlacement,
  viewBoard,
} from '../../course/forming/board.js';
import { type Board, teamOf } from '../../course/forming/drafts.js';
import { digest } from '../../digest.js';
import { list, type Part } from '../message.js';
import { pin } from '../turn.js';
import { staffLabels } from '../words/staff.js';
import { teamWords } from '../words/teams.js';
import { boardStamp, publishButton } from './preview.js';
import { misuse, offer, onAnySetMeant, type StaffCommand, type StaffTurn, stale, studentsIn } from './staff-turn.js';

/** What the edit changes, as the board has it and as the edit wants it. */
function markers(board: Board, edit: Edit): { actual: unknown; wanted: unknown } {
  const numberOf = (id: string): number | null => teamOf(board.teams, id)?.number ?? null;
  if (edit.kind === 'move') return { actual: numberOf(edit.studentId), wanted: edit.team };
  if (edit.kind === 'swap') return { actual: numberOf(edit.studentId), wanted: numberOf(edit.otherId) };
  if (edit.kind === 'take') return { actual: board.option, wanted: edit.name };
  if (edit.kind === 'rename') {
    const name = board.teams.find(({ number }) => number === edit.team)?.name;
    return { actual: digest(name ?? ''), wanted: digest(edit.name) };
  }
  return { actual: digest(board.teams), wanted: digest(board.history.at(-1)?.teams ?? null) };
}

/** Makes the edit once, since a swap made twice would undo itself, and reports its effect. */
export async function applyOnce(
  turn: StaffTurn,
  edit: Edit,
  stamp?: string,
): Promise<{ view: BoardView; effect: Part }> {
  const { context } = turn;
  const staff = onAnySetMeant(turn);
  const { set, board, assessment } = await viewBoard(context, staff);
  const { actual, wanted } = markers(board, edit);
  const before = await pin(turn, 'board', {
    revision: board.revision,
    wanted,
    metrics: assessment.metrics,
    shortfalls: assessment.shortfalls.map(({ message }) => digest(message).slice(0, 8)),
  });
  if (stamp !== undefined && stamp !== boardStamp(set.id, before.revision)) throw stale();
  const isDone = board.revision !== before.revision && actual === before.wanted;
  if (isDone) await auditEdit(context, staff, edit);
  else await editBoard(context, staff, edit, before.revision);

  const view = await viewBoard(context, staff);
  const { metrics, shortfalls } = view.assessment;
  const newly = shortfalls.filter(({ message }) => !before.shortfalls.includes(digest(message).slice(0, 8)));
  const { revision } = view.board;
  const effect = [
    edit.kind !== 'rename' && list(teamWords.effect(before.metrics, metrics)),
    newly.length > 0 && [
      teamWords.toCheck,
      list(
        newly.map(({ message }) => message),
        3,
      ),
    ],
    view.unpublished
      ? [teamWords.notToldYet(set.publication !== null), publishButton(turn, set.id, revision)]
      : teamWords.asPublished,
    edit.kind !== 'undo' && offer(turn, staffLabels.undo, 'undo', { stamp: boardStamp(set.id, revision) }),
  ];
  return { view, effect };
}

const teamNameOf = ({ board }: BoardView, id: string): string => teamOf(board.teams, id)?.name ?? '';

export async function move(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const [, who = '', team] = /^(.+?)(?: (?:to|into))?(?: team)? ?(?<=\s|team)(\d+)$/i.exec(text) ?? [];
  const [student, ...others] = await studentsIn(turn, who);
  if (!student || others.length > 0) throw misuse(turn, 'move');
  const { view, effect } = await applyOnce(turn, { kind: 'move', studentId: student.id, team: Number(team) });
  return [teamWords.moved(student.name, teamNameOf(view, student.id)), effect];
}

export async function swap(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const [one, other, ...more] = await studentsIn(turn, text);
  if (!one || !other || more.length > 0) throw misuse(turn, 'swap');
  const { view, effect } = await applyOnce(turn, { kind: 'swap', studentId: one.id, otherId: other.id });
  return [teamWords.swapped(one.name, teamNameOf(view, one.id), other.name, teamNameOf(view, other.id)), effect];
}

export async function rename(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const [, number, name] = /^(?:team ?)?(\d+):? (?:(?:to|as) )?["“]?(.+?)["”]?$/i.exec(text) ?? [];
  if (!name) throw misuse(turn, 'rename');
  const { effect } = await applyOnce(turn, { kind: 'rename', team: Number(number), name });
  return [teamWords.renamed(Number(number), name), effect];
}

export async function undo(turn: StaffTurn, { stamp }: StaffCommand): Promise<Part> {
  return [teamWords.undone, (await applyOnce(turn, { kind: 'undo' }, stamp)).effect];
}

export async function why(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const [student, ...others] = await studentsIn(turn, text);
  if (!student || others.length > 0) throw misuse(turn, 'why');
  const { team, reasons } = await explainPlacement(turn.context, onAnySetMeant(turn), student.id);
  return [teamWords.placed(student.name, team), ...reasons];
}
