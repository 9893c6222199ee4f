// What sending marks does whichever LMS it is, and what only one of them does. The rest is in the LMS contract.
import { expect, test } from 'vitest';
import { owner, requireStaff } from '../../src/course/access/authority.js';
import { previewMarks } from '../../src/course/assessment/gradebook/preview.js';
import { gradebookRecords } from '../../src/course/assessment/gradebook/record.js';
import { sendMarks } from '../../src/course/assessment/gradebook/send.js';
import { gradebookStatus } from '../../src/course/assessment/gradebook/status.js';
import { overrideMark } from '../../src/course/assessment/marks/overrides.js';
import { requestSync } from '../../src/course/lms/sync.js';
import { changeMember } from '../../src/course/people/roster.js';
import { deleteCourse } from '../../src/course/privacy/delete-course.js';
import { eraseStudent } from '../../src/course/privacy/erase-student.js';
import { exportStudent } from '../../src/course/privacy/export-student.js';
import { requestRetention } from '../../src/course/privacy/retention.js';
import { changeSet } from '../../src/course/team-sets/team-set.js';
import { FormteamsError } from '../../src/errors.js';
import { jobs } from '../../src/jobs/job.js';
import { columnPosts, marked, markerFor, scorePosts, startMarking } from '../contracts/lms-gradebook.js';
import { passMinutes } from '../contracts/lms-gradebook-faults.js';
import { startFakeCanvas } from '../fakes/canvas.js';
import { gradesClaim } from '../fakes/lms-platform.js';
import { startFakeMoodle } from '../fakes/moodle.js';
import { classOf } from './tool.js';

/** The `nth` write of the record from now on is lost, as when the process dies just before it. */
function loseWrite({ store }, nth) {
  let left = nth;
  for (const method of ['insert', 'replace']) {
    const write = store[method].bind(store);
    store[method] = async (collection, ...rest) => {
      if (collection === gradebookRecords.name && --left === 0) throw new FormteamsError('unavailable', 'Died.');
      return write(collection, ...rest);
    };
  }
  return () => left <= 0;
}

test.each([1, 2, 3, 4, 5])('with write %i of the record lost, a send ends whole and doubles nothing', async (nth) => {
  const { tool, context, count, start, status, scores } = await startMarking(startFakeMoodle);
  const wasLost = loseWrite(context, nth);
  await start().catch((error) => expect(error.message).toBe('Died.'));
  await passMinutes(tool, 1);
  expect((await status()).latest).toMatchObject({ finishedAt: expect.any(Number), sent: 8, problem: null });
  expect([wasLost(), scores(), count(columnPosts), count(scorePosts)]).toEqual([true, marked, 1, 8]);
});

test('a send whose job has gone does not hold up the next', async () => {
  const { context, setId, start, status, send } = await startMarking(startFakeMoodle);
  await start();
  for (const job of await jobs.find(context.store, {}))
    if (job.id.includes(`send-marks:${setId}`)) await jobs.delete(context.store, job.id);
  expect((await status()).latest).toMatchObject({ waiting: 8, problem: 'It was interrupted.' });
  expect(await send()).toMatchObject({ sent: 8 });
});

test("two large classes leave the queue's turns to a third course's sync", async () => {
  const teams = [0, 1].map((half) => Array.from({ length: 60 }, (_, i) => 60 * half + i));
  const { lms, tool, context, start } = await startMarking(startFakeMoodle, { students: classOf(120), teams });
  const there = lms.addCourse({ students: classOf(120) });
  const second = await markerFor(tool, lms, await tool.openCourse(lms, { course: there }), there, teams);
  await second.markTeams(50, 50);
  const small = lms.addCourse({ students: classOf(4) });
  const staff = await (await tool.openCourse(lms, { course: small })).staff();
  await start();
  await second.start();
  lms.requests.splice(0);
  const syncFirst = (_response, _request, proceed) => {
    tool.clock.time += 10;
    requestSync(context, staff, { notify: false }).then(() => {
      tool.clock.time += 10;
      proceed();
    });
  };
  lms.fail(scorePosts, syncFirst, 1);
  await tool.settle();
  const synced = lms.requests.findIndex((line) => line.includes(`CourseSection/${small.id}/`));
  const postsBefore = (end) => lms.requests.slice(0, end).filter((line) => scorePosts.test(line)).length;
  expect([synced > 0, postsBefore(Infinity)]).toEqual([true, 240]);
  expect(postsBefore(synced)).toBeLessThanOrEqual(150);
});

test('sent marks are exported, erased, purged and deleted, and an erased student is sent nothing more', async () => {
  const { lms, tool, context, course, setId, send, start, scores, markTeams, preview } =
    await startMarking(startFakeCanvas);
  await send();
  const id = lms.subjectOf(lms.students[0]);
  const exported = await exportStudent(context, await course.staff(), id);
  expect(exported.rounds[0].gradebook).toEqual({
    sentMark: 80,
    latestSend: { mark: 80, replaces: null, outcome: 'sent' },
  });

  await markTeams(70);
  await start();
  await eraseStudent(context, await course.staff(), id);
  await tool.settle();
  const record = () => gradebookRecords.get(context.store, setId);
  expect(scores().slice(0, 2)).toEqual([80, 70]);
  expect(
    JSON.stringify([await record(), await jobs.find(context.store, { scope: `${setId}:gradebook` })]),
  ).not.toContain(id);

  await tool.settle(200 * 24 * 3_600_000);
  await requestRetention(context);
  await tool.settle();
  expect([(await record()).sent, (await record()).send.items]).toEqual([{}, []]);
  expect((await preview()).column.state).toBe('existing');

  await deleteCourse(context, await requireStaff(context, owner, course.id));
  expect(await record()).toBeNull();
});

test("an assistant who is kept to a section sees and sends only that section's marks", async () => {
  const { lms, tool, context, course, setId, as, send, scores, markTeams } = await startMarking(startFakeCanvas);
  const principal = await tool.enter(lms, lms.course.enrol({ name: 'Tam Assist', role: 'ta' }));
  await tool.settle(3_600_000);
  await send();
  await markTeams(70, 70);
  lms.course.editGrade(lms.students[7], { locked: true });
  await send();
  const limitTo = (limits) => changeMember(context, course.id, principal.memberId, () => ({ limits }));
  await limitTo({ sections: ['Lab A'], hidesGrades: false });
  await expect(as(principal)).rejects.toMatchObject({ code: 'forbidden' });

  // The set becomes Lab A's, and its last student has moved to another section.
  await changeSet(context, setId, () => ({ sections: ['Lab A'] }));
  for (const student of lms.students.slice(0, 7))
    await changeMember(context, course.id, lms.subjectOf(student), () => ({ section: 'Lab A' }));
  const assistant = await as(principal);
  expect((await gradebookStatus(context, assistant)).latest).toMatchObject({ total: 7, failures: [] });
  lms.course.editGrade(lms.students[7], { locked: false });
  await markTeams(60, 60);
  const { rows, seen } = await previewMarks(context, assistant);
  await sendMarks(context, assistant, { seen });
  await tool.settle();
  expect([rows.length, scores()]).toEqual([7, [...Array(7).fill(60), 65.5]]);

  await limitTo({ sections: null, hidesGrades: true });
  await expect(as(principal)).rejects.toMatchObject({ code: 'forbidden' });
});

test('a gradebook at an address that is not registered is not called', async () => {
  const { lms, tool, preview } = await startMarking(startFakeMoodle);
  const lineitems = `${tool.url}/lineitems`;
  await tool.enter(lms, lms.teacher, { claims: { [gradesClaim]: { scope: lms.signer.gradeScopes, lineitems } } });
  await expect(preview()).rejects.toThrow('not a registered address');
});

test('an LMS whose user ids are addresses, which are stored as hashes, gets its own ids back', async () => {
  const prepare = (lms) => Object.assign(lms.students[0], { id: 'ada@example.edu' });
  const { lms, context, course, send } = await startMarking(startFakeMoodle, {
    prepare,
    env: { MOODLE_TOKEN: undefined },
  });
  const { id } = (await course.roster()).members.find(({ name }) => name === 'Student 1');
  await overrideMark(context, await course.onSet(), id, { mark: 55, reason: 'Worked alone' });
  expect(id).not.toContain('@');
  await send();
  expect(lms.course.gradebook()[0].scores['Student 1']).toBe(55);
});

test("without Moodle's web service, teachers may send and non-editing teachers may not", async () => {
  const { lms, tool, context, as, send } = await startMarking(startFakeMoodle, { env: { MOODLE_TOKEN: undefined } });
  const assistant = await as(await tool.enter(lms, lms.course.enrol({ name: 'Tam Assist', role: 'ta' })));
  await expect(previewMarks(context, assistant)).rejects.toThrow('only an instructor can send');
  expect(await send()).toMatchObject({ sent: 8 });
});

test('Moodle keeps a grade that is typed between Send and its turn, and feedback that has no grade yet', async () => {
  const { lms, tool, start, send, status, states, scores } = await startMarking(startFakeMoodle);
  await send({ columnOnly: true });
  lms.course.editGrade(lms.students[1], { feedback: 'See me' });
  expect((await states())[1]).toBe('edited');
  await start();
  lms.course.editGrade(lms.students[0], { score: 33, at: tool.clock.time + 1000 });
  await tool.settle();
  expect((await status()).latest).toMatchObject({ total: 7, sent: 6, failures: [{ students: ['Student 1'] }] });
  expect(scores().slice(0, 3)).toEqual([33, undefined, 80]);
});

test.each([
  [
    '<p>Good R&amp;D, 3 &lt; 4</p>\r\n<p dir="ltr"><strong>See</strong>&nbsp;me<br>soon</p>',
    'Good R&D, 3 < 4\nSee me\nsoon',
  ],
  [
    '<ul>\n<li>Read <a href="https://example.edu/?a=1&amp;b=2">this</a></li>\n<li>Redo</li>\n</ul>',
    '- Read this (https://example.edu/?a=1&b=2)\n- Redo',
  ],
  ['a < b, and use <em> less', 'a < b, and use <em> less'],
])('feedback %j goes back to Moodle as words that a student can read', async (feedback, plain) => {
  const { lms, send, preview, markOne } = await startMarking(startFakeMoodle);
  await send();
  lms.course.editGrade(lms.students[0], { feedback });
  await markOne(0, 81);
  expect((await preview()).rows[0]).toMatchObject({ state: 'changed', hasFeedback: true });
  await send();
  expect(lms.course.columns[0].grades.get(lms.students[0].id)).toMatchObject({ score: 81, feedback: plain });
});

test.each([
  ['a concluded course', ({ course }) => Object.assign(course, { concluded: true }), 'Reopen it'],
  ['an unpublished assignment', ({ course }) => Object.assign(course.columns[0], { unpublished: true }), 'Publish it'],
])('Canvas takes nothing for %s, and is asked once', async (_, close, fix) => {
  const { lms, tool, count, start, send, status } = await startMarking(startFakeCanvas);
  await send({ columnOnly: true });
  await start();
  close(lms);
  await tool.settle();
  expect((await status()).latest).toMatchObject({ sent: 0, failures: [], problem: expect.stringContaining(fix) });
  expect(count(scorePosts)).toBe(1);
});

test('namesakes are told apart in the preview and in the report', async () => {
  const prepare = (lms) => Object.assign(lms.students[1], { name: 'Student 1' });
  const { lms, preview, send } = await startMarking(startFakeMoodle, { prepare });
  const [first, second] = (await preview()).rows.map(({ name }) => name);
  expect(first).not.toBe(second);
  await send({ columnOnly: true });
  lms.course.editGrade(lms.students[1], { locked: true, at: null });
  expect((await send()).failures).toMatchObject([{ students: [second] }]);
});
