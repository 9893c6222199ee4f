import { FormteamsError } from '../../src/errors.js';
import type { CourseApi, GradeItem } from '../../src/ports/lms.js';
import { type Call, grant } from './client.js';
import { enrolledUsers, roleOf } from './people.js';
import { type Grade, type Report, readReport } from './report.js';

type Grades = Awaited<ReturnType<CourseApi['grades']>>;

function percentagesIn(report: Report, isChosen: (grade: Grade) => boolean): Grades['percentages'] {
  const chosen = (grades: Grade[]): number[] => grades.filter(isChosen).flatMap(({ percentage }) => percentage ?? []);
  return new Map([...report].map(([userId, grades]) => [userId, chosen(grades)]));
}

const hiddenTotals = `Moodle withholds a total that includes a hidden item. ${grant('moodle/grade:viewhidden')}`;

function totalsIn(report: Report): Grades {
  const percentages = percentagesIn(report, ({ isTotal }) => isTotal);
  const withheld = [...report].filter(
    ([userId, grades]) => grades.some(({ percentage }) => percentage !== null) && !percentages.get(userId)?.length,
  ).length;
  if (withheld === 0) return { percentages, warnings: [] };
  if ([...percentages.values()].flat().length === 0) throw new FormteamsError('refused', hiddenTotals);
  return { percentages, warnings: [`The course total is missing for ${withheld} who have grades. ${hiddenTotals}`] };
}

export async function readGrades(call: Call, courseId: string, itemIds: string[]): Promise<Grades> {
  const report = await readReport(call, courseId, 0);
  if (itemIds.length === 0) return totalsIn(report);
  const listed = new Set([...report.values()].flat().map(({ itemId }) => itemId));
  if (report.size > 0 && itemIds.some((itemId) => !listed.has(itemId))) {
    const capabilities =
      "moodle/grade:viewhidden, moodle/course:viewhiddenactivities and the activity's own, such as mod/assign:view,";
    throw new FormteamsError(
      'refused',
      `Moodle no longer shows a chosen grade item. If it was deleted, choose again. ${grant(capabilities)}`,
    );
  }
  return { percentages: percentagesIn(report, ({ itemId }) => itemIds.includes(itemId)), warnings: [] };
}

/** One student's report names the items, at a fraction of the cost of everyone's. */
export async function readGradeItems(call: Call, courseId: string): Promise<GradeItem[]> {
  const student = (await enrolledUsers(call, courseId)).find((user) => roleOf(user) === 'student');
  const [grades = []] = (await readReport(call, courseId, student?.id ?? 0)).values();
  return grades
    .filter(({ isTotal }) => !isTotal)
    .map(({ itemId, name }) => ({ id: itemId, name: name ?? `Category total ${itemId}` }));
}
