// Check-ins and peer reviews, for a student: where each stands, and which one a press or a typed word is for.
import { type Enrolled, requireStudent } from '../../course/access/authority.js';
import { isMood, moodLabels, moods } from '../../course/assessment/moods.js';
import { isOwnReview, type OwnSurvey, ownSurvey, ownSurveys } from '../../course/assessment/own-surveys.js';
import { extensionOf } from '../../course/assessment/survey.js';
import type { Context } from '../../course/context.js';
import type { SurveyNotice } from '../../course/notices/notice.js';
import { isInPool } from '../../course/people/member.js';
import { hasCode } from '../../errors.js';
import type { Message } from '../../ports/chat.js';
import type { Action, SurveyStep } from '../actions.js';
import { note, type Part, say } from '../message.js';
import { isRecent, type Membership, memberTurn, type Turn } from '../turn.js';
import { studentWords } from '../words/student.js';
import { asksForSurvey, surveyWords } from '../words/surveys.js';
import { askCheckIn, takeComment, takeMood } from './check-in.js';
import { askReview, offerFeedback, pressReview, showFeedback, tooLate } from './review.js';
import { noteIn, passOn, withStaffButton } from './to-the-staff.js';

const ask = (student: Enrolled, own: OwnSurvey): Part =>
  isOwnReview(own) ? askReview(student, own) : askCheckIn(student, own);

export function surveyNotice(student: Enrolled, own: OwnSurvey, { kind }: SurveyNotice): Part {
  if (kind === 'feedback') return isOwnReview(own) && offerFeedback(own);
  if (kind === 'reminder')
    return [own.progress === 'waiting' && surveyWords.reminder, ask(student, own), note(studentWords.howToStop)];
  const isExtended = extensionOf(own.survey, student.member.id)?.until === own.deadline;
  return [
    [studentWords.hi(student.member.name), isExtended && surveyWords.extended].filter(Boolean).join(' '),
    ask(student, own),
  ];
}

interface Found {
  membership: Membership;
  student: Enrolled;
  own: OwnSurvey;
}

async function surveysIn(context: Context, memberships: readonly Membership[]): Promise<Found[]> {
  const found: Found[] = [];
  for (const membership of memberships.filter(({ member }) => isInPool(member))) {
    const student = await requireStudent(context, membership.principal, membership.course.id);
    found.push(...(await ownSurveys(context, student)).map((own) => ({ membership, student, own })));
  }
  return found;
}

const messageAbout = ({ student }: Found, reply: Part): Message => withStaffButton(say(reply), student.course.id);

/** One message for each survey that waits for them, since a message holds one form. `lead` goes before each. */
export async function waitingSurveys(
  context: Context,
  memberships: readonly Membership[],
  lead: Part = null,
): Promise<Message[]> {
  return (await surveysIn(context, memberships))
    .filter(({ own }) => own.isOpen && own.progress !== 'answered')
    .map((one) => messageAbout(one, [lead, ask(one.student, one.own)]));
}

function standingOf(turn: Turn, { membership, student, own }: Found, wantsFeedback: boolean): Part | Promise<Part> {
  if (!isOwnReview(own) || (own.isOpen && !(wantsFeedback && own.survey.releasedAt !== null))) return ask(student, own);
  if (wantsFeedback || own.survey.releasedAt !== null) return showFeedback(turn.context, own);
  turn.focus = membership;
  return tooLate(memberTurn(turn, membership), own);
}

/** Answers "check in", "peer review", "feedback" and a check-in's answer typed out. Null for anything else. */
export async function typedForSurvey(turn: Turn, text: string): Promise<Message[] | null> {
  const mood = moods.find((one) => moodLabels[one].toLowerCase() === text.toLowerCase().replace(/[.!]+$/, ''));
  const [latest] = turn.memberships;
  const isWritingToStaff = latest?.stored.asked?.kind === 'details' && isRecent(turn, latest);
  if (isWritingToStaff || (!mood && !asksForSurvey.test(text))) return null;
  const wantsReview = !mood && !/check/i.test(text);
  const found = (await surveysIn(turn.context, turn.memberships)).filter(({ own }) => isOwnReview(own) === wantsReview);
  const [only, ...others] = found;
  if (!only) return null;
  if (mood && others.length === 0) {
    turn.focus = only.membership;
    return [messageAbout(only, await takeMood(memberTurn(turn, only.membership), only.student, only.own, mood))];
  }
  const wantsFeedback = /feedback/i.test(text);
  const fitting = found.filter(({ own }) =>
    wantsFeedback ? isOwnReview(own) && own.survey.releasedAt !== null : own.isOpen,
  );
  const shown = fitting.length > 0 ? fitting : found.slice(-1);
  const each = shown.map(async (one) => messageAbout(one, await standingOf(turn, one, wantsFeedback)));
  return [...(mood ? [say(surveyWords.whichCheckIn)] : []), ...(await Promise.all(each))];
}

async function pressed(
  turn: Turn,
  membership: Membership,
  step: SurveyStep,
  { value = '', stamp = '' }: Action,
): Promise<Part> {
  const { context } = turn;
  const inCourse = memberTurn(turn, membership);
  const student = await requireStudent(context, membership.principal, membership.course.id);
  const own = await ownSurvey(context, student, stamp).catch((error: unknown) => {
    if (hasCode(error, 'not-found')) return null;
    throw error;
  });
  if (!own) return noteIn(inCourse) === '' ? surveyWords.ended : passOn(inCourse, noteIn(inCourse));
  if (isOwnReview(own)) {
    if (step === 'feedback') return showFeedback(context, own);
    return pressReview(inCourse, student, own, {
      isComments: step === 'rate-comments',
      part: Math.max(0, Number.parseInt(value, 10) || 0),
    });
  }
  if (step === 'check-in-comment') return takeComment(inCourse, student, own);
  if (isMood(value)) return takeMood(inCourse, student, own, value);
  return own.isOpen ? askCheckIn(student, own) : surveyWords.closed(own.survey.name);
}

export async function pressSurvey(
  turn: Turn,
  membership: Membership,
  step: SurveyStep,
  action: Action,
): Promise<Message[]> {
  const reply = await pressed(turn, membership, step, action);
  turn.focus = membership;
  return [withStaffButton(say(reply), membership.course.id)];
}
