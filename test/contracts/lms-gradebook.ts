import { expect, test } from 'vitest';
import { owner, requireAnyStaff } from '../../src/course/access/authority.js';
import { previewMarks } from '../../src/course/assessment/gradebook/preview.js';
import { sendMarks } from '../../src/course/assessment/gradebook/send.js';
import { gradebookStatus } from '../../src/course/assessment/gradebook/status.js';
import { overrideMark } from '../../src/course/assessment/marks/overrides.js';
import { saveScores } from '../../src/course/assessment/marks/scores.js';
import { changeCourse } from '../../src/course/courses/course.js';
import { startAfresh } from '../../src/course/lms/carry-over.js';
import { syncCourse } from '../../src/course/lms/sync.js';
import { requireSet } from '../../src/course/team-sets/set-staff.js';
import { getSet } from '../../src/course/team-sets/team-set.js';
import { gradeScope } from '../fakes/lms-platform.js';
import { classOf, startCourse } from '../lms/tool.js';
import { halves, publisherFor } from './lms-groups.js';

export const scorePosts = /^POST .*\/scores/;
export const columnPosts = /^POST .*\/line_?items(\?|$)/;

/** Publishes teams in `course`, which is ours for the LMS's `there`, and gives the steps of marking them. */
export async function markerFor(tool, lms, course, there, teams = halves) {
  const { context } = tool;
  await changeCourse(context, course.id, () => ({ writeGroups: false }));
  await publisherFor(tool, lms, course, there).publish(teams);
  const { setId } = await course.onSet();
  const as = async (principal) => requireSet(context, await requireAnyStaff(context, principal, course.id), setId);
  const staff = () => as(course.principal);
  const preview = async () => previewMarks(context, await staff());
  const status = async () => gradebookStatus(context, await staff());
  const start = async (request = {}) =>
    sendMarks(context, await staff(), { ...request, seen: request.seen ?? (await preview()).seen });
  return {
    course,
    setId,
    as,
    preview,
    status,
    start,
    /** Gives the report. */
    async send(request) {
      await start(request);
      await tool.settle();
      return (await status()).latest;
    },
    async markTeams(...scores) {
      const { teams: published } = (await getSet(context, setId)).publication;
      const changes = scores.map((score, i) => ({ team: published[i].key, criterion: 'mark', score }));
      await saveScores(context, await staff(), changes);
    },
    markOne: async (place, mark) =>
      overrideMark(context, await staff(), lms.subjectOf(there.students[place]), { mark, reason: 'Appeal' }),
    /** These two are in the order of the students. */
    async states() {
      const { rows } = await preview();
      return there.students.map((one) => rows.find(({ memberId }) => memberId === lms.subjectOf(one))?.state);
    },
    scores: () => there.students.map(({ name }) => there.gradebook()[0]?.scores[name]),
  };
}

/** A class of eight in two teams, which are marked 80 and 65.5. */
export async function startMarking(startFake, { teams, prepare, ...options } = {}) {
  const { lms, tool, context, open } = await startCourse(startFake, options);
  prepare?.(lms);
  const marker = await markerFor(tool, lms, await open(), lms.course, teams);
  await marker.markTeams(80, 65.5);
  const count = (pattern) => lms.requests.filter((line) => pattern.test(line)).length;
  return { lms, tool, context, count, ...marker };
}

export const marked = [80, 80, 80, 80, 65.5, 65.5, 65.5, 65.5];
const all = (state) => Array(8).fill(state);

export function gradebookContract(startFake) {
  test('a preview writes nothing, sending fills one column, and a second send sends only what changed', async () => {
    const { lms, count, preview, states, send, status, scores, markOne } = await startMarking(startFake);
    expect(await preview()).toMatchObject({
      column: { state: 'new', maximum: 100 },
      rows: marked.map((mark) => ({ mark })),
    });
    expect([await states(), lms.course.columns, count(scorePosts)]).toEqual([all('new'), [], 0]);

    const { label } = (await preview()).column;
    expect(await send()).toMatchObject({ label, total: 8, sent: 8, failures: [], problem: null });
    expect([lms.course.gradebook(), scores()]).toMatchObject([[{ label }], marked]);
    expect(await states()).toEqual(all('unchanged'));
    await expect(send()).rejects.toThrow('There is no mark to send');

    await markOne(2, 0);
    expect((await status()).unsent).toBe(1);
    expect(await states()).toEqual(all('unchanged').with(2, 'changed'));
    expect(await send()).toMatchObject({ total: 1, sent: 1 });
    expect([scores(), count(scorePosts), count(columnPosts)]).toEqual([marked.with(2, 0), 9, 1]);
    expect([(await status()).unsent, await states()]).toEqual([0, all('unchanged')]);
  });

  test('someone unmarked or not in the LMS is sent nothing, and a mark that is taken away stays in view', async () => {
    const { lms, count, preview, states, send, status, scores, markTeams } = await startMarking(startFake);
    await markTeams(80, null);
    lms.course.unenrol(lms.students[0]);
    expect(await states()).toEqual(['absent', 'new', 'new', 'new', ...Array(4).fill('unmarked')]);
    expect(await send()).toMatchObject({ total: 3, sent: 3, leftOut: [{ students: ['Student 1'] }] });
    expect((await status()).unsent).toBe(0);
    expect([count(scorePosts), lms.course.columns[0].grades.size]).toEqual([3, 3]);

    await markTeams(null, 50);
    expect((await preview()).rows[1]).toMatchObject({ state: 'unmarked', mark: null, inLms: 80 });
    await send();
    expect(scores()).toEqual([undefined, 80, 80, 80, 50, 50, 50, 50]);
  });

  test('what is sent is what was previewed: a change before Send refuses, and one after it waits', async () => {
    const { lms, tool, preview, start, scores, markOne } = await startMarking(startFake);
    const { seen } = await preview();
    await markOne(0, 81);
    await expect(start({ seen })).rejects.toMatchObject({ code: 'conflict' });
    await tool.settle();
    expect(lms.course.columns).toEqual([]);

    await start();
    await markOne(0, 99);
    await tool.settle();
    expect(scores()).toEqual(marked.with(0, 81));

    const second = await preview();
    lms.course.editGrade(lms.students[0], { score: 70 });
    await expect(start({ seen: second.seen })).rejects.toMatchObject({ code: 'conflict' });
  });

  test('a double click, and the same request much later, send once', async () => {
    const { tool, count, preview, start, scores } = await startMarking(startFake);
    const { seen } = await preview();
    await Promise.allSettled([start({ seen }), start({ seen }), start({ seen })]);
    await start({ seen });
    await expect(preview()).rejects.toThrow('Marks are being sent');
    await tool.settle();
    await start({ seen });
    await tool.settle();
    expect([scores(), count(scorePosts), count(columnPosts)]).toEqual([marked, 8, 1]);
  });

  test("a teacher's grade stays until it is ticked, and their feedback stays even then", async () => {
    const { lms, tool, states, send, scores, markTeams } = await startMarking(startFake);
    await send();
    const [first, second, third] = lms.students;
    lms.course.editGrade(first, { score: 90, feedback: 'Led the team', at: tool.clock.time + 3_600_000 });
    lms.course.editGrade(second, { score: null });
    lms.course.editGrade(third, { feedback: 'Good report' });
    await markTeams(82);
    expect((await states()).slice(0, 5)).toEqual(['edited', 'edited', 'changed', 'changed', 'unchanged']);
    await expect(send({ replace: [lms.subjectOf(third)] })).rejects.toMatchObject({ code: 'bad-input' });
    expect(await send()).toMatchObject({ total: 2, sent: 2, leftOut: [{ students: [first.name, second.name] }] });
    expect(scores().slice(0, 4)).toEqual([90, undefined, 82, 82]);

    expect(await send({ replace: [lms.subjectOf(first)] })).toMatchObject({ total: 1, sent: 1 });
    expect(scores().slice(0, 4)).toEqual([82, undefined, 82, 82]);
    const grades = [first, third].map(({ id }) => lms.course.columns[0].grades.get(id));
    expect(grades.map(({ feedback }) => feedback)).toEqual(['Led the team', 'Good report']);
    // Canvas would show a comment twice, and count a submission as late.
    expect(grades.flatMap(({ comments = [], submissions = 0 }) => [comments.length, submissions])).toEqual([
      0, 0, 0, 0,
    ]);
  });

  test('a renamed, rescaled or duplicated column stays the one, and a deleted one is made again after a preview', async () => {
    const { lms, preview, states, send, scores, markOne } = await startMarking(startFake);
    expect(await send({ columnOnly: true })).toMatchObject({ total: 0, problem: null });
    const [column] = lms.course.columns;
    expect(column.grades.size).toBe(0);
    await expect(send({ columnOnly: true })).rejects.toThrow('The column is there already');
    Object.assign(column, { label: 'Coursework 2', max: 20 });
    const duplicate = { ...column, id: 1, grades: new Map() };
    const others = Array.from({ length: 60 }, (_, i) => ({ id: 900 + i, label: 'Quiz', max: 1, grades: new Map() }));
    lms.course.columns = [duplicate, ...others, column];
    expect((await preview()).column).toEqual({ label: 'Coursework 2', maximum: 20, state: 'existing' });
    expect(await send()).toMatchObject({ sent: 8 });
    expect([column.grades.get(lms.students[7].id).score, duplicate.grades.size]).toEqual([13.1, 0]);
    expect(await states()).toEqual(all('unchanged'));

    await markOne(0, 81);
    lms.course.columns = [];
    expect([(await preview()).column.state, await states()]).toEqual(['deleted', all('new')]);
    await send();
    expect([lms.course.columns.length, scores()]).toEqual([1, marked.with(0, 81)]);
  });

  test('a copied course fills the column that came with it, and leaves the original alone', async () => {
    const { lms, tool, send, scores } = await startMarking(startFake);
    await send();
    const there = lms.copyCourse(lms.course, classOf(8));
    const copy = await markerFor(tool, lms, await tool.openCourse(lms, { course: there }), there);
    await copy.markTeams(40, 40);
    expect([(await copy.preview()).column.state, await copy.states()]).toEqual(['existing', all('new')]);
    await copy.send();
    expect([there.columns.length, copy.scores(), scores()]).toEqual([1, Array(8).fill(40), marked]);
  });

  test("after a reset the column is the new class's, and the old team set can no longer send", async () => {
    const { lms, tool, context, course, send, preview } = await startMarking(startFake);
    await send();
    lms.course.unenrol(...lms.students);
    lms.course.students = classOf(8).map(({ name }) => lms.course.enrol({ name: `New ${name}` }));
    await expect(syncCourse(context, course.id)).rejects.toThrow('Start afresh');
    await startAfresh(context, await course.staff(), { notify: false });
    await tool.settle();
    const next = await markerFor(tool, lms, course, lms.course);
    await next.markTeams(40, 40);
    await next.send();
    expect([lms.course.columns.length, next.scores()]).toEqual([1, Array(8).fill(40)]);
    await expect(preview()).rejects.toThrow("an earlier class's");
  });

  test.each([
    ['no grade service', []],
    ['no right to make columns', ['lineitem.readonly', 'result.readonly', 'score'].map(gradeScope)],
  ])('a tool with %s is told what its admin must do, and sends once that is done', async (_, granted) => {
    let full;
    const { lms, tool, status, preview, send } = await startMarking(startFake, {
      prepare({ signer }) {
        [full, signer.gradeScopes] = [signer.gradeScopes, granted];
      },
    });
    const fix = /admin can .*(column management|create and view assignment data).*open formteams from the course again/;
    expect((await status()).obstacle).toMatch(fix);
    await expect(preview()).rejects.toThrow(fix);
    lms.signer.gradeScopes = full;
    await tool.enter(lms, lms.teacher);
    expect([(await status()).obstacle, await send()]).toMatchObject([null, { sent: 8 }]);
  });

  test('a course that was linked before marks could be sent needs one launch', async () => {
    const { lms, tool, context, course, status, send } = await startMarking(startFake);
    await changeCourse(context, course.id, ({ lms: link }) => ({ lms: { ...link, lineItemsUrl: undefined } }));
    expect((await status()).obstacle).toMatch(/not yet said.*Open formteams from the course again/);
    await tool.enter(lms, lms.teacher);
    expect(await send()).toMatchObject({ sent: 8 });
  });

  test('only those whom the LMS lets edit grades may send, and the owner of the server', async () => {
    const { lms, tool, context, as, preview } = await startMarking(startFake);
    const { seen } = await preview();
    for (const role of ['teacher', 'ta']) {
      const person = lms.course.enrol({ name: `Reading ${role}`, role, readOnly: true });
      const reader = await as(await tool.enter(lms, person));
      await expect(previewMarks(context, reader)).rejects.toThrow("does not let you edit this course's grades");
      await expect(sendMarks(context, reader, { seen })).rejects.toMatchObject({ code: 'forbidden' });
    }
    await tool.settle();
    expect(lms.course.columns).toEqual([]);
    const colleague = await tool.enter(lms, lms.course.enrol({ name: 'Cal League', role: 'teacher' }));
    for (const principal of [colleague, owner])
      expect((await previewMarks(context, await as(principal))).seen).toBe(seen);
  });
}
