// What a student has yet to be told about a survey. Outreach asks it of the class, and each notice again as it is sent.
import type { Context } from '../context.js';
import { getCourse } from '../courses/course.js';
import { type Delivery, lacksReminder } from '../notices/deliveries.js';
import type { SurveyNotice } from '../notices/notice.js';
import { nextReminderAt } from '../notices/reminders.js';
import { getProfile } from '../people/profiles.js';
import { getRoster } from '../people/roster.js';
import type { TeamSet } from '../team-sets/team-set.js';
import { getSurveyAnswer, progressOf, type SurveyAnswer } from './answers.js';
import { releasedFeedback } from './feedback.js';
import { extensionOf, isReview, isSurveyOpen, type Review, type Survey, surveys, teamAsked } from './survey.js';

/** For a student whose answer the survey still takes. */
export function askingOwed(
  { survey, now, timeZone }: { survey: Survey; now: number; timeZone: string },
  team: Review['teams'][0],
  answer: SurveyAnswer,
  delivery: Delivery,
): 'invitation' | 'reminder' | null {
  const invitedAt = delivery.invitedAt ?? 0;
  const extension = extensionOf(survey, answer.memberId);
  // Someone who has answered may have asked for the extension in order to change that.
  if (extension && invitedAt < extension.at) return 'invitation';
  if (progressOf(survey, team, answer) === 'answered') return null;
  // Whoever has answered a check-in, and not for this team, has moved since.
  const movedAfter = answer.checkIns ? (answer.answeredAt ?? 0) + 1 : 0;
  if (invitedAt < Math.max(survey.asked?.at ?? survey.openedAt, team.since ?? 0, movedAfter)) return 'invitation';
  if (lacksReminder(survey.remindedAt, delivery)) return 'reminder';
  if (!extension || now < survey.deadline) return null;
  const own = {
    openedAt: extension.at,
    deadline: extension.until,
    remindedAt: Math.max(invitedAt, delivery.remindedAt ?? 0),
  };
  return (nextReminderAt(own, timeZone) ?? Infinity) <= now ? 'reminder' : null;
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
  const { timeZone } = await getCourse(context, courseId);
  if (askingOwed({ survey, now, timeZone }, team, await getSurveyAnswer(context, survey, memberId), delivery) !== kind)
    return null;
  if (kind === 'invitation') return { invitedAt: now };
  return (await getProfile(context, courseId, memberId)).remindersOff ? null : { remindedAt: now };
}
