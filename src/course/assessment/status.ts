import type { Context } from '../context.js';
import { deliveriesOf } from '../notices/deliveries.js';
import { type Reach, reachOf } from '../notices/reach.js';
import { firstRoute } from '../notices/routes.js';
import { getRoster } from '../people/roster.js';
import type { AnySetStaff } from '../team-sets/set-staff.js';
import { getSet, type TeamSet } from '../team-sets/team-set.js';
import { counts, type Progress, progressOf, surveyAnswersOf } from './answers.js';
import { extensionOf, isReview, isSurveyOpen, type Survey, type SurveyTeam, teamsAsked } from './survey.js';

export interface StudentProgress {
  id: string;
  team: string;
  progress: Progress;
  /** Why the latest message did not reach them. */
  unreachable: string | null;
  extendedTo: number | null;
}

/** How far a survey has come, among the students whom the staff see. It holds no answer. */
export interface SurveyStatus extends Pick<Survey, 'id' | 'kind' | 'name' | 'openedAt' | 'deadline'> {
  /** For anybody, if only by an extension. */
  isOpen: boolean;
  isOnlyExtended: boolean;
  students: StudentProgress[];
  answered: number;
  /** Null once it has closed, and in a course that sends no messages. */
  reach: Reach | null;
  /** Those who are in another team now, or in one for the first time, than a peer review has them. */
  moved: string[];
}

function movedSince(asked: readonly SurveyTeam[], { publication }: TeamSet): string[] {
  const keyOf = new Map(asked.flatMap(({ key, members }) => members.map((id) => [id, key])));
  return (publication?.teams ?? []).flatMap(({ key, members }) => members.filter((id) => keyOf.get(id) !== key));
}

export async function surveyStatus(context: Context, staff: AnySetStaff, survey: Survey): Promise<SurveyStatus> {
  const { course, sees } = staff;
  const { id, kind, name, openedAt, deadline } = survey;
  const set = await getSet(context, staff.setId);
  const answerOf = await surveyAnswersOf(context, survey);
  const deliveryOf = await deliveriesOf(context, survey);
  const students = teamsAsked(survey, set, await getRoster(context, course.id)).flatMap((team) =>
    team.members.filter(sees).map((memberId): StudentProgress => {
      const progress = progressOf(survey, team, answerOf(memberId));
      return {
        ...{ id: memberId, team: team.name, progress },
        unreachable: progress === 'answered' ? null : deliveryOf(memberId).unreachable,
        extendedTo: extensionOf(survey, memberId)?.until ?? null,
      };
    }),
  );
  const isOpen = isSurveyOpen(survey, set, context.now());
  const hasBegun = new Set(students.filter(({ progress }) => progress !== 'waiting').map((student) => student.id));
  const isSending = isOpen && firstRoute(context, course) !== null;
  return {
    ...{ id, kind, name, openedAt, deadline, isOpen, students },
    isOnlyExtended: isOpen && context.now() >= deadline,
    answered: students.filter(({ progress }) => counts(progress)).length,
    reach: isSending
      ? await reachOf(context, course, students, deliveryOf, (one) => ({ isOwn: hasBegun.has(one) }))
      : null,
    moved: isReview(survey) ? movedSince(survey.teams, set).filter(sees) : [],
  };
}
