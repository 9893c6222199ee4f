import { expect, test } from 'vitest';
import { boards, rearranged } from '../../src/course/forming/drafts.js';
import { decideGroups, reviewGroups } from '../../src/course/lms/groups/review.js';
import { syncCourse } from '../../src/course/lms/sync.js';
import { publishing } from '../../src/course/publishing/publish.js';
import { ensureLatestSet, startNextSet } from '../../src/course/team-sets/latest.js';
import { changeSet, getSet } from '../../src/course/team-sets/team-set.js';
import { teamName } from '../../src/formation/topics/topic.js';
import { hostileTopics } from '../formation/answers.js';
import { startCourse } from '../lms/tool.js';

export const changesIn = (requests) =>
  requests.filter((line) => /core_group_(create|update|add|delete)|^(POST|PUT|DELETE) \/api\/v1/.test(line));

export async function startPublishing(startFake, options) {
  const { lms, tool, context, open } = await startCourse(startFake, options);
  return { lms, tool, context, ...publisherFor(tool, lms, await open(), lms.course) };
}

/** `course` is ours, and `there` the LMS's. */
export function publisherFor(tool, lms, course, there) {
  const { context } = tool;
  const teamsOf = (lists, names) =>
    lists.map((list, i) => ({
      number: i + 1,
      name: names[i] ?? `Team ${i + 1}`,
      section: null,
      members: list.map((place) => lms.subjectOf(there.students[place])),
    }));

  /** Teams are lists of places in `lms.students`. Gives how the writing of the groups ended. */
  async function publish(lists, { names = [], nextRound = false } = {}) {
    const { id } = await (nextRound
      ? startNextSet(context, await course.staff())
      : ensureLatestSet(context, course.id));
    const teams = teamsOf(lists, names);
    await draft(lists, names);
    const { revision } = await boards.get(context.store, id);
    await changeSet(context, id, (round) => ({
      name: 'R&D',
      ...publishing(context, round, { revision, teams }, null),
    }));
    await tool.settle();
    return (await getSet(context, id)).publication.groups;
  }

  /** Puts teams on the latest set's board. */
  async function draft(lists, names = []) {
    const { id: setId } = await ensureLatestSet(context, course.id);
    await boards.update(context.store, setId, (board) =>
      rearranged(setId, board, { draftId: 'none', teams: teamsOf(lists, names), locked: [] }),
    );
  }
  const review = async () => reviewGroups(context, await course.onSet());
  async function decide(decision, seen = undefined) {
    const done = await decideGroups(context, await course.onSet(), {
      decision,
      seen: seen ?? (await review()).seen,
      notify: false,
    });
    await tool.settle();
    return done;
  }

  const placeOf = (id) => there.students.findIndex((student) => student.id === id);
  const groups = () => there.groups.map(({ members }) => members.map(placeOf).sort((a, b) => a - b));
  return { course, publish, draft, review, decide, groups };
}

export const halves = [
  [0, 1, 2, 3],
  [4, 5, 6, 7],
];

export function groupsContract(startFake, { groupCalls, denyGroups, groupPermission, withoutCredential }) {
  test('publishing makes one set with a group for each team, and publishing again changes nothing', async () => {
    const { lms, publish, groups } = await startPublishing(startFake);
    expect(await publish(halves)).toEqual({ state: 'written' });
    expect(groups()).toEqual(halves);
    expect(lms.course.sets).toMatchObject([{ name: expect.stringContaining('R&D') }]);
    expect(lms.course.groups).toMatchObject(
      [1, 2].map((n) => ({ name: expect.stringContaining(`Team ${n}`), setId: lms.course.sets[0].id })),
    );

    expect(changesIn(lms.requests.splice(0))).not.toEqual([]);
    expect(await publish(halves)).toEqual({ state: 'written' });
    expect(changesIn(lms.requests)).toEqual([]);
  });

  test('groups are named for topics, whatever those hold, and follow a change of topic', async () => {
    const { lms, publish, groups } = await startPublishing(startFake);
    const pairs = [0, 2, 4, 6].map((first) => [first, first + 1]);
    const named = (topics) => ({ names: topics.map((topic, i) => teamName(i + 1, topic)) });
    const [markup, , , script, long] = hostileTopics;
    expect(await publish(pairs, named([markup, script, long, long]))).toEqual({ state: 'written' });
    const names = () => lms.course.groups.map(({ name }) => name);
    const ids = lms.course.groups.map(({ id }) => id);
    expect(names()).toEqual(
      ['R&D: C#/C++?', `Team 2: ${script}`, `Team 3: ${long}`, `Team 4: ${long}`].map((part) =>
        expect.stringContaining(part),
      ),
    );
    expect(await publish(pairs, named([script, markup, long, 'Rover']))).toEqual({ state: 'written' });
    expect([names()[0], names()[3]]).toEqual(
      [`Team 1: ${script}`, 'Team 4: Rover'].map((part) => expect.stringContaining(part)),
    );
    expect([groups(), lms.course.groups.map(({ id }) => id)]).toEqual([pairs, ids]);
  });

  test('republishing moves and renames, deletes no group, and keeps a tutor whom the teacher added', async () => {
    const { lms, publish, groups } = await startPublishing(startFake);
    await publish([
      [0, 1, 2],
      [3, 4, 5],
      [6, 7],
    ]);
    const [first, second, third] = lms.course.groups;
    first.members.push(lms.teacher.id);
    lms.course.sets[0].name = 'Renamed by the teacher';
    expect(
      await publish(
        [
          [0, 1, 3],
          [2, 4, 5],
        ],
        { names: ['<b>Otters</b> & Co'] },
      ),
    ).toEqual({ state: 'written' });
    expect(groups()).toEqual([
      [-1, 0, 1, 3],
      [2, 4, 5],
      [6, 7],
    ]);
    expect(lms.course.groups.map(({ id }) => id)).toEqual([first.id, second.id, third.id]);
    expect(first.name).toMatch(/Otters.*& Co/);
    expect(lms.course.sets).toHaveLength(1);
  });

  test("the teacher's groups and an earlier round's are left alone, even with the same names", async () => {
    const { lms, publish } = await startPublishing(startFake);
    lms.course.addGroup('R&D', 'R&D: Team 1', lms.students.slice(0, 2));
    lms.course.addGroup('R&D (formteams)', 'Team 1', lms.students.slice(2, 4));
    await publish(halves);
    const before = structuredClone(lms.course.groups);
    expect(before.map(({ members }) => members.length)).toEqual([2, 2, 4, 4]);
    expect(
      await publish(
        [
          [0, 7],
          [1, 2, 3, 4, 5, 6],
        ],
        { nextRound: true },
      ),
    ).toEqual({ state: 'written' });
    expect(lms.course.groups.slice(0, 4)).toEqual(before);
    expect(new Set(lms.course.groups.map(({ setId }) => setId)).size).toBe(4);
  });

  test('our groups do not come back as sections or attributes', async () => {
    const { lms, context, course, publish } = await startPublishing(startFake);
    await publish(halves);
    await syncCourse(context, course.id);
    const { section, attributes } = await course.member(lms.students[0]);
    expect({ section, attributes }).toEqual({ section: null, attributes: {} });
  });

  test.each(groupCalls)('an outage at %s is picked up with nothing doubled', async (call) => {
    const { lms, publish, groups } = await startPublishing(startFake);
    lms.fail(call, (response) => response.status(503).end(), 1);
    expect(await publish(halves)).toEqual({ state: 'written' });
    expect(groups()).toEqual(halves);
    expect(lms.course.groups.map(({ setId }) => setId)).toEqual([lms.course.sets[0].id, lms.course.sets[0].id]);
    expect(lms.course.sets).toHaveLength(1);
  });

  test('a student who left since the last sync costs nobody else their place', async () => {
    const { lms, publish, groups } = await startPublishing(startFake);
    lms.course.unenrol(lms.students[1]);
    expect(await publish(halves)).toMatchObject({
      state: 'failed',
      reason: expect.stringContaining('would not take 1'),
    });
    expect(groups()).toEqual([[0, 2, 3], halves[1]]);
  });

  test('a missing permission is named', async () => {
    const { lms, publish } = await startPublishing(startFake);
    denyGroups(lms);
    expect(await publish(halves)).toMatchObject({ state: 'failed', reason: expect.stringContaining(groupPermission) });
  });

  test('with no credential, the groups are skipped', async () => {
    const { publish, groups } = await startPublishing(startFake, withoutCredential);
    expect(await publish(halves)).toEqual({ state: 'skipped' });
    expect(groups()).toEqual([]);
  });
}
