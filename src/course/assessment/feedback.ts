// What a student may learn of their teammates' ratings. None of it says who gave what, nor can two looks be compared.
import { randomInt } from 'node:crypto';
import { defineCollection } from '../../ports/collection.js';
import type { Context } from '../context.js';
import { countedIn, ratedIn, type SurveyAnswer, surveyAnswerId, surveyAnswers } from './answers.js';
import type { Review, SurveyTeam } from './survey.js';

/** With two, either could work out the other's, and tell. */
export const fewestRaters = 3;

/** Fixed when it is first released. Worked out afresh, it would change by just what a late rater had given. */
export interface FixedFeedback {
  setId: string;
  surveyId: string;
  memberId: string;
  /** The level nearest to the others' mean, for each criterion. A mean of 1.0 or 5.0 would give away every rating. */
  levels: number[];
  /** Whether one is hidden is in its rater's answer. */
  comments: { by: string; text: string }[];
}

export const fixedFeedback = defineCollection<FixedFeedback>('feedback', ({ setId, surveyId, memberId }) => ({
  id: surveyAnswerId(surveyId, memberId),
  scope: setId,
  tag: surveyId,
}));

/** For those of a team whom enough others have rated. */
export function feedbackIn(
  review: Review,
  team: SurveyTeam,
  answerOf: (memberId: string) => SurveyAnswer,
): FixedFeedback[] {
  const given = team.members.flatMap((by) => countedIn(review, team, answerOf(by)).map((rated) => ({ ...rated, by })));
  return team.members.flatMap((memberId) => {
    const received = given.filter((rated) => rated.memberId === memberId && rated.by !== memberId);
    if (received.length < fewestRaters) return [];
    const levels = review.criteria.map((_, i) =>
      Math.round(received.reduce((sum, { scores }) => sum + (scores[i] ?? 0), 0) / received.length),
    );
    const comments = received.flatMap(({ by, comment }) => (comment ? { by, text: comment } : []));
    return { setId: review.setId, surveyId: review.id, memberId, levels, comments };
  });
}

export interface Feedback {
  levels: { criterion: string; level: number; description: string }[];
  /** In a new order each time. */
  comments: string[];
}

const shuffled = (texts: string[]): string[] =>
  texts
    .map((text) => ({ text, place: randomInt(2 ** 32) }))
    .sort((a, b) => a.place - b.place)
    .map(({ text }) => text);

export const releasedFeedback = async (
  context: Context,
  { id, releasedAt }: Review,
  memberId: string,
): Promise<FixedFeedback | null> =>
  releasedAt === null ? null : fixedFeedback.get(context.store, surveyAnswerId(id, memberId));

/** Null until it is released, and for someone whom too few rated. */
export async function feedbackFor(context: Context, review: Review, memberId: string): Promise<Feedback | null> {
  const fixed = await releasedFeedback(context, review, memberId);
  if (!fixed) return null;
  const comments: string[] = [];
  for (const released of fixed.comments) {
    const answer = await surveyAnswers.get(context.store, surveyAnswerId(review.id, released.by));
    if (answer && !ratedIn(answer, memberId)?.isHidden) comments.push(released.text);
  }
  return {
    levels: review.criteria.map(({ name, levels }, i) => {
      const level = fixed.levels[i] ?? 0;
      return { criterion: name, level, description: levels[level - 1] ?? '' };
    }),
    comments: shuffled(comments),
  };
}
