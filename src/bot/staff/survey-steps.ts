// The steps that a check-in and a peer review share: remind, extend and close.
import { closeSurvey, extendForStudent, extendSurvey, remindOfSurvey } from '../../course/assessment/change.js';
import { surveyStatus } from '../../course/assessment/status.js';
import { deadlineFor, isReview, isSurveyOpen, type Survey, surveysOf } from '../../course/assessment/survey.js';
import { audit } from '../../course/courses/audit.js';
import { FormteamsError } from '../../errors.js';
import type { Part } from '../message.js';
import { pin } from '../turn.js';
import { moment } from '../words/format.js';
import { staffWords } from '../words/staff.js';
import { staffSurveyWords as words } from '../words/staff-surveys.js';
import { deadlineIn, remindedBefore } from './collecting.js';
import { parseDeadline, parseExtension } from './deadline.js';
import { misuse, onSetMeant, type StaffCommand, type StaffTurn, studentsIn } from './staff-turn.js';
import { commandFor, timetable } from './survey-news.js';

export const sharedSteps = ['remind', 'extend', 'close'] as const;

type SharedStep = (typeof sharedSteps)[number];

/** A survey always has one, so "none" is refused. */
export function surveyDeadlineIn(turn: StaffTurn, text: string, standing = 0): number {
  const deadline = deadlineIn(turn, text, Math.max(standing, turn.receivedAt));
  if (deadline === null) throw new FormteamsError('bad-input', staffWords.notADeadline(text));
  return deadline;
}

/** What to say once a survey has begun. */
export async function begun(turn: StaffTurn, survey: Survey): Promise<Part> {
  const { reach, students } = await surveyStatus(turn.context, onSetMeant(turn), survey);
  return [timetable(turn, survey), reach ? words.sending(students.length) : words.onTheirPages];
}

/** For a turn that runs again. Its first try may have ended before its entry in the audit trail. */
export async function begunBefore(turn: StaffTurn, survey: Survey): Promise<Part> {
  await audit(turn.context, turn.staff, 'start-survey', { set: survey.setId, survey: survey.name });
  return begun(turn, survey);
}

async function extend(turn: StaffTurn, survey: Survey, text: string): Promise<Part> {
  const { context, staff, receivedAt } = turn;
  const zone = staff.course.timeZone;
  if (text === '') throw misuse(turn, commandFor(survey));
  const isForAll = (parseExtension(text, receivedAt, zone) ?? parseDeadline(text, receivedAt, zone)) !== null;
  const [, who, when] = /^(?:for )?(.+?) ((?:to|until|till|by) .+)$/i.exec(text) ?? [];
  if (isForAll || !who || !when || !isReview(survey)) {
    const deadline = surveyDeadlineIn(turn, text, await pin(turn, 'deadline', survey.deadline));
    return timetable(turn, await extendSurvey(context, onSetMeant(turn), survey.id, deadline));
  }
  const lines: Part[] = [];
  for (const [i, { id, name }] of (await studentsIn(turn, who)).entries()) {
    const until = surveyDeadlineIn(turn, when, await pin(turn, `deadline ${i}`, deadlineFor(survey, id)));
    await extendForStudent(context, onSetMeant(turn), survey.id, id, until);
    lines.push(words.extendedFor(name, moment(until, zone)));
  }
  return lines;
}

export async function takeStep(turn: StaffTurn, survey: Survey, step: SharedStep, text: string): Promise<Part> {
  const { context, staff } = turn;
  if (step === 'extend')
    return [await extend(turn, survey, text), isReview(survey) && survey.releasedAt !== null && words.alreadyReleased];
  if (text !== '') throw misuse(turn, commandFor(survey));
  if (step === 'close') {
    const { answered, students } = await surveyStatus(
      context,
      onSetMeant(turn),
      await closeSurvey(context, onSetMeant(turn), survey.id),
    );
    return `${words.closed(survey.name)} ${words.answered(answered, students.length)}`;
  }
  if ((await pin(turn, 'remindedAt', survey.remindedAt)) !== survey.remindedAt) return remindedBefore(turn);
  const { students, sendAt } = await remindOfSurvey(context, onSetMeant(turn), survey.id);
  return staffWords.reminding(students, sendAt > context.now() ? moment(sendAt, staff.course.timeZone) : null);
}

type Handler = (turn: StaffTurn, command: StaffCommand) => Promise<Part>;

/** Once teams are published, a typed `remind`, `extend` or `close` is about the survey that is open. */
export const orOnSurvey =
  (step: SharedStep, onSet: Handler): Handler =>
  async (turn, command) => {
    const { context, set, platform } = turn;
    const all = set?.publication && command.stamp === undefined ? await surveysOf(context, set.id) : [];
    if (!set || all.length === 0) return onSet(turn, command);
    const openNow = all.filter((survey) => isSurveyOpen(survey, set, context.now())).map(({ id }) => id);
    const ids = await pin(turn, 'surveys', openNow);
    const [survey, other] = all.filter(({ id }) => ids.includes(id));
    if (other) return words.which(platform, `${step} ${command.text}`.trim());
    return survey ? takeStep(turn, survey, step, command.text) : words.noneOpen(platform);
  };
