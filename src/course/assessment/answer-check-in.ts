import { FormteamsError } from '../../errors.js';
import type { Enrolled } from '../access/authority.js';
import type { Context } from '../context.js';
import { notesFrom } from '../inbox/notes.js';
import { sendNote } from '../inbox/send.js';
import { heardFrom } from '../notices/deliveries.js';
import { changeSurveyAnswer, checkInFor, type TeamMood } from './answers.js';
import { isLow, type Mood, moodLabels } from './moods.js';
import { type OwnSurvey, ownSurvey } from './own-surveys.js';
import { isCheckIn, noSuchSurvey, type Survey } from './survey.js';

async function ownCheckIn(context: Context, student: Enrolled, surveyId: string): Promise<OwnSurvey> {
  const own = await ownSurvey(context, student, surveyId);
  if (!isCheckIn(own.survey)) throw noSuchSurvey();
  return own;
}

async function changeMood(
  context: Context,
  { survey, team, answer }: OwnSurvey,
  change: (before: TeamMood | undefined) => TeamMood,
): Promise<void> {
  await changeSurveyAnswer(context, survey, answer.memberId, (latest) => ({
    answeredAt: context.now(),
    checkIns: [
      ...(latest.checkIns ?? []).filter(({ teamKey }) => teamKey !== team.key),
      change(checkInFor(latest, team)),
    ],
  }));
}

/** While the staff have an earlier call open, another press repeats that one. Once it is resolved, it is a new call. */
async function callForHelp(context: Context, student: Enrolled, { id, setId, name }: Survey): Promise<void> {
  const own = await notesFrom(context, student.course.id, student.member.id);
  const resolved = own.filter((note) => note.isResolved && note.messages.some(({ checkIn }) => checkIn === name));
  await sendNote(context, student, moodLabels.help, `${id}:${resolved.length}`, {
    setId,
    checkIn: { label: name, isGood: false },
  });
}

/** Stores the answer in place of any earlier one. A call for help is also a note, so that it is seen and answered. */
export async function answerCheckIn(context: Context, student: Enrolled, surveyId: string, mood: Mood): Promise<void> {
  const own = await ownCheckIn(context, student, surveyId);
  const { survey, team, isOpen } = own;
  if (!isOpen)
    throw new FormteamsError(
      'wrong-state',
      `${survey.name} has closed. You can still message the staff about your team.`,
    );
  await changeMood(context, own, (before) => ({ hasComment: false, ...before, teamKey: team.key, mood }));
  await heardFrom(context, surveyId, student.member.id);
  if (mood === 'help') await callForHelp(context, student, survey);
}

/** Passes a comment to the inbox, even after the check-in has closed. The same `eventId` does so once. */
export async function commentOnCheckIn(
  context: Context,
  student: Enrolled,
  surveyId: string,
  { text, eventId, isUrgent }: { text: string; eventId: string; isUrgent: boolean },
): Promise<void> {
  const own = await ownCheckIn(context, student, surveyId);
  const { survey, answer, team } = own;
  const given = checkInFor(answer, team);
  const label = given ? `${survey.name}: ${moodLabels[given.mood]}` : survey.name;
  const options = {
    isUrgent,
    setId: survey.setId,
    checkIn: { label, isGood: given !== undefined && !isLow(given.mood) },
  };
  await sendNote(context, student, text, eventId, options);
  if (given) await changeMood(context, own, (latest = given) => ({ ...latest, hasComment: true }));
}
