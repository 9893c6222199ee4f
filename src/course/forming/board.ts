import { FormteamsError } from '../../errors.js';
import { assess } from '../../formation/assess.js';
import { explain } from '../../formation/explain.js';
import { teamName } from '../../formation/topics/topic.js';
import type { Assessment, Explanation, Problem, Team } from '../../formation/types.js';
import type { AnyStaff } from '../access/authority.js';
import { beyondLimits, covers, describeLimits } from '../access/limits.js';
import { seesAllOf, setSeenBy, teamsSeenBy } from '../access/seen.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import type { AnySetStaff } from '../team-sets/set-staff.js';
import { getLiveSet, getSet, type TeamSet } from '../team-sets/team-set.js';
import {
  type Arrangement,
  type Board,
  boardSeenBy,
  boards,
  checkedBoard,
  type Draft,
  draftsOn,
  drift,
  dropDrafts,
  isUnpublished,
  rearranged,
  requireBoard,
  requireDraft,
  teamOf,
} from './drafts.js';
import { followOption, withOption } from './options.js';
import { inputSeenBy } from './solver-input.js';

export interface BoardView {
  set: TeamSet;
  board: Board;
  draft: Omit<Draft, 'problem' | 'teams' | 'previous' | 'options' | 'baselines'> & Partial<Pick<Draft, 'baselines'>>;
  /** The class as it is now, which is what the teams are assessed against. */
  problem: Problem;
  assessment: Assessment;
  /** What a repair would mend. */
  drift: { joined: string[]; left: string[] };
  /** Whether these teams differ from what students have been told. */
  unpublished: boolean;
}

/** The search's own record was made from every student's grade and gender. */
function draftSeenBy(staff: AnyStaff, set: TeamSet, stored: Draft): BoardView['draft'] {
  const { problem, teams: _formed, previous: _previous, options: _options, ...draft } = stored;
  if (seesAllOf(staff, set) && problem.students.every(({ id }) => staff.sees(id))) return draft;
  const { id, setId, kind, createdAt, moves } = draft;
  return {
    id,
    setId,
    kind,
    createdAt,
    moves: moves.filter(({ studentId }) => staff.sees(studentId)),
    warnings: [],
    curve: [],
  };
}

export async function viewBoard(context: Context, staff: AnySetStaff): Promise<BoardView> {
  const set = setSeenBy(staff, await getSet(context, staff.setId));
  const board = boardSeenBy(staff, await requireBoard(context, set.id));
  const stored = await requireDraft(context, board);
  const { moves, warnings = stored.warnings } = stored.options?.find(({ name }) => name === board.option) ?? stored;
  const problem = await inputSeenBy(context, staff, set);
  return {
    set,
    board,
    draft: draftSeenBy(staff, set, { ...stored, moves, warnings }),
    problem,
    assessment: assess(problem, board.teams),
    drift: drift(board.teams, problem.students),
    unpublished: isUnpublished(set, board),
  };
}

export type Edit =
  | { kind: 'move'; studentId: string; team: number }
  | { kind: 'swap'; studentId: string; otherId: string }
  | { kind: 'lock'; team: number; locked: boolean }
  | { kind: 'rename'; team: number; name: string }
  /** One of the draft's options, in place of the teams. */
  | { kind: 'take'; name: string }
  | { kind: 'undo' };

const longestTeamName = 60;

function unlockedTeam(board: Board, team: Team | undefined, missing: string): Team {
  if (!team) throw new FormteamsError('not-found', missing);
  if (board.locked.includes(team.number))
    throw new FormteamsError('wrong-state', `${team.name} is locked. Unlock it first.`);
  return team;
}

/** An empty name gives the team back the one that its number and topic give. */
function renamed(board: Board, team: Team, wanted: string): Arrangement {
  const usual = teamName(team.number, team.topic);
  const name = wanted.replace(/[\s\p{Cc}]+/gu, ' ').trim() || usual;
  if (name !== usual && name.length > longestTeamName)
    throw new FormteamsError(
      'bad-input',
      `A team's name has at most ${longestTeamName} characters. Give a shorter one.`,
    );
  const isTaken = board.teams.some((other) => other !== team && other.name.toLowerCase() === name.toLowerCase());
  const number = /^team (\d+)$/i.exec(name)?.[1];
  if (isTaken || (number && Number(number) !== team.number))
    throw new FormteamsError('conflict', `"${name}" is the name of another team. Choose another.`);
  return { ...board, teams: board.teams.map((other) => (other === team ? { ...team, name } : other)) };
}

function arranged(board: Board, edit: Exclude<Edit, { kind: 'undo' | 'take' }>): Arrangement {
  const withMembers = (change: (team: Team) => string[]): Arrangement => ({
    ...board,
    teams: board.teams.map((team) => ({ ...team, members: change(team) })),
  });
  const homeOf = (id: string): Team =>
    unlockedTeam(
      board,
      teamOf(board.teams, id),
      'That student is in no team yet. Move them into one, or repair the teams.',
    );
  if (edit.kind === 'swap') {
    const { studentId, otherId } = edit;
    if (homeOf(studentId) === homeOf(otherId))
      throw new FormteamsError('bad-input', 'Those two are already in the same team.');
    return withMembers(({ members }) =>
      members.map((id) => (id === studentId ? otherId : id === otherId ? studentId : id)),
    );
  }
  const target = board.teams.find((team) => team.number === edit.team);
  const missing = `There is no team ${edit.team}.`;
  if (!target) throw new FormteamsError('not-found', missing);
  if (edit.kind === 'rename') return renamed(board, target, edit.name);
  if (edit.kind === 'lock') {
    return {
      ...board,
      locked: [...board.locked.filter((number) => number !== edit.team), ...(edit.locked ? [edit.team] : [])],
    };
  }
  const to = unlockedTeam(board, target, missing);
  if (teamOf(board.teams, edit.studentId) && homeOf(edit.studentId) === to)
    throw new FormteamsError('bad-input', `That student is already in ${to.name}.`);
  return withMembers((team) =>
    team === to ? [...team.members, edit.studentId] : team.members.filter((id) => id !== edit.studentId),
  );
}

function edited(board: Board, edit: Edit, draft: Draft | null): Board {
  if (edit.kind === 'take') return rearranged(board.setId, board, withOption(board, draft, edit.name));
  if (edit.kind !== 'undo') return rearranged(board.setId, board, arranged(board, edit));
  const previous = board.history.at(-1);
  if (!previous) throw new FormteamsError('wrong-state', 'There is nothing to undo.');
  return {
    ...board,
    option: undefined,
    ...previous,
    revision: board.revision + 1,
    history: board.history.slice(0, -1),
  };
}

/** In a set that covers other sections too, staff move only their own students, among the teams that they see. */
function requireOwnEdit(staff: AnyStaff, board: Board, edit: Edit): void {
  const isOwn =
    edit.kind === 'swap'
      ? staff.sees(edit.studentId) && staff.sees(edit.otherId)
      : edit.kind === 'move' && teamsSeenBy(staff, board.teams).some(({ number }) => number === edit.team);
  if (!isOwn) throw beyondLimits(staff.limits);
}

export function auditEdit(context: Context, staff: AnySetStaff, edit: Edit): Promise<void> {
  // A team's name is free text, which could name a student.
  const { kind, ...detail } = edit.kind === 'rename' ? { kind: edit.kind, team: edit.team } : edit;
  return audit(context, staff, kind, { set: staff.setId, ...detail });
}

/** Students learn of an edit only when the teams are published again. `revision` is the one that the editor saw. */
export async function editBoard(
  context: Context,
  staff: AnySetStaff,
  edit: Edit,
  revision: number | null,
): Promise<{ board: Board; before: Assessment; after: Assessment }> {
  const set = await getLiveSet(context, staff.setId);
  if (set.task) throw new FormteamsError('conflict', 'The teams are being formed again. Wait for the new draft.');
  const problem = await inputSeenBy(context, staff, set);
  if (edit.kind === 'move' && !problem.students.some((student) => student.id === edit.studentId)) {
    throw new FormteamsError('not-found', 'That person is not a student of this team set.');
  }
  if (edit.kind === 'take' && !seesAllOf(staff, set)) throw beyondLimits(staff.limits);
  let was = await requireBoard(context, set.id, revision);
  const draft = edit.kind === 'take' ? await requireDraft(context, was) : null;
  const changed = await boards.update(context.store, set.id, (stored) => {
    was = checkedBoard(stored, revision);
    if (!covers(staff.limits, set.sections)) requireOwnEdit(staff, was, edit);
    return edited(was, edit, draft);
  });
  if (changed.draftId === was.draftId && changed.option !== was.option) await followOption(context, changed);
  await dropDrafts(context, changed, draftsOn(was));
  const before = teamsSeenBy(staff, was.teams);
  await auditEdit(context, staff, edit);
  const board = boardSeenBy(staff, changed);
  return { board, before: assess(problem, before), after: assess(problem, board.teams) };
}

export async function explainPlacement(context: Context, staff: AnySetStaff, studentId: string): Promise<Explanation> {
  const set = await getSet(context, staff.setId);
  const { teams } = await requireBoard(context, set.id);
  const explanation = explain(await inputSeenBy(context, staff, set), teamsSeenBy(staff, teams), studentId);
  if (seesAllOf(staff, set)) return explanation;
  const caveat = `You see ${describeLimits(staff.limits)}, so this leaves out any choices and reasons beyond that.`;
  return { ...explanation, reasons: [caveat, ...explanation.reasons] };
}
