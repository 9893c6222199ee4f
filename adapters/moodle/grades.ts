import { z } from 'zod';
import { FormteamsError } from '../../src/errors.js';
import type { CourseApi, GradeItem } from '../../src/ports/lms.js';
import { type Call, grant, id } from './client.js';
import { enrolledUsers, roleOf } from './people.js';

const item = z.object({
  id,
  itemname: z.string().nullish(),
  itemtype: z.string(),
  graderaw: z.number().nullish(),
  grademin: z.number().nullish(),
  grademax: z.number().nullish(),
  percentageformatted: z.string().nullish(),
});

type Item = z.infer<typeof item>;

const report = z.object({ usergrades: z.array(z.object({ userid: id, gradeitems: z.array(item) })) });

const isTotal = ({ itemtype }: Item): boolean => itemtype === 'course';
const isGraded = ({ graderaw }: Item): boolean => typeof graderaw === 'number';

/** The range of a total differs from student to student, and a course's report settings can withhold it. */
function percentageOf({ graderaw, grademin, grademax, percentageformatted }: Item): number[] {
  if (typeof graderaw !== 'number') return [];
  if (typeof grademin === 'number' && typeof grademax === 'number')
    return grademax > grademin ? [(100 * (graderaw - grademin)) / (grademax - grademin)] : [];
  const shown = Number.parseFloat(percentageformatted?.replace(',', '.') ?? '');
  if (Number.isFinite(shown)) return [shown];
  throw new FormteamsError(
    'refused',
    'Moodle gives grades without their maximum. In the course\'s grade settings, set "Show ranges" to Show for the user report.',
  );
}

const hiddenTotals = `Moodle withholds a total that includes a hidden item. ${grant('moodle/grade:viewhidden')}`;

export async function readGrades(call: Call, courseid: string, itemIds: string[]): ReturnType<CourseApi['grades']> {
  const { usergrades } = await call('gradereport_user_get_grade_items', { courseid }, report);
  const isChosen = itemIds.length === 0 ? isTotal : (one: Item): boolean => itemIds.includes(one.id);
  const listed = new Set(usergrades.flatMap(({ gradeitems }) => gradeitems.map((one) => one.id)));
  if (usergrades.length > 0 && itemIds.some((itemId) => !listed.has(itemId))) {
    throw new FormteamsError(
      'refused',
      `Moodle no longer shows a chosen grade item. If it was deleted, choose again. If not: ${grant('moodle/grade:viewhidden', "the activity's view capability, such as mod/assign:view,")}`,
    );
  }
  const percentages = new Map(
    usergrades.map(({ userid, gradeitems }) => [userid, gradeitems.filter(isChosen).flatMap(percentageOf)]),
  );
  if (itemIds.length > 0) return { percentages, warnings: [] };

  const withheld = usergrades.filter(
    ({ gradeitems }) => gradeitems.some(isGraded) && !gradeitems.filter(isTotal).some(isGraded),
  ).length;
  if (withheld > 0 && [...percentages.values()].flat().length === 0) throw new FormteamsError('refused', hiddenTotals);
  return { percentages, warnings: withheld > 0 ? [`${withheld} with grades have no total. ${hiddenTotals}`] : [] };
}

/** One student's report names the items, at a fraction of the cost of everyone's. */
export async function readGradeItems(call: Call, courseid: string): Promise<GradeItem[]> {
  const student = (await enrolledUsers(call, courseid)).find((user) => roleOf(user) === 'student');
  const parameters = { courseid, userid: student?.id ?? 0 };
  const { usergrades } = await call('gradereport_user_get_grade_items', parameters, report);
  return (usergrades[0]?.gradeitems ?? [])
    .filter((one) => !isTotal(one))
    .map((one) => ({ id: one.id, name: one.itemname?.replaceAll('&amp;', '&') || `Category total ${one.id}` }));
}
