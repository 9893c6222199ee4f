import { createCourse } from '../access/accounts.js';
import type { Staff } from '../access/authority.js';
import type { Context } from '../context.js';
import { blankSet } from '../team-sets/create.js';
import { setsOf, type TeamSet, teamSets } from '../team-sets/team-set.js';
import { audit } from './audit.js';
import { type Course, changeCourse } from './course.js';

/** Team sets with the settings of these and nothing else, numbered from `first`. They are not stored yet. */
export function unusedCopies(context: Context, course: Course, originals: TeamSet[], first: number): TeamSet[] {
  const copyIds = new Map(originals.map(({ id }, i) => [id, blankSet(context, course, first + i).id]));
  return originals.map(({ name, isNamed, settings, review, avoidEarlier, sections, avoid }, i) => ({
    ...blankSet(context, course, first + i),
    ...{ name, settings, review, avoidEarlier, sections },
    // Sets that followed one another last year are all there at once this year, and are told apart by name.
    isNamed: isNamed || originals.length > 1,
    avoid: avoid.flatMap((id) => copyIds.get(id) ?? []),
  }));
}

/** Gives a course the settings and team sets of another. Nothing about a person or a date comes along. */
export async function copySetup(context: Context, from: Course, toId: string): Promise<Course> {
  const course = await changeCourse(context, toId, ({ gradeSource }) => ({
    timeZone: from.timeZone,
    strictNames: from.strictNames,
    supportContact: from.supportContact,
    hidesEmails: from.hidesEmails,
    sendsNoEmail: from.sendsNoEmail,
    reviewSettings: from.reviewSettings,
    // Grade items belong to one course of the LMS.
    gradeSource: from.gradeSource.kind === 'none' ? from.gradeSource : gradeSource,
  }));
  await teamSets.insert(context.store, unusedCopies(context, course, await setsOf(context, from.id), 1));
  return course;
}

/** Next year's course, without this year's people. */
export async function copyCourse(context: Context, staff: Staff, title: string): Promise<Course> {
  const { id } = await createCourse(context, staff.principal, { title });
  const copy = await copySetup(context, staff.course, id);
  await audit(context, staff, 'copy-course', { copy: id });
  return copy;
}
