import { FormteamsError } from '../../errors.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { getRoster } from '../people/roster.js';
import type { SetStaff } from '../team-sets/set-staff.js';
import { getSet } from '../team-sets/team-set.js';
import { changeSurveyAnswer, getSurveyAnswer, ratedIn, surveyAnswersOf } from './answers.js';
import { type FixedFeedback, feedbackIn, fixedFeedback } from './feedback.js';
import { changeSurvey, getReview, isSurveyOpen, type Review, teamsAsked } from './survey.js';

/** Whom a release reaches. `tooFew` get nothing, since too few others rated them. */
export interface ReleaseEffects {
  students: number;
  tooFew: number;
  comments: number;
}

async function dueFeedback(
  context: Context,
  review: Review,
): Promise<{ due: FixedFeedback[]; effects: ReleaseEffects }> {
  const set = await getSet(context, review.setId);
  if (isSurveyOpen(review, set, context.now()))
    throw new FormteamsError(
      'wrong-state',
      `Students can still answer ${review.name}, and feedback could sway them. Close it first, which also ends any extension.`,
    );
  const teams = teamsAsked(review, set, await getRoster(context, review.courseId));
  const answerOf = await surveyAnswersOf(context, review);
  const earlier = await fixedFeedback.find(context.store, { scope: set.id, tag: review.id });
  const fresh = teams.flatMap((team) => feedbackIn(review, team, answerOf));
  const due = [...new Map([...fresh, ...earlier].map((one) => [one.memberId, one])).values()];
  const shown = due.flatMap(({ memberId, comments }) =>
    comments.filter(({ by }) => !ratedIn(answerOf(by), memberId)?.isHidden),
  );
  const reached = new Set(due.map(({ memberId }) => memberId));
  const tooFew = teams.flatMap(({ members }) => members).filter((id) => !reached.has(id)).length;
  return { due, effects: { students: due.length, tooFew, comments: shown.length } };
}

export async function releaseEffects(context: Context, staff: SetStaff, reviewId: string): Promise<ReleaseEffects> {
  return (await dueFeedback(context, await getReview(context, staff.setId, reviewId))).effects;
}

/** Shows students their feedback, and tells them. A second release adds only those who had none. */
export async function releaseFeedback(context: Context, staff: SetStaff, reviewId: string): Promise<ReleaseEffects> {
  const review = await getReview(context, staff.setId, reviewId);
  const { due, effects } = await dueFeedback(context, review);
  await fixedFeedback.insert(context.store, due);
  await changeSurvey(context, review, ({ releasedAt }) => ({ releasedAt: releasedAt ?? context.now() }));
  await audit(context, staff, 'release-feedback', { set: staff.setId, students: effects.students });
  return effects;
}

/** Takes it off students' pages. What was sent in chat stays there. */
export async function withdrawFeedback(context: Context, staff: SetStaff, reviewId: string): Promise<void> {
  await changeSurvey(context, await getReview(context, staff.setId, reviewId), () => ({ releasedAt: null }));
  await audit(context, staff, 'withdraw-feedback', { set: staff.setId });
}

/** Keeps a comment from the teammate whom it is about, or lets it through again. */
export async function hideComment(
  context: Context,
  staff: SetStaff,
  reviewId: string,
  { rater, ratee, isHidden }: { rater: string; ratee: string; isHidden: boolean },
): Promise<void> {
  const review = await getReview(context, staff.setId, reviewId);
  if (!ratedIn(await getSurveyAnswer(context, review, rater), ratee)?.comment)
    throw new FormteamsError('not-found', 'There is no such comment. Its author may have removed it.');
  await changeSurveyAnswer(context, review, rater, ({ ratings }) => ({
    ratings: ratings?.map((rated) => (rated.memberId === ratee ? { ...rated, isHidden } : rated)),
  }));
  await audit(context, staff, 'hide-comment', { set: staff.setId, member: rater, isHidden });
}
