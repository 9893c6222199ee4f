import type { Enrolled } from '../../course/access/authority.js';
import { saveRatings } from '../../course/assessment/answer-review.js';
import { counts } from '../../course/assessment/answers.js';
import { levelCount } from '../../course/assessment/criteria.js';
import { feedbackFor } from '../../course/assessment/feedback.js';
import { type OwnSurvey, ownRatees } from '../../course/assessment/own-surveys.js';
import { hasTeams, type Review } from '../../course/assessment/survey.js';
import type { Context } from '../../course/context.js';
import { heading, list, note, type Part } from '../message.js';
import type { MemberTurn } from '../turn.js';
import { moment } from '../words/format.js';
import { surveyLabels, surveyWords } from '../words/surveys.js';
import { commentForm, commentParts, missingIn, ratingForm, ratingParts, ratingsIn } from './review-forms.js';
import { surveyButton } from './survey-button.js';
import { offerToPassOn, support } from './to-the-staff.js';

type Own = OwnSurvey<Review>;

export const reviewTimetable = ({ course }: Enrolled, { survey, title, deadline }: Own): string =>
  surveyWords.timetable(survey.name, title, moment(deadline, course.timeZone));

const done = ({ course }: Enrolled, own: Own): Part => [
  surveyWords.done(own.survey.name, own.title, moment(own.deadline, course.timeZone)),
  surveyButton(own, surveyLabels.addComments, 'rate-comments'),
  surveyButton(own, surveyLabels.change, 'rate'),
];

/** What is left of an answer that has been begun. */
function ratingsLeft(own: Own): string {
  const left = missingIn(ownRatees(own));
  if (own.progress === 'outdated') return surveyWords.newTeammate(left);
  return left > 0 ? surveyWords.draft(left) : surveyWords.saveAgain;
}

export const whatIsAsked = (own: Own): string =>
  own.progress === 'begun' || own.progress === 'outdated'
    ? ratingsLeft(own)
    : surveyWords.ask(own.team.name, own.survey.selfRatings);

const firstUnfinished = (own: Own): number => Math.max(0, ratingParts(own).findIndex(missingIn));

export function askReview(student: Enrolled, own: Own): Part {
  if (own.progress === 'answered') return done(student, own);
  return [
    reviewTimetable(student, own),
    whatIsAsked(own),
    note(surveyWords.whoSeesReview),
    ratingForm(own, firstUnfinished(own)),
  ];
}

export function tooLate(turn: MemberTurn, { survey, set, progress }: Own, hasGiven = false): Part {
  if (counts(progress)) return surveyWords.lateChange(survey.name);
  if (!hasTeams(set)) return surveyWords.closed(survey.name);
  const request = surveyWords.askForLonger(survey.name);
  return [
    hasGiven ? surveyWords.lateDraft(survey.name) : surveyWords.closed(survey.name),
    surveyWords.couldAsk(request),
    offerToPassOn(turn, request),
  ];
}

function afterRating(student: Enrolled, own: Own, part: number): Part {
  const parts = ratingParts(own);
  const next = missingIn(parts[part] ?? []) > 0 ? part : part + 1;
  if (own.progress !== 'answered')
    return [ratingsLeft(own), ratingForm(own, parts[next] ? next : firstUnfinished(own))];
  return parts[next] ? [surveyWords.partSaved, ratingForm(own, next)] : done(student, own);
}

function afterCommenting(student: Enrolled, own: Own, part: number): Part {
  const hasMore = part + 1 < commentParts(own).length;
  return [surveyWords.commentsSaved, hasMore ? commentForm(own, part + 1) : askReview(student, own)];
}

/** A button opens a form, and a form is saved. */
export async function pressReview(
  turn: MemberTurn,
  student: Enrolled,
  own: Own,
  { isComments, part }: { isComments: boolean; part: number },
): Promise<Part> {
  const { event } = turn.inbound;
  if (event.kind !== 'form') {
    if (!own.isOpen) return tooLate(turn, own);
    const whoSees = note(surveyWords.whoSeesReview);
    return isComments
      ? [surveyWords.aboutComments, whoSees, commentForm(own, 0)]
      : [reviewTimetable(student, own), whoSees, ratingForm(own, 0)];
  }
  const given = ratingsIn(own.survey, event.values);
  const saved = await saveRatings(turn.context, student, own.survey.id, given);
  const next = isComments ? afterCommenting : afterRating;
  return [
    saved.passedOn === 'urgent' && [support(turn), surveyWords.urgentComment],
    saved.gone > 0 && surveyWords.gone,
    saved.own.isOpen ? next(student, saved.own, part) : tooLate(turn, saved.own, true),
    saved.passedOn === 'late' && surveyWords.lateComment,
  ];
}

export async function showFeedback(context: Context, { survey, title, answer }: Own): Promise<Part> {
  if (survey.releasedAt === null) return surveyWords.notReleased(survey.name);
  const feedback = await feedbackFor(context, survey, answer.memberId);
  if (!feedback) return surveyWords.noFeedback(survey.name);
  return [
    heading(surveyWords.feedback(survey.name, title)),
    list(feedback.levels.map((one) => surveyWords.level(one.criterion, one.level, levelCount, one.description))),
    feedback.comments.length > 0 && [surveyWords.theirComments, feedback.comments.map((text) => `“${text}”`)],
    note(surveyWords.aboutFeedback),
  ];
}

/** Feedback is shown when it is asked for, and not in a notification on a phone that a teammate may see. */
export const offerFeedback = (own: Own): Part => [
  surveyWords.hasFeedback(own.survey.name, own.title),
  surveyButton(own, surveyLabels.feedback, 'feedback'),
];
