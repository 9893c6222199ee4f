// The surveys as one student has them.
import { digest } from '../../digest.js';
import type { Enrolled } from '../access/authority.js';
import type { Context } from '../context.js';
import { getRoster, type Roster } from '../people/roster.js';
import { isInSet } from '../team-sets/students.js';
import { isLive, needsName, setsOf, type TeamSet, titleOf } from '../team-sets/team-set.js';
import { getSurveyAnswer, type Progress, progressOf, ratedIn, rateesOf, type SurveyAnswer } from './answers.js';
import {
  deadlineFor,
  isReview,
  isSurveyOpen,
  noSuchSurvey,
  type Review,
  type Survey,
  type SurveyTeam,
  surveys,
  surveysOf,
  teamAsked,
} from './survey.js';

export interface OwnSurvey<Kind extends Survey = Survey> {
  survey: Kind;
  set: TeamSet;
  roster: Roster;
  /** What the set goes by, and its name where the course's title does not say enough. */
  title: string;
  setName: string | null;
  team: SurveyTeam;
  answer: SurveyAnswer;
  progress: Progress;
  /** Their own, with any extension. */
  deadline: number;
  /** For a message, as it was when that was sent. */
  isOpen: boolean;
}

export const isOwnReview = (own: OwnSurvey): own is OwnSurvey<Review> => isReview(own.survey);

async function ownOf(
  context: Context,
  { course, member }: Enrolled,
  sets: readonly TeamSet[],
  survey: Survey,
): Promise<OwnSurvey | null> {
  const set = sets.find(({ id }) => id === survey.setId);
  const roster = await getRoster(context, course.id);
  const team = set && isInSet(set, member) && teamAsked(survey, set, roster, member.id);
  if (!team) return null;
  const answer = await getSurveyAnswer(context, survey, member.id);
  return {
    ...{ survey, set, roster, team, answer },
    title: titleOf(course, set, sets),
    setName: needsName(set, sets) ? set.name : null,
    progress: progressOf(survey, team, answer),
    deadline: deadlineFor(survey, member.id),
    isOpen: isSurveyOpen(survey, set, context.sentAt ?? context.now(), member.id),
  };
}

/** One that is not put to this student is refused in the same words as one that does not exist. */
export async function ownSurvey(context: Context, student: Enrolled, surveyId: string): Promise<OwnSurvey> {
  const survey = await surveys.get(context.store, surveyId);
  const own = survey && (await ownOf(context, student, await setsOf(context, student.course.id), survey));
  if (!own) throw noSuchSurvey();
  return own;
}

const latelyMs = 14 * 24 * 3_600_000;

/** Those that take their answer, and the peer reviews that have closed lately or whose feedback is released. */
export async function ownSurveys(
  context: Context,
  student: Enrolled,
  given?: readonly TeamSet[],
): Promise<OwnSurvey[]> {
  const sets = given ?? (await setsOf(context, student.course.id));
  const found: (OwnSurvey | null)[] = [];
  for (const set of sets.filter(({ publication }) => publication)) {
    for (const survey of await surveysOf(context, set.id)) {
      const isLately = isLive(set) && context.now() < survey.deadline + latelyMs;
      const isOfNote = isReview(survey) && (survey.releasedAt !== null || isLately);
      if (isOfNote || isSurveyOpen(survey, set, context.sentAt ?? context.now(), student.member.id))
        found.push(await ownOf(context, student, sets, survey));
    }
  }
  return found.filter((own) => own !== null);
}

/** Someone whom a student rates, with what they have said so far. */
export interface Ratee {
  /** Stands for them in a form. */
  key: string;
  memberId: string;
  isSelf: boolean;
  scores: (number | null)[];
  comment: string;
}

/** In order of name, since the team's own order could hint at who chose whom. The student comes last. */
export function ownRatees({ survey, team, answer, roster }: OwnSurvey<Review>): Ratee[] {
  const nameOf = ({ memberId }: Ratee): string => roster.byId.get(memberId)?.name ?? '';
  return rateesOf(survey, team, answer.memberId)
    .map((memberId): Ratee => {
      const { scores = survey.criteria.map(() => null), comment = '' } = ratedIn(answer, memberId) ?? {};
      const key = digest([survey.salt, memberId]).slice(0, 12);
      return { key, memberId, isSelf: memberId === answer.memberId, scores, comment };
    })
    .sort((a, b) => Number(a.isSelf) - Number(b.isSelf) || nameOf(a).localeCompare(nameOf(b)));
}
