import type { Context } from '../../context.js';
import { studentLabels } from '../../people/labels.js';
import { getRoster } from '../../people/roster.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import type { ReviewSummary } from '../ratings.js';
import { type FactorChange, factorChanges, markingOf } from './factors.js';
import type { Markbook, TeamEntry } from './markbook.js';
import { requireMarkedClass } from './marked-class.js';
import { type StudentMark, workOutMarks } from './student-marks.js';

export interface MarksView extends Pick<Markbook, 'scheme' | 'weights' | 'reviewId' | 'peer' | 'purgedAt'> {
  reviews: ReviewSummary[];
  /** The factors still follow an open review. */
  isProvisional: boolean;
  teams: Pick<TeamEntry, 'key' | 'name' | 'scores'>[];
  students: (StudentMark & { overriddenBy: string | null })[];
  factorChanges: (FactorChange & { name: string })[];
  retentionDays: number;
}

export async function marksView(context: Context, staff: SetStaff): Promise<MarksView> {
  const marked = await requireMarkedClass(context, staff);
  const marking = await markingOf(context, staff.setId);
  const roster = await getRoster(context, staff.course.id);
  const { byId } = roster;
  const labels = studentLabels(roster);
  const { scheme, weights, reviewId, peer, purgedAt, teams } = marking.book;
  const scores = new Map(teams.map((entry) => [entry.key, entry.scores]));
  const students = workOutMarks(marked, marking).map((it) => ({ ...it, name: labels.get(it.memberId) ?? it.name }));
  const names = new Map(students.map(({ memberId, name }) => [memberId, name]));
  const staffName = (id: string): string => byId.get(id)?.name ?? (id === 'account:owner' ? 'Owner' : 'Former staff');
  return {
    ...{ scheme, weights, reviewId, peer, purgedAt },
    reviews: marking.reviews,
    isProvisional: marking.isProvisional,
    teams: marked.teams.map(({ key, name }) => ({ key, name, scores: scores.get(key) ?? {} })),
    students: students.map((it) => ({ ...it, overriddenBy: it.override && staffName(it.override.by) })),
    factorChanges: (await factorChanges(context, marking)).flatMap((change) => {
      const name = names.get(change.id);
      return name === undefined ? [] : [{ ...change, name }];
    }),
    retentionDays: context.retentionDays,
  };
}
