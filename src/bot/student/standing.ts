import { changeAnswer } from '../../course/answers.js';
import { addressOf } from '../../course/identities.js';
import { isInPool, type Round } from '../../course/model.js';
import { type MyTeam, myTeam } from '../../course/my-team.js';
import { teamRoomId, teamRooms } from '../../course/rooms.js';
import { digest } from '../../digest.js';
import type { Message } from '../../ports/chat.js';
import { button } from '../actions.js';
import type { Proposal } from '../conversation.js';
import { list, note, type Part, say } from '../message.js';
import { pin } from '../turn.js';
import { labels } from '../words/choices.js';
import { moment } from '../words/format.js';
import { studentWords } from '../words/student.js';
import { questionFor } from './question.js';
import { choicesOf, membersOf, namesOf, type View, type Visit } from './visit.js';

const justNowMs = 10 * 60_000;

export const deadlineOf = ({ student }: View, { deadline }: Round): string | null =>
  deadline === null ? null : moment(deadline, student.course.timeZone);

const noPreferenceButton = ({ student }: View, round: Round): Part =>
  button(labels.noPreference, { course: student.course.id, step: 'no-preference', stamp: round.id });

function answerSoFar(view: View, round: Round): Part {
  if (view.answer.answeredAt !== null)
    return [studentWords.yourChoices(namesOf(choicesOf(view))), note(studentWords.howToChange)];
  const { strictNames } = view.student.course;
  return [studentWords.ask(strictNames, round.settings.bySection), noPreferenceButton(view, round)];
}

const timetable = (view: View, round: Round): string =>
  studentWords.timetable(view.student.course.title, deadlineOf(view, round));

export function invitation(view: View, round: Round): Part {
  return [`${studentWords.hi(view.student.member.name)} ${timetable(view, round)}`, answerSoFar(view, round)];
}

export function reminder(view: View, round: Round, proposal: Proposal | null): Part {
  const isWaiting = view.answer.unconfirmed && proposal?.roundId === round.id;
  return [
    `${studentWords.reminder(view.answer.unconfirmed)} ${timetable(view, round)}`,
    isWaiting ? questionFor(view, proposal) : answerSoFar(view, round),
    note(studentWords.howToStop),
  ];
}

export function nomineeLeft(view: View, round: Round, ids: readonly string[]): Part {
  return [
    studentWords.nomineeLeft(namesOf(membersOf(view, ids)), view.student.course.title),
    studentWords.chooseAnother(namesOf(choicesOf(view)), deadlineOf(view, round)),
  ];
}

/** A private channel is no use to someone who is not in it. */
async function roomLine({ context, student, platform }: View, { room, roundId, number }: MyTeam): Promise<Part> {
  if (!room || !(await addressOf(context, student.course, student.member.id))) return null;
  const record = await teamRooms.get(context.store, teamRoomId(roundId, number));
  if (record?.problems.some(({ memberId }) => memberId === student.member.id))
    return platform !== 'web' && studentWords.notInRoom;
  const label = studentWords.room(room.kind);
  return room.url ? { kind: 'link', label, url: room.url } : `${label}: ${room.name}`;
}

export async function teamNews(
  view: View,
  about: { roundId?: string; changed?: boolean } = {},
): Promise<Part[] | null> {
  const team = await myTeam(view.context, view.student, about.roundId);
  if (!team) return null;
  return [
    studentWords.yourTeam(team.name, view.student.course.title, about.changed ?? false, team.teammates.length),
    list(team.teammates, 60),
    await roomLine(view, team),
    note(studentWords.ifProblem),
  ];
}

function leftIds({ answer, roster }: View): string[] {
  return answer.nominations.filter((id) => {
    const nominee = roster.byId.get(id);
    return !nominee || !isInPool(nominee);
  });
}

/** Where things stand for this student, and what they can do next. */
export async function standing(visit: Visit): Promise<Part> {
  const { round, openRound, student, seat, answer } = visit;
  const { title } = student.course;
  if (openRound) {
    const { proposal } = seat.conversation;
    const left = leftIds(visit);
    if (proposal) return [timetable(visit, openRound), studentWords.notSavedYet, questionFor(visit, proposal)];
    if (left.length > 0) return nomineeLeft(visit, openRound, left);
    return [timetable(visit, openRound), answerSoFar(visit, openRound)];
  }
  if (round && round.openedAt !== null && !round.publication)
    return [
      studentWords.closed(title, visit.platform),
      studentWords.finalChoices(answer.answeredAt !== null && namesOf(choicesOf(visit))),
    ];
  return (
    (await teamNews(visit)) ??
    (round?.publication ? studentWords.notPlaced(title) : studentWords.nothingYet(title, visit.platform))
  );
}

/** Installing the app is how a first message gets through in Teams, so that message is already on its way. */
function isBeingTold({ context, round, openRound, answer }: Visit): boolean {
  if (!openRound) return round?.state === 'publishing';
  return answer.invitedAt === null ? answer.unreachable === null : context.now() - answer.invitedAt < justNowMs;
}

/** On the web this is how a student gets their news. Their own answers are no news to them. */
export async function greetStudent(visit: Visit): Promise<Message[]> {
  const { context, student, round, openRound, seat, answer } = visit;
  const team = openRound ? null : await myTeam(context, student);
  const stage = openRound
    ? [openRound.id, openRound.deadline]
    : [round?.openedAt ? round.id : null, Boolean(round?.publication), team?.name, team?.teammates, team?.room];
  const left = openRound ? leftIds(visit).map((id) => digest(id).slice(0, 8)) : [];
  const news = [digest(stage).slice(0, 16), ...left];
  const before = seat.conversation.greeted?.split(' ') ?? [];
  if (news.every((item) => before.includes(item))) return [];
  seat.conversation.greeted = news.join(' ');
  if (visit.platform !== 'web' && (await pin(visit, 'isBeingTold', isBeingTold(visit)))) return [];
  if (!openRound || left.length > 0 || seat.conversation.proposal) return [say(await standing(visit))];
  if (visit.platform !== 'web' && answer.invitedAt === null)
    await changeAnswer(context, openRound.id, student.member.id, () => ({
      invitedAt: context.now(),
      unreachable: null,
    }));
  return [say(invitation(visit, openRound))];
}
