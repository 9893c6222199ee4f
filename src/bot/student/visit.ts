import { type Enrolled, requireStudent } from '../../course/access.js';
import { blankAnswer, getAnswer } from '../../course/answers.js';
import type { Context } from '../../course/context.js';
import { type Answer, isInPool, type Member, type Round } from '../../course/model.js';
import { getRoster, type Roster } from '../../course/roster.js';
import { currentRound, isOpen } from '../../course/rounds.js';
import { distinguish } from '../../names/distinguish.js';
import type { Platform } from '../../ports/chat.js';
import type { Seat, Turn } from '../turn.js';

/** What there is to know about one student in one course. */
export interface View {
  context: Context;
  student: Enrolled;
  platform: Platform;
  roster: Roster;
  round: Round | null;
  /** The round, while it takes answers. */
  openRound: Round | null;
  answer: Answer;
}

/** A view, during a turn of that student's. */
export interface Visit extends View {
  turn: Turn;
  seat: Seat;
}

export async function viewOf(
  context: Context,
  student: Enrolled,
  platform: Platform,
  round: Round | null,
): Promise<View> {
  const { course, member } = student;
  return {
    context,
    student,
    platform,
    roster: await getRoster(context, course.id),
    round,
    openRound: round && isOpen(round, context.now()) ? round : null,
    answer: round ? await getAnswer(context, round.id, member.id) : blankAnswer('', member.id),
  };
}

export async function enterAsStudent(turn: Turn, seat: Seat): Promise<Visit> {
  const { context, inbound } = turn;
  const student = await requireStudent(context, seat.principal, seat.course.id);
  const view = await viewOf(context, student, inbound.from.platform, await currentRound(context, seat.course.id));
  if (seat.conversation.proposal?.roundId !== view.round?.id) seat.conversation.proposal = null;
  return { ...view, turn, seat };
}

export const membersOf = ({ roster }: View, ids: readonly string[]): Member[] =>
  ids.flatMap((id) => roster.byId.get(id) ?? []);

/** The saved choices who are still in the class. */
export const choicesOf = (view: View): Member[] => membersOf(view, view.answer.nominations).filter(isInPool);

export function namesOf(members: readonly Member[]): string[] {
  const labels = distinguish(members);
  return members.map(({ id, name }) => labels.get(id) ?? name);
}
