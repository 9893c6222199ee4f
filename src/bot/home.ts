import { requireAnyStaff, requireStudent } from '../course/access/authority.js';
import { setsSeenBy } from '../course/access/seen.js';
import { ownSurveys } from '../course/assessment/own-surveys.js';
import { isInPool, isStaff } from '../course/people/member.js';
import { getAnswerState } from '../course/questions/answer-state.js';
import { isInSet } from '../course/team-sets/students.js';
import { isLive, setsOf } from '../course/team-sets/team-set.js';
import type { Message } from '../ports/chat.js';
import { notAStudent } from './greeting.js';
import { heading, note, type Part, say } from './message.js';
import { status } from './staff/status.js';
import { allTeamNews, deadlineOf } from './student/standing.js';
import { choicesOf, namesOf, studentContextOf } from './student/student-turn.js';
import type { Membership, Turn } from './turn.js';
import { moment } from './words/format.js';
import { homeWords } from './words/home.js';
import { studentWords } from './words/student.js';
import { surveyWords } from './words/surveys.js';

const mostCourses = 6;

async function forStudent({ context, inbound }: Turn, { principal, course }: Membership): Promise<Part> {
  const { platform } = inbound.from;
  const student = await requireStudent(context, principal, course.id);
  const sets = await setsOf(context, course.id);
  const asked = sets.filter(
    (set) => isLive(set) && isInSet(set, student.member) && set.openedAt !== null && !set.publication,
  );
  const questions = asked.map(async (set): Promise<Part> => {
    const own = await studentContextOf(context, student, platform, sets, set);
    const choices = own.answer.answeredAt !== null && namesOf(choicesOf(own));
    if (!own.openSet) return [studentWords.closed(own.title, platform), studentWords.finalChoices(choices)];
    return [
      studentWords.timetable(own.title, deadlineOf(own, set)),
      choices && studentWords.yourChoices(choices),
      !(await getAnswerState(context, set, student.member.id)).isComplete && homeWords.waiting,
    ];
  });
  const teams = await allTeamNews(await studentContextOf(context, student, platform, sets, null));
  const surveys = (await ownSurveys(context, student, sets))
    .filter(({ isOpen, progress }) => isOpen && progress !== 'answered')
    .map(({ survey, title, deadline }) => [
      surveyWords.timetable(survey.name, title, moment(deadline, course.timeZone)),
      homeWords.waiting,
    ]);
  return [
    heading(course.title),
    await Promise.all(questions),
    surveys,
    // The small print of that news points to a button, which is only in the conversation.
    teams
      ? say(teams).blocks.filter(({ kind }) => kind !== 'note')
      : asked.length === 0 && studentWords.nothingYet(course.title, platform),
  ];
}

async function forStaff({ context, inbound }: Turn, { principal, course }: Membership): Promise<Part> {
  const staff = await requireAnyStaff(context, principal, course.id);
  const sets = await setsSeenBy(context, staff);
  return status({ context, staff, platform: inbound.from.platform, sets, set: sets.findLast(isLive) ?? null });
}

/** A student's own teams and open questions, and the status that a member of staff may see. It changes nothing. */
export async function home(turn: Turn): Promise<Message[]> {
  const shown = turn.memberships
    .filter(({ member }) => isStaff(member) || isInPool(member))
    .sort((a, b) => b.course.createdAt - a.course.createdAt);
  if (shown.length === 0) return [notAStudent(turn)];
  const parts = shown.slice(0, mostCourses).map((one) => (isStaff(one.member) ? forStaff : forStudent)(turn, one));
  const { blocks } = say(await Promise.all(parts), note(homeWords.footer(Math.max(0, shown.length - mostCourses))));
  return [{ blocks }];
}
