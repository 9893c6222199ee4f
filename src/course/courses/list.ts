import type { Store } from '../../ports/store.js';
import { words } from '../../roster/text.js';
import { type AnyStaff, isOwner, type Principal, staffOfCourses } from '../access/authority.js';
import { rosterSeenBy, setsSeenBy } from '../access/seen.js';
import type { Context } from '../context.js';
import { isInPool } from '../people/member.js';
import { rosters } from '../people/roster.js';
import { setsOf, type TeamSet } from '../team-sets/team-set.js';
import { type Course, courses } from './course.js';

/** What a list says of a course, within the limits of whoever reads it. */
export interface CourseOutline {
  course: Course;
  sets: TeamSet[];
  students: number;
}

/** The outline is read only for the courses that are shown. */
export interface ListedCourse {
  course: Course;
  outline(): Promise<CourseOutline>;
}

export async function outlineFor(context: Context, staff: AnyStaff): Promise<CourseOutline> {
  const { pool } = await rosterSeenBy(context, staff);
  return { course: staff.course, sets: await setsSeenBy(context, staff), students: pool.length };
}

const classSizes = new WeakMap<Store, Map<string, { stamp: string; students: number }>>();

/** Reads a roster once for each change, and past `getRoster`, whose cache is for the courses that are in use. */
async function classSize({ store }: Context, { id, createdAt }: Course): Promise<number> {
  const sizes = classSizes.get(store) ?? new Map<string, { stamp: string; students: number }>();
  classSizes.set(store, sizes);
  // A course that is deleted and launched again keeps its id, and its roster's versions start afresh.
  const stamp = `${createdAt}:${await store.version(rosters.name, id)}`;
  const known = sizes.get(id);
  if (known?.stamp === stamp) return known.students;
  const students = (await rosters.get(store, id))?.members.filter(isInPool).length ?? 0;
  sizes.set(id, { stamp, students });
  return students;
}

/** The courses that someone teaches, the newest first. The owner has no limits, so theirs take one query and no roster. */
export async function listCourses(context: Context, principal: Principal): Promise<ListedCourse[]> {
  if (!isOwner(principal)) {
    const proofs = await staffOfCourses(context, principal);
    return proofs.map((staff) => ({ course: staff.course, outline: () => outlineFor(context, staff) }));
  }
  const all = (await courses.find(context.store, {})).sort((a, b) => b.createdAt - a.createdAt);
  return all.map((course) => ({
    course,
    outline: async () => ({
      course,
      sets: await setsOf(context, course.id),
      students: await classSize(context, course),
    }),
  }));
}

/** Each word is somewhere in the title or the LMS's short name, whatever the case or accents. An id, as in a log, works too. */
export function courseSearch(typed: string): (course: Course) => boolean {
  const wanted = words(typed).split(' ');
  return ({ id, title, lms }) => {
    // Without its spaces, so that "phys101" finds "PHYS-101".
    const text = words(`${title} ${lms?.label ?? ''}`).replaceAll(' ', '');
    return id === typed.trim() || wanted.every((word) => text.includes(word));
  };
}
