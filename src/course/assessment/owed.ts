// What a student has yet to be told about a survey. Outreach asks it of the class, and each notice again as it is sent.
import type { Context } from '../context.js';
import { type Delivery, lacksReminder } from '../notices/deliveries.js';
import type { SurveyNotice } from '../notices/notice.js';
import { getProfile } from '../people/profiles.js';
import { getRoster } from '../people/roster.js';
import type { TeamSet } from '../team-sets/team-set.js';
import { getSurveyAnswer, progressOf, type SurveyAnswer } from './answers.js';
import { releasedFeedback } from './feedback.js';
import { extensionOf, isReview, isSurveyOpen, type Review, type Survey, surveys, teamAsked } from './survey.js';

/** For a student whose answer the survey still takes. */
export function askingOwed(
  survey: Survey,
  team: Review['teams'][0],
  answer: SurveyAnswer,
  delivery: Delivery,
): 'invitation' | 'reminder' | null {
  const invitedAt = delivery.invitedAt ?? 0;
  // Someone who has answered may have asked for the extension in order to change that.
  if (invitedAt < (extensionOf(survey, answer.memberId)?.at ?? 0)) return 'invitation';
  if (progressOf(survey, team, answer) === 'answered') return null;
  if (invitedAt < Math.max(survey.asked?.at ?? survey.openedAt, team.since ?? 0)) return 'invitation';
  return lacksReminder(survey.remindedAt, delivery) ? 'reminder' : null;
}

/** What to record once the notice is delivered, or null when it is no longer due. */
export async function surveyReceipt(
  context: Context,
  set: TeamSet,
  { kind, courseId, surveyId, memberId }: SurveyNotice,
  delivery: Delivery,
): Promise<Partial<Delivery> | null> {
  const survey = await surveys.get(context.store, surveyId);
  if (!survey) return null;
  if (kind === 'feedback') {
    const isOwed = !delivery.toldFeedback && isReview(survey) && (await releasedFeedback(context, survey, memberId));
    return isOwed ? { toldFeedback: true } : null;
  }
  const now = context.now();
  const team = teamAsked(survey, set, await getRoster(context, courseId), memberId);
  if (!team || !isSurveyOpen(survey, set, now, memberId)) return null;
  if (askingOwed(survey, team, await getSurveyAnswer(context, survey, memberId), delivery) !== kind) return null;
  if (kind === 'invitation') return { invitedAt: now };
  return (await getProfile(context, courseId, memberId)).remindersOff ? null : { remindedAt: now };
}
