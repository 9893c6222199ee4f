import { FormteamsError } from '../../errors.js';
import type { Enrolled } from '../access/authority.js';
import type { Context } from '../context.js';
import { sendNote } from '../inbox/send.js';
import { heardFrom } from '../notices/deliveries.js';
import {
  changeSurveyAnswer,
  counts,
  progressOf,
  type Rated,
  ratedIn,
  ratesEveryone,
  type SurveyAnswer,
} from './answers.js';
import { levelCount } from './criteria.js';
import { isOwnReview, type OwnSurvey, ownRatees, ownSurvey } from './own-surveys.js';
import { noSuchSurvey, type Review } from './survey.js';

export const maxCommentLength = 500;

/** What a form says of one teammate. What it leaves out, or null, stays as it was. */
export interface GivenRating {
  key: string;
  scores?: (number | null)[] | undefined;
  /** An urgent one has words of harm or distress. It goes to the inbox, and is kept from its subject. */
  comment?: { text: string; isUrgent: boolean } | undefined;
}

export interface SavedRatings {
  own: OwnSurvey<Review>;
  /** How many of those rated are no longer this student's to rate. */
  gone: number;
  /** Why a comment was passed to the staff. */
  passedOn: 'urgent' | 'late' | null;
}

type Given = GivenRating & { memberId: string };

function check({ criteria }: Review, { scores = [], comment }: GivenRating): void {
  const isScore = (score: number | null): boolean =>
    score === null || (Number.isInteger(score) && score >= 1 && score <= levelCount);
  if (scores.length > criteria.length || !scores.every(isScore))
    throw new FormteamsError('bad-input', `Give each criterion one of its levels, from 1 to ${levelCount}.`);
  if (comment && comment.text.length > maxCommentLength)
    throw new FormteamsError('too-large', `Please keep each comment under ${maxCommentLength} characters.`);
}

function merged({ criteria }: Review, answer: SurveyAnswer, { memberId, scores, comment }: Given): Rated {
  const before = ratedIn(answer, memberId);
  const text = comment?.text.trim() ?? before?.comment ?? '';
  return {
    memberId,
    scores: criteria.map((_, i) => scores?.[i] ?? before?.scores[i] ?? null),
    comment: text,
    isHidden: before?.isHidden || (comment?.isUrgent && text !== before?.comment) || undefined,
  };
}

const saysAnything = ({ scores, comment }: Rated): boolean => comment !== '' || scores.some((score) => score !== null);

/**
 * Adds to a student's answer, which counts once everyone is rated. After their deadline an unfinished answer is still
 * added to, so that an extension finds it there, but it does not count. A finished one no longer changes,
 * and a comment that comes too late for it goes to the inbox.
 */
export async function saveRatings(
  context: Context,
  student: Enrolled,
  surveyId: string,
  ratings: readonly GivenRating[],
): Promise<SavedRatings> {
  const own = await ownSurvey(context, student, surveyId);
  if (!isOwnReview(own)) throw noSuchSurvey();
  const { survey, team, isOpen, roster } = own;
  for (const rating of ratings) check(survey, rating);
  const given = ownRatees(own).flatMap(({ key, memberId }): Given[] => {
    const rating = ratings.findLast((one) => one.key === key);
    return rating ? [{ ...rating, memberId }] : [];
  });

  const isFixed = !isOpen && counts(own.progress);
  const forStaff = given.filter(({ memberId, comment }) => {
    const text = comment?.text.trim();
    return text && text !== ratedIn(own.answer, memberId)?.comment && (comment?.isUrgent || isFixed);
  });
  for (const { memberId, comment } of forStaff) {
    const text = `In ${survey.name}, about ${roster.byId.get(memberId)?.name}: ${comment?.text.trim()}`;
    await sendNote(context, student, text, `${surveyId}:${text}`, { isUrgent: comment?.isUrgent, setId: survey.setId });
  }

  const answer = await changeSurveyAnswer(context, survey, student.member.id, (latest) => {
    if (!isOpen && counts(progressOf(survey, team, latest))) return {};
    const others = (latest.ratings ?? []).filter(({ memberId }) => !given.some((one) => one.memberId === memberId));
    const all = [...others, ...given.map((one) => merged(survey, latest, one)).filter(saysAnything)];
    const isFinished = isOpen && ratesEveryone(survey, team, { ...latest, ratings: all });
    return { ratings: all, isLate: !isOpen, answeredAt: isFinished ? context.now() : latest.answeredAt };
  });
  await heardFrom(context, surveyId, student.member.id);
  return {
    own: { ...own, answer, progress: progressOf(survey, team, answer) },
    gone: new Set(ratings.map(({ key }) => key)).size - given.length,
    passedOn: forStaff.some(({ comment }) => comment?.isUrgent) ? 'urgent' : forStaff.length > 0 ? 'late' : null,
  };
}
