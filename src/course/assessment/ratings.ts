// What a peer review gives to the marks.
import type { RatedTeam } from '../../marks/peers/types.js';
import type { Context } from '../context.js';
import { getRoster } from '../people/roster.js';
import { getSet } from '../team-sets/team-set.js';
import { finishedIn, type SurveyAnswer, surveyAnswersOf } from './answers.js';
import { getReview, isReview, isSurveyOpen, type Review, type SurveyTeam, surveysOf, teamsAsked } from './survey.js';

export interface ReviewSummary extends Pick<Review, 'id' | 'name' | 'selfRatings'> {
  /** Somebody can still answer, so its factors may move. */
  isOpen: boolean;
}

/** Oldest first. */
export async function peerReviewsOf(context: Context, setId: string): Promise<ReviewSummary[]> {
  const set = await getSet(context, setId);
  return (await surveysOf(context, setId)).filter(isReview).map((review) => {
    const { id, name, selfRatings } = review;
    return { id, name, selfRatings, isOpen: isSurveyOpen(review, set, context.now()) };
  });
}

/** A rating of a former teammate moves no factor, and shows that its rater did answer. */
export const ratedTeam = (
  review: Review,
  team: SurveyTeam,
  answerOf: (memberId: string) => SurveyAnswer,
): RatedTeam => ({
  name: team.name,
  members: team.members,
  ratings: team.members.flatMap((rater) =>
    finishedIn(review, team, answerOf(rater)).flatMap(({ memberId: ratee, scores }) =>
      review.criteria.map(({ name }, i) => ({ rater, ratee, criterion: name, score: scores[i] as number })),
    ),
  ),
});

/** The teams as they stood for the review, by member id. */
export async function ratedTeamsOf(context: Context, setId: string, reviewId: string): Promise<RatedTeam[]> {
  const review = await getReview(context, setId, reviewId);
  const teams = teamsAsked(review, await getSet(context, setId), await getRoster(context, review.courseId));
  const answerOf = await surveyAnswersOf(context, review);
  return teams.map((team) => ratedTeam(review, team, answerOf));
}
