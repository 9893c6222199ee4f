import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Query, Store } from '../../ports/store.js';
import type { Context } from '../context.js';
import type { Feature, Subject } from '../feature.js';
import { deliveries, deliveryId, getDelivery } from '../notices/deliveries.js';
import type { Member } from '../people/member.js';
import { idsWithout, nameEraser } from '../people/without.js';
import { getSurveyAnswer, type SurveyAnswer, surveyAnswerId, surveyAnswers } from './answers.js';
import { feedbackFor, fixedFeedback } from './feedback.js';
import { moodLabels } from './moods.js';
import { surveyOutreachHandler } from './outreach.js';
import { advanceSurveys } from './scheduler.js';
import {
  changeSurvey,
  extensionOf,
  isReview,
  lastDeadline,
  type Review,
  type Survey,
  surveys,
  surveysOf,
} from './survey.js';

/** What they gave, and of what they got only what was released, since the rest could be traced to a teammate. */
async function exported(context: Context, { member, roster }: Subject, survey: Survey): Promise<object> {
  const { answeredAt, checkIns = [], ratings = [] } = await getSurveyAnswer(context, survey, member.id);
  const { invitedAt, remindedAt, via, unreachable } = await getDelivery(context, survey.id, member.id);
  const common = { name: survey.name, answeredAt, invitedAt, remindedAt, via, unreachable };
  if (!isReview(survey)) return { ...common, answers: checkIns.map(({ mood }) => moodLabels[mood]) };
  return {
    ...common,
    extendedTo: extensionOf(survey, member.id)?.until ?? null,
    ratingsGiven: ratings.map(({ memberId, scores, comment }) => ({
      of: roster.byId.get(memberId)?.name,
      scores: survey.criteria.map(({ name }, i) => ({ criterion: name, score: scores[i] })),
      comment,
    })),
    feedback: await feedbackFor(context, survey, member.id),
  };
}

async function eraseFromReview(context: Context, member: Member, review: Review): Promise<void> {
  const { store } = context;
  const ofReview = { scope: review.setId, tag: review.id };
  await changeSurvey(context, review, ({ teams, left, extensions }) => ({
    teams: teams.map((team) => ({ ...team, members: idsWithout(team.members, member) })),
    left: left && idsWithout(left, member),
    extensions: extensions.filter(({ memberId }) => memberId !== member.id),
  }));
  await fixedFeedback.delete(store, surveyAnswerId(review.id, member.id));
  const withoutName = nameEraser(member);
  for (const feedback of await fixedFeedback.find(store, ofReview)) {
    // Looking for a name in a class's comments takes seconds.
    await nextTurn();
    // If theirs alone went, its reader would know who wrote it.
    const kept = feedback.comments.some(({ by }) => by === member.id) ? [] : feedback.comments;
    const comments = kept.map(({ by, text }) => ({ by, text: withoutName(text) }));
    if (!isDeepStrictEqual(comments, feedback.comments)) await fixedFeedback.put(store, { ...feedback, comments });
  }
  const without = (answer: SurveyAnswer): SurveyAnswer => ({
    ...answer,
    ratings: answer.ratings
      ?.filter(({ memberId }) => memberId !== member.id)
      .map((rated) => ({ ...rated, comment: withoutName(rated.comment) })),
  });
  for (const answer of await surveyAnswers.find(store, ofReview)) {
    await nextTurn();
    if (!isDeepStrictEqual(without(answer).ratings, answer.ratings))
      await surveyAnswers.update(
        store,
        surveyAnswerId(review.id, answer.memberId),
        (latest) => latest && without(latest),
      );
  }
}

/** A survey's deliveries are kept under its own id. */
async function deleteSurveys(store: Store, ofSet: Query): Promise<number> {
  for (const { id } of await surveys.find(store, ofSet)) await deliveries.deleteAll(store, { scope: id });
  return surveys.deleteAll(store, ofSet);
}

export const surveysFeature: Feature = {
  jobs: [surveyOutreachHandler],
  tick: advanceSurveys,
  ofSet: [surveyAnswers, fixedFeedback, { deleteAll: deleteSurveys }],
  async exportFromSet(context, subject, set) {
    const all = await surveysOf(context, set.id);
    return all.length > 0 ? { surveys: await Promise.all(all.map((one) => exported(context, subject, one))) } : {};
  },
  async eraseFromSet(context, { member }, set) {
    for (const survey of await surveysOf(context, set.id)) {
      await surveyAnswers.delete(context.store, surveyAnswerId(survey.id, member.id));
      await deliveries.delete(context.store, deliveryId(survey.id, member.id));
      if (isReview(survey)) await eraseFromReview(context, member, survey);
    }
  },
  async purgeSet(context, set) {
    // A schedule or a deadline may outlast the staff's last visit, and then the set is still in use.
    const cutoff = context.now() - context.retentionDays * 24 * 3_600_000;
    for (const survey of await surveysOf(context, set.id)) {
      if (lastDeadline(survey) >= cutoff) continue;
      const ofSurvey = { scope: set.id, tag: survey.id };
      await surveyAnswers.deleteAll(context.store, ofSurvey);
      await fixedFeedback.deleteAll(context.store, ofSurvey);
      await deliveries.deleteAll(context.store, { scope: survey.id });
      await surveys.delete(context.store, survey.id);
    }
  },
};
