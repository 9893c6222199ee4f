import { z } from 'zod';
import { chunks } from '../../src/collections.js';
import { freeName } from '../../src/course/lms/group-names.js';
import { unescapedHtml } from '../../src/course/lms/replies.js';
import type { GroupSet, LmsGroup } from '../../src/ports/lms.js';
import { type Call, errorCodeOf, id } from './client.js';

const named = z.object({ id, name: z.string().transform(unescapedHtml), idnumber: z.string().nullish() });
type Named = z.infer<typeof named>;

const created = z.tuple([named]);
const nothing = z.null();

/** The ID number of a group or grouping marks it as ours, whatever a teacher renames it to. */
const marker = 'formteams-';

export const isOurs = ({ idnumber }: Named): boolean => idnumber?.startsWith(marker) ?? false;

export const listGroups = (call: Call, courseid: string): Promise<Named[]> =>
  call('core_group_get_course_groups', { courseid }, z.array(named));

export const listGroupings = (call: Call, courseid: string): Promise<Named[]> =>
  call('core_group_get_course_groupings', { courseid }, z.array(named));

export async function membersOf(call: Call, groups: Named[]): Promise<Map<string, string[]>> {
  const reply = z.array(z.object({ groupid: id, userids: z.array(id) }));
  const members = new Map<string, string[]>();
  // PHP drops form fields past its limit, which can be as low as 1,000.
  for (const batch of chunks(groups, 200)) {
    const found = await call('core_group_get_group_members', { groupids: batch.map((group) => group.id) }, reply);
    for (const { groupid, userids } of found) members.set(groupid, userids);
  }
  return members;
}

/** Moodle refuses a name that holds anything like an HTML tag. */
const plain = (name: string): string => name.replaceAll('<', '‹').replaceAll('>', '›');

const namesOf = (all: Named[]): string[] => all.map(({ name }) => name);

async function ensureGrouping(call: Call, courseid: string, idnumber: string, title: string): Promise<string> {
  const existing = await listGroupings(call, courseid);
  const ours = existing.find((grouping) => grouping.idnumber === idnumber);
  if (ours) return ours.id;
  const groupings = [{ courseid, idnumber, name: freeName(plain(title), namesOf(existing)), description: '' }];
  return (await call('core_group_create_groupings', { groupings }, created))[0].id;
}

const pairs = (group: LmsGroup, userIds: string[]): { groupid: string; userid: string }[] =>
  userIds.map((userid) => ({ groupid: group.id, userid }));

/** One user who is no longer enrolled makes Moodle discard the whole call, so a refused call is repeated one by one. */
async function addMembers(call: Call, group: LmsGroup, userIds: string[]): Promise<string[]> {
  try {
    await call('core_group_add_group_members', { members: pairs(group, userIds) }, nothing);
    return [];
  } catch (error) {
    if (!['invalidparameter', 'invalidrecord', 'invaliduser'].includes(errorCodeOf(error) ?? '')) throw error;
    if (userIds.length === 1) return userIds;
    const refused = [];
    for (const userId of userIds) refused.push(...(await addMembers(call, group, [userId])));
    return refused;
  }
}

export async function openGrouping(call: Call, courseid: string, tag: string, title: string): Promise<GroupSet> {
  const groupingid = await ensureGrouping(call, courseid, `${marker}${tag}`, title);
  const prefix = `${marker}${tag}-`;
  const all = new Map((await listGroups(call, courseid)).map((group) => [group.id, group]));
  const ours = [...all.values()].filter(({ idnumber }) => idnumber?.startsWith(prefix));
  const members = await membersOf(call, ours);
  const groups = ours.map((group) => ({
    id: group.id,
    number: Number(group.idnumber?.slice(prefix.length)),
    members: members.get(group.id) ?? [],
  }));

  const assign = (groupIds: string[]): Promise<null> =>
    call('core_group_assign_grouping', { assignments: groupIds.map((groupid) => ({ groupingid, groupid })) }, nothing);
  // An earlier try may have stopped between making a group and filing it. Filing one twice is harmless.
  for (const batch of chunks(ours, 200)) await assign(batch.map((group) => group.id));

  return {
    groups,
    async ensure(team) {
      const known = groups.find(({ number }) => number === team.number);
      const idnumber = `${prefix}${team.number}`;
      // Group names are unique in the course, not in the grouping.
      const others = [...all.values()].filter((group) => group.id !== known?.id);
      const name = freeName(plain(`${title.slice(0, 100)}: ${team.name}`), namesOf(others));
      if (known) {
        if (all.get(known.id)?.name !== name)
          await call('core_group_update_groups', { groups: [{ id: known.id, name, idnumber }] }, nothing);
        all.set(known.id, { id: known.id, name });
        return known;
      }
      const wanted = { courseid, name, idnumber, description: '' };
      const [made] = await call('core_group_create_groups', { groups: [wanted] }, created);
      all.set(made.id, made);
      await assign([made.id]);
      return { id: made.id, number: team.number, members: [] };
    },
    async delete(group) {
      await call('core_group_delete_groups', { groupids: [group.id] }, nothing);
      all.delete(group.id);
    },
    addMembers: (group, userIds) => addMembers(call, group, userIds),
    async removeMembers(group, userIds) {
      await call('core_group_delete_group_members', { members: pairs(group, userIds) }, nothing);
    },
  };
}
