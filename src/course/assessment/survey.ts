import { FormteamsError } from '../../errors.js';
import { defineCollection } from '../../ports/collection.js';
import type { Context } from '../context.js';
import type { Roster } from '../people/roster.js';
import { isInSet } from '../team-sets/students.js';
import { isLive, type TeamSet } from '../team-sets/team-set.js';
import type { Criterion } from './criteria.js';

export interface SurveyTeam {
  key: number;
  name: string;
  members: string[];
}

interface Common {
  id: string;
  courseId: string;
  setId: string;
  /** From 1, among the set's surveys of its kind. */
  number: number;
  name: string;
  openedAt: number;
  deadline: number;
  remindedAt: number | null;
  /** The latest opening by hand, and the member of staff who is told how many it reached. */
  asked?: { at: number; by: string };
  /** The latest deadline, the class's or an extension's, at which it was wound up, and the staff were told the outcome. */
  endedFor: number | null;
  /** When the scheduler should next look at it, and a count of changes, as for a team set. */
  wakeAt: number | null;
  changes: number;
}

/** Asks each student how their team of the moment is doing. */
export interface CheckIn extends Common {
  kind: 'check-in';
  /** Passed on to the check-in that it starts. */
  repeat: { days: number; nextAt: number; until: number } | null;
}

/** Asks each student to rate the teammates whom they had when it opened. */
export interface Review extends Common {
  kind: 'review';
  criteria: Criterion[];
  selfRatings: boolean;
  /** `since` is when the staff brought a team up to date, after which its members are asked again. */
  teams: (SurveyTeam & { since?: number })[];
  /** Who had left the class when it ended. Someone who leaves later still counts, so that no factor moves, as does one who returns. */
  left: string[] | null;
  extensions: { memberId: string; until: number; at: number }[];
  releasedAt: number | null;
  /** Keeps members' ids out of what their teammates are sent. */
  salt: string;
}

/** Questions on a published team set, with a deadline of their own. */
export type Survey = CheckIn | Review;

export const surveys = defineCollection<Survey>('surveys', ({ id, setId, wakeAt }) => ({
  id,
  scope: setId,
  at: wakeAt,
}));

export const isCheckIn = (survey: Survey): survey is CheckIn => survey.kind === 'check-in';
export const isReview = (survey: Survey): survey is Review => survey.kind === 'review';

/** Oldest first. */
export async function surveysOf(context: Context, setId: string): Promise<Survey[]> {
  const found = await surveys.find(context.store, { scope: setId });
  return found.sort((a, b) => a.openedAt - b.openedAt || a.number - b.number);
}

export const noSuchSurvey = (): FormteamsError =>
  new FormteamsError('not-found', 'There is no such check-in or peer review.');

/** One of another set is refused in the same words as one that does not exist. */
export async function getSurvey(context: Context, setId: string, surveyId: string): Promise<Survey> {
  const survey = await surveys.get(context.store, surveyId);
  if (survey?.setId !== setId) throw noSuchSurvey();
  return survey;
}

export async function getReview(context: Context, setId: string, surveyId: string): Promise<Review> {
  const survey = await getSurvey(context, setId, surveyId);
  if (!isReview(survey)) throw new FormteamsError('wrong-state', `${survey.name} is not a peer review.`);
  return survey;
}

/** Changes a survey and has the scheduler follow up. `change` may run more than once, and returns null to change nothing. */
export async function changeSurvey<Kind extends Survey>(
  context: Context,
  { id, setId }: Kind,
  change: (survey: Kind) => Partial<Kind> | null,
): Promise<Kind> {
  const changed = await surveys.update(context.store, id, (stored) => {
    const difference = stored && change(stored as Kind);
    return difference && { ...(stored as Kind), ...difference, wakeAt: context.now(), changes: stored.changes + 1 };
  });
  return changed ?? ((await getSurvey(context, setId, id)) as Kind);
}

export const extensionOf = (survey: Survey, memberId: string): Review['extensions'][0] | undefined =>
  isReview(survey) ? survey.extensions.find((extension) => extension.memberId === memberId) : undefined;

export const deadlineFor = (survey: Survey, memberId: string): number =>
  Math.max(survey.deadline, extensionOf(survey, memberId)?.until ?? 0);

/** With every extension. */
export const lastDeadline = (survey: Survey): number =>
  Math.max(survey.deadline, ...(isReview(survey) ? survey.extensions.map(({ until }) => until) : []));

/** The change that stops it taking answers, from those with an extension too. */
export const closedAt = (survey: Survey, now: number): Partial<Survey> => ({
  deadline: Math.min(survey.deadline, now),
  ...(isReview(survey) && { extensions: survey.extensions.filter(({ until }) => until <= now) }),
});

export const hasTeams = (set: TeamSet): boolean => isLive(set) && set.publication !== null;

/** Whether it takes this student's answer, or with no student anybody's. */
export const isSurveyOpen = (survey: Survey, set: TeamSet, now: number, memberId?: string): boolean =>
  hasTeams(set) && now < (memberId === undefined ? lastDeadline(survey) : deadlineFor(survey, memberId));

export const publishedTeams = ({ publication }: TeamSet): SurveyTeam[] =>
  publication?.teams.map(({ key, name, members }) => ({ key, name, members })) ?? [];

function withoutLeavers<Team extends SurveyTeam>(survey: Survey, set: TeamSet, roster: Roster, team: Team): Team {
  const left = isReview(survey) ? survey.left : null;
  const counts = (id: string): boolean => isInSet(set, roster.byId.get(id)) || (left !== null && !left.includes(id));
  return { ...team, members: team.members.filter(counts) };
}

/** Somebody alone has nobody to rate. */
const isAsked = (survey: Survey, { members }: SurveyTeam): boolean => members.length > (isReview(survey) ? 1 : 0);

const listedTeams = (survey: Survey, set: TeamSet): Review['teams'] =>
  isReview(survey) ? survey.teams : publishedTeams(set);

/** The teams that it is about, without those who have left the class. */
export const teamsAsked = (survey: Survey, set: TeamSet, roster: Roster): Review['teams'] =>
  listedTeams(survey, set)
    .map((team) => withoutLeavers(survey, set, roster, team))
    .filter((team) => isAsked(survey, team));

/** The same for one student, at the cost of one team. */
export function teamAsked(survey: Survey, set: TeamSet, roster: Roster, memberId: string): Review['teams'][0] | null {
  const listed = listedTeams(survey, set).find(({ members }) => members.includes(memberId));
  const team = listed && withoutLeavers(survey, set, roster, listed);
  return team?.members.includes(memberId) && isAsked(survey, team) ? team : null;
}
