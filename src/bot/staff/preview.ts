import { type BoardView, viewBoard } from '../../course/board.js';
import { boards } from '../../course/drafts.js';
import type { Round } from '../../course/model.js';
import { FormteamsError } from '../../errors.js';
import { heading, list, note, type Part } from '../message.js';
import { staffLabels } from '../words/staff.js';
import { teamWords } from '../words/teams.js';
import { type Desk, misuse, namer, type Office, type Order, offer } from './desk.js';

const maxTeamsInFull = 25;
const sampleTeams = 5;

/** Names the round and the teams that a button was shown with. */
export const boardStamp = (roundId: string, revision: number): string => `${roundId}@${revision}`;

export async function currentStamp({ context }: Office, round: Round | null): Promise<string> {
  const board = round && (await boards.get(context.store, round.id));
  return boardStamp(round?.id ?? '', board?.revision ?? 0);
}

export function publishButton(office: Office, roundId: string, revision: number): Part {
  return offer(office, staffLabels.publish, 'publish', { stamp: boardStamp(roundId, revision), primary: true });
}

function nextSteps(office: Office, { round, board, drift, unpublished }: BoardView): Part {
  const stamp = boardStamp(round.id, board.revision);
  if (round.state === 'collecting')
    return [teamWords.collectingAgain, offer(office, staffLabels.form, 'form', { stamp })];
  if (drift.joined.length + drift.left.length > 0)
    return [
      teamWords.drift(drift.joined.length, drift.left.length),
      offer(office, staffLabels.repair, 'repair', { stamp }),
    ];
  if (!unpublished) return teamWords.asPublished;
  return [
    teamWords.notToldYet(round.publication !== null),
    publishButton(office, round.id, board.revision),
    !round.publication && offer(office, staffLabels.formAgain, 'form', { stamp }),
    offer(office, staffLabels.export, 'export'),
  ];
}

/** Its size does not depend on the size of the class. */
export async function preview(office: Office): Promise<Part> {
  const view = await viewBoard(office.context, office.staff);
  const { board, draft, assessment, unpublished } = view;
  const nameOf = await namer(office);
  const isLong = board.teams.length > maxTeamsInFull;
  const lines = board.teams.map(({ name, members }) => teamWords.teamLine(name, members.map(nameOf)));
  const moves = unpublished ? draft.moves.map((move) => teamWords.moveLine(nameOf(move.studentId), move)) : [];
  const doubts = [...assessment.shortfalls.map(({ message }) => message), ...draft.warnings];
  return [
    heading(teamWords.title(office.staff.course.title, unpublished)),
    list(teamWords.metrics(assessment, view.problem.settings)),
    doubts.length > 0 && [teamWords.toCheck, list(doubts, 5)],
    moves.length > 0 && [teamWords.repairMoves, list(moves, 10)],
    teamWords.theTeams,
    list(lines, isLong ? sampleTeams : maxTeamsInFull),
    nextSteps(office, view),
    note(teamWords.afterPreview(office.platform, isLong)),
  ];
}

export async function showPreview(desk: Desk, { text }: Order): Promise<Part> {
  if (text === '') return preview(desk);
  const number = Number(/^(?:team\s*)?(\d+)$/i.exec(text)?.[1]);
  if (Number.isNaN(number)) throw misuse(desk, 'preview');
  const { board, assessment } = await viewBoard(desk.context, desk.staff);
  const team = board.teams.find((candidate) => candidate.number === number);
  const stats = assessment.teamStats.find((candidate) => candidate.number === number);
  if (!team || !stats) throw new FormteamsError('not-found', teamWords.noSuchTeam(number));
  return [teamWords.teamStats(team.name, stats), list(team.members.map(await namer(desk)), 60)];
}

/** What staff hear when a solve has ended. */
export async function draftedNews(office: Office, round: Round): Promise<Part> {
  const { title } = office.staff.course;
  if (round.taskError) return [teamWords.couldNotForm(title), round.taskError];
  const isEarly = !round.publication && round.deadline !== null && round.deadline > office.context.now();
  return [
    round.held && teamWords.held(round.held),
    await preview(office),
    isEarly && offer(office, staffLabels.reopen, 'extend', { stamp: round.id }),
  ];
}
