// Where a set's check-ins and peer reviews stand, in words for the staff.
import { seesAllOf } from '../../course/access/seen.js';
import type { Progress } from '../../course/assessment/answers.js';
import { checkInTrend } from '../../course/assessment/check-in-trend.js';
import { reviewResults } from '../../course/assessment/review-results.js';
import { type SurveyStatus, surveyStatus } from '../../course/assessment/status.js';
import {
  type CheckIn,
  isCheckIn,
  isReview,
  isSurveyOpen,
  type Review,
  type Survey,
  surveysOf,
} from '../../course/assessment/survey.js';
import type { StaffNotice } from '../../course/notices/notice.js';
import { heading, list, note, type Part } from '../message.js';
import { moment } from '../words/format.js';
import { reachWords } from '../words/reach.js';
import { staffLabels } from '../words/staff.js';
import { staffSurveyLabels as labels, staffSurveyWords as words } from '../words/staff-surveys.js';
import { byReason } from './outcomes.js';
import { namer, offer, onAnySetMeant, onSetMeant, type StaffContext, setMeant, staffTitle } from './staff-turn.js';

/** Whether a team needs attention follows from this many check-ins. */
const recentCheckIns = 3;

export const commandFor = (survey: Survey): 'checkin' | 'peers' => (isReview(survey) ? 'peers' : 'checkin');

export function timetable({ staff, context, set }: StaffContext, survey: Survey): string {
  const isOpen = set && isSurveyOpen(survey, set, context.now()) && context.now() < survey.deadline;
  return isOpen ? words.opened(survey.name, moment(survey.deadline, staff.course.timeZone)) : words.closed(survey.name);
}

export const schedule = ({ staff: { course } }: StaffContext, { repeat }: CheckIn): Part =>
  repeat && words.repeats(repeat.days, moment(repeat.nextAt, course.timeZone), moment(repeat.until, course.timeZone));

const statusOf = (staffContext: StaffContext, survey: Survey): Promise<SurveyStatus> =>
  surveyStatus(staffContext.context, onAnySetMeant(staffContext), survey);

function turnout(staffContext: StaffContext, survey: Survey, { answered, students }: SurveyStatus): string {
  const now = staffContext.context.now();
  const extended = now < survey.deadline ? 0 : students.filter(({ extendedTo }) => (extendedTo ?? 0) > now).length;
  const sentences = [timetable(staffContext, survey), words.answered(answered, students.length)];
  return [...sentences, ...(extended > 0 ? [words.stillOpenFor(extended)] : [])].join(' ');
}

async function whoWasReached(staffContext: StaffContext, { reach, students }: SurveyStatus): Promise<Part> {
  if (!reach) return null;
  const nameOf = await namer(staffContext);
  const missed = students.flatMap(({ id, unreachable }) =>
    unreachable ? { name: nameOf(id), reason: unreachable } : [],
  );
  return [
    reachWords.reached(reach, students.length),
    reach.pending + reach.byEmail > 0 && reach.mailFault && reachWords.mailFault(reach.mailFault),
    byReason(words.notReached(missed.length), missed),
  ];
}

const remindButton = (staffContext: StaffContext, survey: Survey, { reach, students }: SurveyStatus): Part =>
  reach !== null &&
  students.some(({ progress }) => progress !== 'answered') &&
  offer(staffContext, staffLabels.remind, commandFor(survey), { text: 'remind', stamp: survey.id });

export async function checkInNews(staffContext: StaffContext, checkIn: CheckIn): Promise<Part> {
  const status = await statusOf(staffContext, checkIn);
  const { teams } = await checkInTrend(staffContext.context, onAnySetMeant(staffContext), recentCheckIns);
  const troubled = teams.filter(({ urgency }) => urgency > 0);
  return [
    turnout(staffContext, checkIn, status),
    await whoWasReached(staffContext, status),
    (troubled.length > 0 || status.answered > 0) && words.attention(troubled.length),
    list(
      troubled.map(({ name, reasons }) => `${name}: ${reasons.join('. ')}.`),
      15,
    ),
    schedule(staffContext, checkIn),
    note(words.onThePage),
    seesAllOf(staffContext.staff, setMeant(staffContext)) && remindButton(staffContext, checkIn, status),
  ];
}

export async function reviewNews(staffContext: StaffContext, review: Review): Promise<Part> {
  const status = await statusOf(staffContext, review);
  const nameOf = await namer(staffContext);
  const named = (wanted: Progress): string[] =>
    status.students.filter(({ progress }) => progress === wanted).map(({ id }) => nameOf(id));
  const flags = (await reviewResults(staffContext.context, onSetMeant(staffContext), review.id)).flatMap((team) =>
    team.flags.map((flag) => `${team.name}: ${flag}`),
  );
  const canFollow = status.moved.length > 0 && staffContext.context.now() < review.deadline;
  const step = (label: string, text: string): Part => offer(staffContext, label, 'peers', { text, stamp: review.id });
  return [
    turnout(staffContext, review, status),
    named('begun').length > 0 && words.begun(named('begun')),
    named('outdated').length > 0 && words.outdated(named('outdated')),
    named('waiting').length > 0 && words.waiting(named('waiting')),
    await whoWasReached(staffContext, status),
    canFollow && [words.moved(status.moved.map(nameOf)), step(labels.updateTeams, 'teams')],
    status.answered > 0 && [words.flags(flags.length), list(flags, 15)],
    review.releasedAt !== null && words.isReleased,
    note(words.onThePage),
    remindButton(staffContext, review, status),
    !status.isOpen && review.releasedAt === null && status.answered > 0 && step(labels.release, 'release'),
  ];
}

/** For `status`: a line for each that is open. */
export async function openSurveyLines(staffContext: StaffContext): Promise<Part> {
  const { context, set } = staffContext;
  if (!set?.publication) return null;
  const open = (await surveysOf(context, set.id)).filter((survey) => isSurveyOpen(survey, set, context.now()));
  return Promise.all(
    open.map(async (survey) => [
      turnout(staffContext, survey, await statusOf(staffContext, survey)),
      offer(staffContext, survey.name, commandFor(survey)),
    ]),
  );
}

export type SurveyNews = StaffNotice & { surveyId: string };

/** What staff hear unprompted. Those with limits hear of check-ins, for their own students. */
export async function surveyNews(staffContext: StaffContext, notice: SurveyNews): Promise<Part> {
  const { context, staff, set } = staffContext;
  const survey = set && (await surveysOf(context, set.id)).find(({ id }) => id === notice.surveyId);
  if (!set || !survey || (isReview(survey) && !seesAllOf(staff, set))) return null;
  const title = heading(staffTitle(staffContext));
  if (notice.kind === 'survey-reached')
    return [
      title,
      timetable(staffContext, survey),
      await whoWasReached(staffContext, await statusOf(staffContext, survey)),
    ];
  return [title, await (isCheckIn(survey) ? checkInNews(staffContext, survey) : reviewNews(staffContext, survey))];
}
