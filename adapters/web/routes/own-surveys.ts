// Check-ins and peer reviews, for a student.
import { z } from 'zod';
import { rateeNamer } from '../../../src/bot/student/review-forms.js';
import { isAboutHarm } from '../../../src/bot/student/to-the-staff.js';
import { noteWords } from '../../../src/bot/words/notes.js';
import { surveyWords } from '../../../src/bot/words/surveys.js';
import type { Enrolled } from '../../../src/course/access/authority.js';
import { answerCheckIn, commentOnCheckIn } from '../../../src/course/assessment/answer-check-in.js';
import { maxCommentLength, saveRatings } from '../../../src/course/assessment/answer-review.js';
import { checkInFor, counts, type Progress } from '../../../src/course/assessment/answers.js';
import type { Criterion } from '../../../src/course/assessment/criteria.js';
import { type Feedback, feedbackFor } from '../../../src/course/assessment/feedback.js';
import { type Mood, moods } from '../../../src/course/assessment/moods.js';
import {
  isOwnReview,
  type OwnSurvey,
  ownRatees,
  ownSurvey,
  ownSurveys,
} from '../../../src/course/assessment/own-surveys.js';
import type { Review } from '../../../src/course/assessment/survey.js';
import type { Context } from '../../../src/course/context.js';
import { maxNoteLength } from '../../../src/course/inbox/notes.js';
import { FormteamsError } from '../../../src/errors.js';
import { forStudent, type Route } from '../route.js';

/** Built field by field, so that nothing reaches a student by being added to a record. */
export interface SurveyHead {
  id: string;
  setId: string;
  name: string;
  setName: string | null;
  team: string;
  deadline: number;
  isOpen: boolean;
  progress: Progress;
  whoSees: string;
}

export interface OwnCheckInView extends SurveyHead {
  kind: 'check-in';
  mood: Mood | null;
}

export interface OwnReviewView extends SurveyHead {
  kind: 'review';
  criteria: Criterion[];
  ratees: { key: string; name: string; isSelf: boolean; scores: (number | null)[]; comment: string }[];
  maxCommentLength: number;
  /** It was finished in time. */
  counts: boolean;
  isReleased: boolean;
}

export type OwnSurveyView = OwnCheckInView | OwnReviewView;

export interface FeedbackView {
  feedback: Feedback | null;
  /** How to read it, or why there is none. */
  note: string;
}

/** What to tell the student besides that it is saved. */
export interface Told {
  told: string[];
}

function headOf({
  survey: { id, setId, name },
  setName,
  team,
  deadline,
  isOpen,
  progress,
}: OwnSurvey): Omit<SurveyHead, 'whoSees'> {
  return { id, setId, name, setName, team: team.name, deadline, isOpen, progress };
}

function reviewView(own: OwnSurvey<Review>): OwnReviewView {
  const nameOf = rateeNamer(own);
  return {
    ...headOf(own),
    kind: 'review',
    whoSees: surveyWords.whoSeesReview,
    criteria: own.survey.criteria,
    ratees: ownRatees(own).map((ratee) => {
      const { key, isSelf, scores, comment } = ratee;
      return { key, name: nameOf(ratee), isSelf, scores, comment };
    }),
    maxCommentLength,
    counts: counts(own.progress),
    isReleased: own.survey.releasedAt !== null,
  };
}

const viewOf = (own: OwnSurvey): OwnSurveyView =>
  isOwnReview(own)
    ? reviewView(own)
    : {
        ...headOf(own),
        kind: 'check-in',
        whoSees: surveyWords.whoSeesCheckIn,
        mood: checkInFor(own.answer, own.team)?.mood ?? null,
      };

export const ownSurveyViews = async (context: Context, student: Enrolled): Promise<OwnSurveyView[]> =>
  (await ownSurveys(context, student)).map(viewOf);

const support = ({ course }: Enrolled): string[] => [noteWords.sorry, noteWords.support(course.supportContact)];

const rating = z.strictObject({
  key: z.string().max(60),
  scores: z.array(z.number().nullable()).max(50).optional(),
  comment: z.string().max(maxNoteLength).optional(),
});

const at = '/courses/:course/me/surveys/:survey';

export const ownSurveyRoutes: Route[] = [
  forStudent(`POST ${at}/check-in`, async ({ context, param, body }, student): Promise<Told> => {
    const { answer } = await body(z.strictObject({ answer: z.enum(moods) }));
    await answerCheckIn(context, student, param('survey'), answer);
    return { told: answer === 'help' ? [surveyWords.helpAsked, noteWords.notAtOnce] : [] };
  }),
  // The same `id` twice is one comment.
  forStudent(`POST ${at}/comments`, async ({ context, param, body }, student): Promise<Told> => {
    const { id, text } = await body(z.strictObject({ id: z.string().min(1).max(64), text: z.string().trim() }));
    const isUrgent = isAboutHarm(text.slice(0, maxNoteLength));
    await commentOnCheckIn(context, student, param('survey'), { text, eventId: id, isUrgent });
    return {
      told: [...(isUrgent ? support(student) : []), noteWords.passedOn(student.course.title), noteWords.notAtOnce],
    };
  }),
  forStudent(
    `POST ${at}/ratings`,
    async ({ context, param, body }, student): Promise<Told & Pick<SurveyHead, 'progress'>> => {
      const { ratings } = await body(z.strictObject({ ratings: z.array(rating).max(100) }));
      const given = ratings.map(({ comment: text, ...rest }) => ({
        ...rest,
        comment: text === undefined ? undefined : { text, isUrgent: isAboutHarm(text) },
      }));
      const { own, gone, passedOn } = await saveRatings(context, student, param('survey'), given);
      const late = counts(own.progress) ? surveyWords.lateChange : surveyWords.lateDraft;
      const told = [
        ...(passedOn === 'urgent' ? [...support(student), surveyWords.urgentComment] : []),
        ...(gone > 0 ? [surveyWords.gone] : []),
        ...(own.isOpen ? [] : [late(own.survey.name)]),
        ...(passedOn === 'late' ? [surveyWords.lateComment] : []),
      ];
      return { progress: own.progress, told };
    },
  ),
  forStudent(`GET ${at}/feedback`, async ({ context, param }, student): Promise<FeedbackView> => {
    const own = await ownSurvey(context, student, param('survey'));
    if (!isOwnReview(own) || own.survey.releasedAt === null)
      throw new FormteamsError('not-found', surveyWords.notReleased(own.survey.name));
    const feedback = await feedbackFor(context, own.survey, student.member.id);
    return { feedback, note: feedback ? surveyWords.aboutFeedback : surveyWords.noFeedback(own.survey.name) };
  }),
];
