import { z } from 'zod';
import { groupBy } from '../../src/collections.js';
import { hasCode, messageOf } from '../../src/errors.js';
import type { CourseApi, LmsRole } from '../../src/ports/lms.js';
import { type Call, grant, id } from './client.js';
import { isOurs, listGroupings, listGroups, membersOf } from './groups.js';

const user = z.object({
  id,
  idnumber: z.string().optional(),
  roles: z.array(z.object({ shortname: z.string() })).optional(),
  customfields: z.array(z.object({ shortname: z.string(), value: z.string().nullable() })).optional(),
});

type User = z.infer<typeof user>;

export function enrolledUsers(call: Call, courseid: string): Promise<User[]> {
  const options = [
    { name: 'onlyactive', value: 1 },
    { name: 'userfields', value: 'id,idnumber,roles,customfields' },
  ];
  return call('core_enrol_get_enrolled_users', { courseid, options }, z.array(user));
}

/** A role of the site's own making says nothing for certain. */
export function roleOf({ roles = [] }: User): LmsRole | null {
  const names = roles.map(({ shortname }) => shortname);
  if (names.includes('teacher')) return 'assistant';
  if (names.includes('student')) return 'student';
  return names.length === 0 ? 'observer' : null;
}

interface Membership {
  userId: string;
  group: string;
  groupings: string[];
}

async function memberships(call: Call, courseId: string): Promise<Membership[]> {
  const groups = (await listGroups(call, courseId)).filter((group) => !isOurs(group));
  if (groups.length === 0) return [];
  const groupingids = (await listGroupings(call, courseId)).filter((set) => !isOurs(set)).map((set) => set.id);
  const reply = z.array(z.object({ name: z.string(), groups: z.array(z.object({ id })).default([]) }));
  const groupings =
    groupingids.length === 0 ? [] : await call('core_group_get_groupings', { groupingids, returngroups: 1 }, reply);
  const members = await membersOf(call, groups);
  return groups.flatMap((group) => {
    const sets = groupings.filter((set) => set.groups.some((inner) => inner.id === group.id)).map(({ name }) => name);
    return (members.get(group.id) ?? []).map((userId) => ({ userId, group: group.name, groupings: sets }));
  });
}

const namesOf = (held: Membership[]): string =>
  held
    .map(({ group }) => group)
    .sort()
    .join(', ');

function genderWarnings(field: string, values: (string | null)[]): string[] {
  const given = values.filter((value) => value !== null);
  if (values.length > 0 && given.length === 0) {
    const fix = `Check its short name, or else it is not public. ${grant('moodle/user:viewalldetails')}`;
    return [`Moodle gave nobody's profile field "${field}". ${fix}`];
  }
  if (values.length < 10 || given.length < values.length) return [];
  const commonest = Math.max(...[...groupBy(given, (value) => value).values()].map((same) => same.length));
  if (commonest < 0.9 * values.length) return [];
  return [
    `Nearly everyone has the same value in the profile field "${field}". Moodle reports a field's default for those who never chose, so make the default "Prefer not to say".`,
  ];
}

/** Moodle has no sections, so a student's groups serve as theirs. */
export async function readPeople(
  call: Call,
  courseId: string,
  genderField: string | null,
): ReturnType<CourseApi['people']> {
  const users = await enrolledUsers(call, courseId);
  const warnings: string[] = [];
  const all = await memberships(call, courseId).catch((error: unknown) => {
    if (!hasCode(error, 'refused')) throw error;
    warnings.push(`Groups could not be read. ${messageOf(error)}`);
    return [];
  });
  const byUser = groupBy(all, ({ userId }) => userId);
  const showsRoles = users.some(({ roles }) => roles?.length);
  const people = users.map((person) => {
    const held = byUser.get(person.id) ?? [];
    const sets = [...new Set(held.flatMap(({ groupings }) => groupings))];
    return {
      restId: person.id,
      sisId: person.idnumber || null,
      role: showsRoles ? roleOf(person) : null,
      section: namesOf(held) || null,
      gender: person.customfields?.find(({ shortname }) => shortname === genderField)?.value || null,
      groups: Object.fromEntries(sets.map((set) => [set, namesOf(held.filter((one) => one.groupings.includes(set)))])),
    };
  });
  const genders = people.filter(({ role }) => role === 'student').map(({ gender }) => gender);
  return { people, warnings: [...warnings, ...(genderField ? genderWarnings(genderField, genders) : [])] };
}
