// What the staff can do to a survey once it has begun.
import { isDeepStrictEqual } from 'node:util';
import { FormteamsError } from '../../errors.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { reminderChange, whoIsReminded } from '../notices/reminders.js';
import { getRoster } from '../people/roster.js';
import { checkedDeadline } from '../team-sets/deadline.js';
import type { SetStaff } from '../team-sets/set-staff.js';
import { getSet, type TeamSet } from '../team-sets/team-set.js';
import { progressOf, surveyAnswersOf } from './answers.js';
import { checkedCriteria, type GivenCriterion } from './criteria.js';
import { checkedRepeat, type Repeat, rememberSettings, requireTeams } from './start.js';
import {
  type CheckIn,
  changeSurvey,
  closedAt,
  getReview,
  getSurvey,
  isCheckIn,
  isReview,
  isSurveyOpen,
  lastDeadline,
  publishedTeams,
  type Review,
  type Survey,
  surveysOf,
  teamAsked,
  teamsAsked,
} from './survey.js';

const noted = (context: Context, staff: SetStaff, action: string, { name }: Survey, more = {}): Promise<void> =>
  audit(context, staff, action, { set: staff.setId, survey: name, ...more });

/** As when one is started, a student has one of each kind to answer at a time. */
async function checkNoOtherOpen(context: Context, set: TeamSet, survey: Survey): Promise<void> {
  const other = (await surveysOf(context, set.id)).find(
    (one) => one.kind === survey.kind && one.id !== survey.id && isSurveyOpen(one, set, context.now()),
  );
  if (other)
    throw new FormteamsError('wrong-state', `${other.name} is open. Close it before you reopen ${survey.name}.`);
}

/** Moves the deadline. A survey that had closed opens again, and asks those who have not answered. */
export async function extendSurvey(
  context: Context,
  staff: SetStaff,
  surveyId: string,
  until: number,
): Promise<Survey> {
  const now = context.now();
  const before = await getSurvey(context, staff.setId, surveyId);
  await checkNoOtherOpen(context, await requireTeams(context, staff), before);
  const deadline = checkedDeadline(context, until);
  if (isCheckIn(before) && before.repeat && deadline > before.repeat.nextAt)
    throw new FormteamsError(
      'bad-input',
      `The next check-in opens before then, which closes ${before.name}. Change or stop the schedule first.`,
    );
  const survey = await changeSurvey(context, before, (latest) => ({
    deadline,
    ...(latest.deadline <= now && { asked: { at: now, by: staff.memberId }, ...(isReview(latest) && { left: null }) }),
  }));
  await noted(context, staff, 'extend-survey', survey);
  return survey;
}

/** Gives one student longer, and tells them. Null takes that back. */
export async function extendForStudent(
  context: Context,
  staff: SetStaff,
  reviewId: string,
  memberId: string,
  until: number | null,
): Promise<Review> {
  const set = await requireTeams(context, staff);
  const before = await getReview(context, set.id, reviewId);
  if (!teamAsked(before, set, await getRoster(context, set.courseId), memberId))
    throw new FormteamsError('not-found', `That student has no teammates to rate in ${before.name}.`);
  if (until !== null) {
    await checkNoOtherOpen(context, set, before);
    if (checkedDeadline(context, until) <= before.deadline)
      throw new FormteamsError('bad-input', "An extension must end after everyone else's deadline.");
  }
  const review = await changeSurvey(context, before, ({ extensions }) => {
    if (extensions.some((one) => one.memberId === memberId && one.until === until)) return null;
    const others = extensions.filter((one) => one.memberId !== memberId);
    return { extensions: until === null ? others : [...others, { memberId, until, at: context.now() }] };
  });
  await noted(context, staff, 'extend-for-student', review, { member: memberId });
  return review;
}

/** Stops taking answers now, from those with an extension too. A schedule of check-ins goes on. */
export async function closeSurvey(context: Context, staff: SetStaff, surveyId: string): Promise<Survey> {
  const now = context.now();
  const survey = await changeSurvey(context, await getSurvey(context, staff.setId, surveyId), (latest) =>
    closedAt(latest, now),
  );
  await noted(context, staff, 'close-survey', survey);
  return survey;
}

/** Reminds those who have not answered and still can, by day. */
export async function remindOfSurvey(
  context: Context,
  staff: SetStaff,
  surveyId: string,
): Promise<{ students: number; sendAt: number }> {
  const { course } = staff;
  const set = await getSet(context, staff.setId);
  const survey = await getSurvey(context, set.id, surveyId);
  if (!isSurveyOpen(survey, set, context.now()))
    throw new FormteamsError('wrong-state', `${survey.name} is not taking answers. Extend it first.`);
  await changeSurvey(context, survey, await reminderChange(context, course, surveyId));
  const answerOf = await surveyAnswersOf(context, survey);
  const waiting = teamsAsked(survey, set, await getRoster(context, course.id)).flatMap((team) =>
    team.members.filter(
      (id) => isSurveyOpen(survey, set, context.now(), id) && progressOf(survey, team, answerOf(id)) !== 'answered',
    ),
  );
  const reminded = await whoIsReminded(context, course, surveyId, waiting);
  await audit(context, staff, 'remind', { set: set.id, students: reminded.students });
  return reminded;
}

/** Sets the schedule that follows the latest check-in. Null stops it. */
export async function repeatCheckIns(context: Context, staff: SetStaff, wanted: Repeat | null): Promise<CheckIn> {
  const latest = (await surveysOf(context, staff.setId)).findLast(isCheckIn);
  if (!latest) throw new FormteamsError('wrong-state', 'This team set has had no check-in. Start one first.');
  if (wanted) await requireTeams(context, staff);
  const repeat = wanted && checkedRepeat(context, latest.openedAt, wanted, staff.course.timeZone);
  const checkIn = await changeSurvey(context, latest, () => ({ repeat }));
  await noted(context, staff, 'repeat-check-ins', checkIn, { days: wanted?.days ?? null });
  return checkIn;
}

/** Corrects the words. Scores go by a criterion's place, so none can be added or removed. */
export async function rewordCriteria(
  context: Context,
  staff: SetStaff,
  reviewId: string,
  given: readonly GivenCriterion[],
): Promise<Review> {
  const before = await getReview(context, staff.setId, reviewId);
  if (context.now() >= lastDeadline(before) || before.releasedAt !== null)
    throw new FormteamsError(
      'wrong-state',
      `${before.name} has been answered as it was worded, so its criteria can no longer change.`,
    );
  const criteria = checkedCriteria(given);
  if (criteria.length !== before.criteria.length)
    throw new FormteamsError(
      'bad-input',
      `Students have been asked about ${before.criteria.length} criteria, which can be reworded but not added to or removed. For others, close this review and start another.`,
    );
  const review = await changeSurvey(context, before, () => ({ criteria }));
  await rememberSettings(context, review);
  await noted(context, staff, 'reword-criteria', review);
  return review;
}

/**
 * Has a review that is still open follow the teams as they are now. Every rating is kept, and those between students who
 * are still teammates count. Whoever has a new teammate is asked to rate them.
 */
export async function followCurrentTeams(context: Context, staff: SetStaff, reviewId: string): Promise<Review> {
  const set = await requireTeams(context, staff);
  const review = await changeSurvey(context, await getReview(context, set.id, reviewId), (latest) => {
    if (context.now() >= latest.deadline)
      throw new FormteamsError(
        'wrong-state',
        `Nobody could rate a new teammate, as ${latest.name} has closed. Extend it first.`,
      );
    const before = new Map(latest.teams.map((team) => [team.key, team]));
    const teams = publishedTeams(set).map((team) => {
      const { members, since } = before.get(team.key) ?? {};
      const isSame = isDeepStrictEqual(members?.toSorted(), team.members.toSorted());
      return { ...team, since: isSame ? since : context.now() };
    });
    return { teams };
  });
  await noted(context, staff, 'update-review-teams', review);
  return review;
}
