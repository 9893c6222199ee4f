import { z } from 'zod';
import type { Permissions } from '../../src/ports/lms.js';
import { type Call, id, nullIfNotGranted } from './client.js';

/** The token also reads hidden grades, so whoever is shown what it read must be allowed those too. */
export const gradeReading = ['moodle/grade:viewall', 'moodle/grade:viewhidden'];
const gradeEditing = 'moodle/grade:edit';
export const allGroups = 'moodle/site:accessallgroups';
/** What makes a launch an Instructor's. */
export const teaches = 'mod/lti:manage';

/** The actively enrolled users who have every one of these capabilities, from among those asked about. */
export type Holders = (...capabilities: string[]) => Set<string>;

const holding = z.array(z.object({ capability: z.string(), users: z.array(z.object({ id })) }));

export async function holdersIn(call: Call, courseid: string, capabilities: string[]): Promise<Holders> {
  const options = [
    { name: 'onlyactive', value: 1 },
    { name: 'userfields', value: 'id' },
  ];
  const parameters = { coursecapabilities: [{ courseid, capabilities }], options };
  const found = await call('core_enrol_get_enrolled_users_with_capability', parameters, holding);
  const idsOf = new Map(found.map(({ capability, users }) => [capability, users.map((user) => user.id)]));
  return (first = '', ...others) =>
    new Set(idsOf.get(first)?.filter((userId) => others.every((other) => idsOf.get(other)?.includes(userId))));
}

const separateGroups = 1;

const layout = z.object({ groupmode: z.number(), defaultgroupingid: id }).transform((course) => ({
  isSeparate: course.groupmode === separateGroups,
  defaultGroupingId: course.defaultgroupingid,
}));

export type Layout = z.infer<typeof layout>;

export async function layoutOf(call: Call, courseId: string): Promise<Layout | undefined> {
  // Of a course that the token may not enter, Moodle gives only the public fields.
  const reply = z.object({ courses: z.array(layout.optional().catch(undefined)) });
  return (await call('core_course_get_courses_by_field', { field: 'id', value: courseId }, reply)).courses[0];
}

/** Each part is null where the token was not given the means to ask. */
export async function readAccess(
  call: Call,
  courseId: string,
): Promise<{ holders: Holders | null; layout: Layout | null; permissions: Permissions | null }> {
  const holders = await holdersIn(call, courseId, [...gradeReading, gradeEditing, allGroups, teaches]).catch(
    nullIfNotGranted,
  );
  const layout = (await layoutOf(call, courseId).catch(nullIfNotGranted)) ?? null;
  const permissions = holders && {
    seesGrades: holders(...gradeReading),
    editsGrades: holders(gradeEditing),
    seesEveryone: (userId: string) => !layout?.isSeparate || holders(allGroups).has(userId),
  };
  return { holders, layout, permissions };
}
