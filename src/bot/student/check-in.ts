import type { Enrolled } from '../../course/access/authority.js';
import { answerCheckIn, commentOnCheckIn } from '../../course/assessment/answer-check-in.js';
import { checkInFor } from '../../course/assessment/answers.js';
import { isLow, type Mood, moodLabels, moods } from '../../course/assessment/moods.js';
import type { OwnSurvey } from '../../course/assessment/own-surveys.js';
import { maxNoteLength } from '../../course/inbox/notes.js';
import { note, type Part } from '../message.js';
import type { MemberTurn } from '../turn.js';
import { moment } from '../words/format.js';
import { noteWords } from '../words/notes.js';
import { surveyLabels, surveyWords } from '../words/surveys.js';
import { surveyButton } from './survey-button.js';
import { isAboutHarm, noteIn, noteInput, offerToPassOn, support } from './to-the-staff.js';

const saved = ({ course }: Enrolled, { title, deadline }: OwnSurvey, mood: Mood): string =>
  surveyWords.checkedIn(moodLabels[mood], title, moment(deadline, course.timeZone));

export function askCheckIn(student: Enrolled, own: OwnSurvey): Part {
  const mood = checkInFor(own.answer, own.team)?.mood;
  return [
    surveyWords.checkIn(own.team.name, own.title),
    mood && saved(student, own, mood),
    note(surveyWords.whoSeesCheckIn),
    moods.map((one) => surveyButton(own, moodLabels[one], 'check-in', one)),
  ];
}

export async function takeMood(turn: MemberTurn, student: Enrolled, own: OwnSurvey, mood: Mood): Promise<Part> {
  const { id, name } = own.survey;
  if (!own.isOpen)
    return [
      surveyWords.checkInClosed(name),
      isLow(mood) && offerToPassOn(turn, surveyWords.lateAnswer(name, moodLabels[mood])),
    ];
  await answerCheckIn(turn.context, student, id, mood);
  return [
    saved(student, own, mood),
    mood === 'help' && [surveyWords.helpAsked, note(noteWords.notAtOnce)],
    {
      inputs: [{ kind: 'text', id: noteInput, label: surveyLabels.comment, maxLength: maxNoteLength }],
      submit: surveyButton(own, surveyLabels.send, 'check-in-comment'),
    },
    surveyButton(own, surveyLabels.changeAnswer, 'check-in'),
  ];
}

export async function takeComment(turn: MemberTurn, student: Enrolled, { survey }: OwnSurvey): Promise<Part> {
  const text = noteIn(turn);
  if (text === '') return surveyWords.noComment;
  const isUrgent = isAboutHarm(text);
  await commentOnCheckIn(turn.context, student, survey.id, { text, eventId: turn.inbound.id, isUrgent });
  return [isUrgent && support(turn), noteWords.passedOn(student.course.title), note(noteWords.notAtOnce)];
}
