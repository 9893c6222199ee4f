import type { Cell } from '../../reports/sheet.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { getRoster } from '../people/roster.js';
import type { SetStaff } from '../team-sets/set-staff.js';
import { reviewResults } from './review-results.js';
import { getReview } from './survey.js';

const header = ['team', 'rater', 'ratee', 'criterion', 'score', 'rater_name', 'ratee_name', 'comment'];

/** The ratings that count, as `formteams peers` reads them. Someone who did not answer has one row, with no score. */
export async function ratingsTable(context: Context, staff: SetStaff, reviewId: string): Promise<Cell[][]> {
  const { criteria } = await getReview(context, staff.setId, reviewId);
  const { byId } = await getRoster(context, staff.course.id);
  const nameOf = (id: string): string => byId.get(id)?.name ?? '';
  const rows = (await reviewResults(context, staff, reviewId)).flatMap(({ name: team, students, ratings }) => [
    ...ratings
      .filter(({ counts }) => counts)
      .flatMap(({ rater, ratee, scores, comment }) =>
        criteria.map(({ name }, i): Cell[] => [
          ...[team, rater, ratee, name, scores[i] ?? ''],
          ...[nameOf(rater), nameOf(ratee), i === 0 ? comment : ''],
        ]),
      ),
    ...students.filter(({ hasAnswered }) => !hasAnswered).map(({ id }) => [team, id, '', '', '', nameOf(id), '', '']),
  ]);
  await audit(context, staff, 'export', { set: staff.setId, format: 'ratings' });
  return [header, ...rows];
}
