import { FormteamsError } from '../../errors.js';
import type { Enrolled } from '../access/authority.js';
import type { Context } from '../context.js';
import { sendNote } from '../inbox/send.js';
import { heardFrom } from '../notices/deliveries.js';
import { changeSurveyAnswer } from './answers.js';
import { isLow, type Mood, moodLabels } from './moods.js';
import { type OwnSurvey, ownSurvey } from './own-surveys.js';
import { isCheckIn, noSuchSurvey } from './survey.js';

async function ownCheckIn(context: Context, student: Enrolled, surveyId: string): Promise<OwnSurvey> {
  const own = await ownSurvey(context, student, surveyId);
  if (!isCheckIn(own.survey)) throw noSuchSurvey();
  return own;
}

/** Stores the answer in place of any earlier one. A call for help is also a note, so that it is seen and answered. */
export async function answerCheckIn(context: Context, student: Enrolled, surveyId: string, mood: Mood): Promise<void> {
  const { survey, team, isOpen } = await ownCheckIn(context, student, surveyId);
  if (!isOpen)
    throw new FormteamsError(
      'wrong-state',
      `${survey.name} has closed. You can still message the staff about your team.`,
    );
  await changeSurveyAnswer(context, survey, student.member.id, ({ checkIn }) => ({
    answeredAt: context.now(),
    checkIn: { mood, teamKey: team.key, hasComment: checkIn?.hasComment ?? false },
  }));
  await heardFrom(context, surveyId, student.member.id);
  if (mood !== 'help') return;
  const options = { setId: survey.setId, checkIn: { label: survey.name, isGood: false } };
  await sendNote(context, student, moodLabels.help, surveyId, options);
}

/** Passes a comment to the inbox, even after the check-in has closed. The same `eventId` does so once. */
export async function commentOnCheckIn(
  context: Context,
  student: Enrolled,
  surveyId: string,
  { text, eventId, isUrgent }: { text: string; eventId: string; isUrgent: boolean },
): Promise<void> {
  const { survey, answer } = await ownCheckIn(context, student, surveyId);
  const mood = answer.checkIn?.mood;
  const label = mood ? `${survey.name}: ${moodLabels[mood]}` : survey.name;
  const options = { isUrgent, setId: survey.setId, checkIn: { label, isGood: mood !== undefined && !isLow(mood) } };
  await sendNote(context, student, text, eventId, options);
  if (mood)
    await changeSurveyAnswer(context, survey, student.member.id, ({ checkIn }) => ({
      checkIn: checkIn && { ...checkIn, hasComment: true },
    }));
}
