import { defineCollection } from '../../ports/collection.js';
import type { Context } from '../context.js';
import type { Mood } from './moods.js';
import { isReview, type Review, type Survey, type SurveyTeam } from './survey.js';

/** What one student has said of one teammate, or of themself. */
export interface Rated {
  memberId: string;
  /** One for each criterion, null until it is given. */
  scores: (number | null)[];
  comment: string;
  /** The comment is kept from its subject. */
  isHidden?: boolean;
}

/** The comment is in the inbox. */
export interface TeamMood {
  teamKey: number;
  mood: Mood;
  hasComment: boolean;
}

/** One student's answer to one survey. */
export interface SurveyAnswer {
  setId: string;
  surveyId: string;
  memberId: string;
  /** When it was last saved whole, and in time. */
  answeredAt: number | null;
  /** A draft was added to after its deadline. */
  isLate?: boolean;
  /** To a check-in, one for each team that they were in while it was open. */
  checkIns?: TeamMood[];
  /** To a peer review. What they said of a former teammate stays. */
  ratings?: Rated[];
}

export const surveyAnswerId = (surveyId: string, memberId: string): string => `${surveyId}:${memberId}`;

export const surveyAnswers = defineCollection<SurveyAnswer>('survey-answers', ({ setId, surveyId, memberId }) => ({
  id: surveyAnswerId(surveyId, memberId),
  scope: setId,
  tag: surveyId,
}));

const blankAnswer = ({ id, setId }: Survey, memberId: string): SurveyAnswer => ({
  setId,
  surveyId: id,
  memberId,
  answeredAt: null,
});

export async function getSurveyAnswer(context: Context, survey: Survey, memberId: string): Promise<SurveyAnswer> {
  return (await surveyAnswers.get(context.store, surveyAnswerId(survey.id, memberId))) ?? blankAnswer(survey, memberId);
}

/** Reads a survey's answers once, and gives anyone's. */
export async function surveyAnswersOf(context: Context, survey: Survey): Promise<(memberId: string) => SurveyAnswer> {
  const found = await surveyAnswers.find(context.store, { scope: survey.setId, tag: survey.id });
  const byMember = new Map(found.map((answer) => [answer.memberId, answer]));
  return (memberId) => byMember.get(memberId) ?? blankAnswer(survey, memberId);
}

export function changeSurveyAnswer(
  context: Context,
  survey: Survey,
  memberId: string,
  change: (answer: SurveyAnswer) => Partial<SurveyAnswer>,
): Promise<SurveyAnswer> {
  return surveyAnswers.update(context.store, surveyAnswerId(survey.id, memberId), (stored) => {
    const answer = stored ?? blankAnswer(survey, memberId);
    return { ...answer, ...change(answer) };
  });
}

/** Whom one member of a team rates. */
export const rateesOf = ({ selfRatings }: Review, { members }: SurveyTeam, raterId: string): string[] =>
  members.filter((id) => selfRatings || id !== raterId);

export const ratedIn = ({ ratings }: SurveyAnswer, memberId: string): Rated | undefined =>
  ratings?.find((rated) => rated.memberId === memberId);

export const isWhole = (rated: Rated | undefined): rated is Rated & { scores: number[] } =>
  rated?.scores.every((score) => score !== null) ?? false;

export const ratesEveryone = (review: Review, team: SurveyTeam, answer: SurveyAnswer): boolean =>
  rateesOf(review, team, answer.memberId).every((id) => isWhole(ratedIn(answer, id)));

export const checkInFor = ({ checkIns }: SurveyAnswer, { key }: SurveyTeam): TeamMood | undefined =>
  checkIns?.find(({ teamKey }) => teamKey === key);

/** `outdated` is a finished answer that lacks a new teammate. What it says of the others counts. */
export type Progress = 'answered' | 'outdated' | 'begun' | 'waiting';

export function progressOf(survey: Survey, team: SurveyTeam, answer: SurveyAnswer): Progress {
  if (!isReview(survey)) return checkInFor(answer, team) ? 'answered' : 'waiting';
  const isWholeNow = ratesEveryone(survey, team, answer);
  if (answer.answeredAt !== null) return isWholeNow ? 'answered' : 'outdated';
  // A draft is finished too if all that it lacked was someone who has left.
  if (isWholeNow && !answer.isLate) return 'answered';
  return answer.ratings?.length ? 'begun' : 'waiting';
}

export const counts = (progress: Progress): boolean => progress === 'answered' || progress === 'outdated';

/** The whole ratings of a finished answer, those of former teammates among them. */
export const finishedIn = (review: Review, team: SurveyTeam, answer: SurveyAnswer): (Rated & { scores: number[] })[] =>
  counts(progressOf(review, team, answer)) ? (answer.ratings ?? []).filter(isWhole) : [];

/** Of those, the ones that are of this team. A self-rating alone compares nobody. */
export function countedIn(review: Review, team: SurveyTeam, answer: SurveyAnswer): (Rated & { scores: number[] })[] {
  const ofTeam = finishedIn(review, team, answer).filter(({ memberId }) => team.members.includes(memberId));
  return ofTeam.some(({ memberId }) => memberId !== answer.memberId) ? ofTeam : [];
}
