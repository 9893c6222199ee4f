import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { addEntry, entriesOf } from '../../adapters/web/conversation.js';
import { openStore } from '../../src/app/store.js';
import { botHandlers, compose, receive } from '../../src/bot/bot.js';
import { auditTrail } from '../../src/course/courses/audit.js';
import { editBoard, viewBoard } from '../../src/course/forming/board.js';
import { requestTask } from '../../src/course/forming/tasks.js';
import { sendNote } from '../../src/course/inbox/send.js';
import { getRoster } from '../../src/course/people/roster.js';
import { deleteCourse } from '../../src/course/privacy/delete-course.js';
import { eraseStudent } from '../../src/course/privacy/erase-student.js';
import { exportStudent } from '../../src/course/privacy/export-student.js';
import { myTeams } from '../../src/course/publishing/my-team.js';
import { publish } from '../../src/course/publishing/publish.js';
import { keepApart } from '../../src/course/team-sets/change-rules.js';
import { openLatestSet } from '../../src/course/team-sets/latest.js';
import { sweep } from '../../src/course/work.js';
import { startWebDriver } from '../fakes/web-driver.js';
import { scratchFolder } from '../support/cli.js';
import { createCore } from '../support/core.js';
import { nominationsOf } from '../support/teammates.js';
import { day, student } from './class.js';

const zelda = {
  id: 'z-4711',
  name: 'Zelda Quist',
  email: 'zq@example.edu',
  grade: 3.06251,
  gender: null,
  attributes: { language: 'Faroese' },
};

/** A published round in which Zelda and Student 1 chose each other in the web chat. */
async function publishedClass() {
  const core = createCore({ handlers: botHandlers, compose });
  const { context, settle } = core;
  const course = await core.addCourse([zelda, ...[1, 2, 3, 4, 5].map(student)]);
  const web = await startWebDriver(core, (inbound) => receive(context, inbound));
  const staffDoes = async (useCase, ...args) => useCase(context, await course.staff(), ...args).finally(settle);
  const round = await staffDoes(openLatestSet, { settings: { size: 3 } });
  for (const [who, lines] of [
    [zelda, ['s1@example.edu', 'yes', 'non-binary']],
    [student(1), ['Zelda Quist', 'yes']],
  ]) {
    const person = await web.addPerson({ ...who, courseId: course.id, memberId: who.id });
    for (const line of lines) await person.say(line).then(() => settle());
  }
  await staffDoes(keepApart, [zelda.id, 's5']);
  await staffDoes(requestTask, { kind: 'form', notify: false });
  await staffDoes(editBoard, { kind: 'lock', team: 1, locked: true }, null);
  await staffDoes(publish, { revision: null, notify: false });
  await sendNote(context, await course.student(zelda.id), 'Nobody comes to meetings.', 'event');
  await web.stop();

  /** The collections in which any of these words stand. */
  async function holding(...words) {
    const found = [];
    for (const name of await context.store.collections()) {
      const bodies = (await context.store.find(name, {})).map(({ body }) => body).join();
      if (words.some((word) => bodies.includes(word))) found.push(name);
    }
    return found;
  }
  const afterDays = (days) =>
    settle(days * day)
      .then(() => sweep(context))
      .then(() => settle());
  return { context, course, round, staffDoes, holding, afterDays };
}

it("a student's export has their own data, and not who chose them", async () => {
  const { staffDoes } = await publishedClass();
  const exported = await staffDoes(exportStudent, zelda.id);
  expect(exported).toMatchObject({
    member: { grades: { file: 3.06251 } },
    profile: { gender: 'nonbinary' },
    rounds: [
      {
        nominations: ['Student 1'],
        team: expect.stringMatching(/^Team/),
        concerns: [{ text: 'Nobody comes to meetings.' }],
      },
    ],
  });
  expect(JSON.stringify(exported.conversations)).toContain('s1@example.edu');
  expect(JSON.stringify(await staffDoes(exportStudent, 's5'))).not.toMatch(/Zelda|z-4711/);
});

it('erasure leaves not even the id, and keeps the rest of the board and the audit trail', async () => {
  const { staffDoes, holding } = await publishedClass();
  const traces = ['Zelda', zelda.email, '3.06251', 'Faroese', 'Nobody comes'];
  expect(await holding(...traces)).toEqual(expect.arrayContaining(['notes', 'drafts', 'rosters', 'web-conversations']));
  await staffDoes(eraseStudent, zelda.id);
  expect(await holding(...traces)).toEqual([]);
  expect(await holding(zelda.id)).toEqual([]);
  expect((await staffDoes(viewBoard)).assessment.metrics.students).toBe(5);
  expect((await staffDoes(auditTrail)).map(({ action }) => action)).toEqual([
    'erase-student',
    'publish',
    'lock',
    'form',
    'change-rules',
    'open',
  ]);
});

it('a deleted course leaves nothing but an empty roster', async () => {
  const { context, course, staffDoes, holding } = await publishedClass();
  await staffDoes(deleteCourse);
  expect(await holding(course.id)).toEqual(['rosters']);
  expect(await holding('Zelda', 'Student 1')).toEqual([]);
  expect((await getRoster(context, course.id)).members).toEqual([]);
});

describe('retention', () => {
  const sensitive = ['3.06251', '"gender":"nonbinary"', 'Faroese', 'Nobody comes', '"nominations":["', '"value":["'];

  it('purges an unused course, and keeps its teams', async () => {
    const { context, course, holding, afterDays, staffDoes } = await publishedClass();
    await afterDays(179);
    expect(await holding(...sensitive)).toEqual(
      expect.arrayContaining(['answers', 'notes', 'drafts', 'profiles', 'rosters']),
    );
    await afterDays(2);
    expect(await holding(...sensitive)).toEqual([]);
    expect(await holding('Did you mean')).toEqual([]);
    expect((await myTeams(context, await course.student(zelda.id)))[0].teammates).toHaveLength(2);
    expect((await staffDoes(viewBoard)).board.teams).toHaveLength(2);
  });

  it('purges only the old rounds of a course that is still in use', async () => {
    const { context, round, holding, afterDays, staffDoes } = await publishedClass();
    await staffDoes(openLatestSet);
    await afterDays(100);
    await staffDoes(openLatestSet);
    await afterDays(100);
    expect(await nominationsOf(context, round.id, zelda.id)).toEqual([]);
    expect(await holding(...sensitive)).toEqual(['profiles', 'rosters']);
  });

  it('deletes the old messages of a course that is still in use, and scrubs only on a day with something to delete', async () => {
    const { context, course, holding, afterDays, staffDoes } = await publishedClass();
    const address = { space: course.id, userId: 's1' };
    const scrub = vi.spyOn(context.store, 'scrub');
    await afterDays(100);
    await staffDoes(keepApart, ['s2', 's3']);
    const message = { blocks: [{ kind: 'text', text: 'Still here' }] };
    await addEntry(context, address, { key: 'new', at: context.now(), from: 'you', message, forStaff: false });
    expect([await holding('"text":"Zelda Quist"'), scrub.mock.calls.length]).toEqual([['web-conversations'], 0]);
    await afterDays(100);
    expect((await entriesOf(context, address)).map((entry) => entry.message.blocks[0].text)).toEqual([
      'Older messages have been deleted.',
      'Still here',
    ]);
    expect(await holding('"text":"Zelda Quist"')).toEqual([]);
    await afterDays(1);
    expect(scrub).toHaveBeenCalledTimes(1);
  });
});

it("erasure leaves nothing of a student in the data folder's files", async () => {
  const dataFolder = scratchFolder();
  const store = await openStore({ dataFolder });
  onTestFinished(() => store.close());
  const { context, addCourse } = createCore({ store });
  const course = await addCourse([zelda, student(1)]);
  const holding = () =>
    readdirSync(dataFolder).filter((name) => readFileSync(`${dataFolder}/${name}`).includes(zelda.email));
  expect(holding()).not.toEqual([]);
  await eraseStudent(context, await course.staff(), zelda.id);
  expect(holding()).toEqual([]);
});
