// What an erasure must leave alone, and what happens when it meets other work.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { newMember } from '../../src/course/people/member.js';
import { indexRoster } from '../../src/course/people/roster.js';
import { nameEraser, textWithout } from '../../src/course/people/without.js';
import { eraseStudent } from '../../src/course/privacy/erase-student.js';
import { mentionsOf } from '../../src/course/privacy/mentions.js';
import { publish } from '../../src/course/publishing/publish.js';
import { FormteamsError } from '../../src/errors.js';
import { jobs } from '../../src/jobs/job.js';
import { classroomAt, dyingAfter, heardAfter } from '../bot/scenes.js';
import { cast } from '../contracts/classroom.js';
import { searchFor } from './search.js';

const member = (id, name, more) => newMember({ id, name, role: 'student', source: 'file', ...more });
const erase = async ({ context, course }, id, as = context) => eraseStudent(as, await course.staff(), id);
const priya = searchFor({ name: 'priya', family: 'anand' });

const may = member('20417', 'May Wei-Öberg', { email: 'mwo@example.edu', formerly: { name: 'May Lund', email: null } });

it.each([
  ['MAY WEI-OBERG', true],
  ['with oeberg please', true],
  ['may lund', true],
  ['Write to\nMWO@example.edu.', true],
  ['reply:20417:1', true],
  ['Hi Wei. You may answer until 15 May.', false],
  ['amwo@example.edu, 204170 and 3.20417', false],
])('takes %j for a mention: %s', (text, isMention) => {
  const roster = indexRoster(1, [may, member('2', 'Wei Chen')]);
  expect(mentionsOf({ member: may, roster })({ blocks: [{ text }] })).toBe(isMention);
});

it('takes a former name, an address and a student number out of text, and no longer word', () => {
  expect(nameEraser(may)('Lund (20417, MWO@example.edu) left room 204170')).toBe(
    '[erased] ([erased], [erased]) left room 204170',
  );
  expect(textWithout('Al Lee and Val Leeson have no grade.', member('7', 'Al Lee'))).toBe(
    'an erased student and Val Leeson have no grade.',
  );
});

it('leaves the staff in the course that they were talking about', async () => {
  const scene = await classroomAt('open');
  const { Grace } = scene.people;
  await (await scene.addCourse('Chemistry', [cast.Grace, cast.Jo])).link();
  await heardAfter(scene, Grace, () => Grace.command('course Chemistry'));
  await heardAfter(scene, Grace, () => Grace.command('course Polymer'));
  await erase(scene, 'priya');
  expect(await heardAfter(scene, Grace, () => Grace.command('status'))).toMatch(/Polymer Physics.*0 of 7/s);
});

it("leaves a classmate's open question, and the student's other course", async () => {
  const scene = await classroomAt('open');
  const { Tom, Priya } = scene.people;
  const other = await scene.addCourse('Chemistry', [cast.Grace, cast.Priya, cast.Jo, cast.Lena]);
  await other.link();
  await other.open();
  await heardAfter(scene, Tom, () => Tom.say('ada and jo'));
  await Priya.say('Jo Smith');
  await erase(scene, 'priya');
  expect(await heardAfter(scene, Tom, () => Tom.say('yes'))).toMatch(/^Saved/);
  expect(await other.choicesOf('priya')).toEqual(['jo']);
});

it('keeps the work of others when the id is a row number', async () => {
  const members = Object.fromEntries(
    Object.entries(cast).map(([name, one], i) => [name, name === 'Grace' ? one : { ...one, id: String(i + 1) }]),
  );
  const scene = await classroomAt('published', { members });
  const ofOthers = async () => (await jobs.find(scene.context.store, {})).map(({ id }) => id);
  const before = await ofOthers();
  await erase(scene, '1');
  expect(await ofOthers()).toEqual(expect.arrayContaining(before));
});

it('tells the teammates nothing until the staff publish again', async () => {
  const scene = await classroomAt('published');
  const { Tom, Priya } = scene.people;
  expect(await heardAfter(scene, Tom, () => erase(scene, 'priya'))).toBe('');
  expect(scene.driver.rooms()[0].members).toEqual(['Ada', 'Jiawei', 'Tom'].map((name) => scene.people[name].userId));
  expect(await Priya.read()).toEqual([]);
});

it('takes them out at the next publish, when the platform refuses now', async () => {
  const scene = await classroomAt('published');
  const { context, core, course, driver, people } = scene;
  const { rooms } = context.chat.slack;
  const { setMembers } = rooms;
  rooms.setMembers = () => Promise.reject(new FormteamsError('refused', 'Only admins may remove people.'));
  await erase(scene, 'priya');
  await core.settle();
  expect(driver.rooms()[0].members).toContain(people.Priya.userId);
  rooms.setMembers = setMembers;
  await publish(context, await course.staff(), { revision: null, notify: false });
  await core.settle();
  expect(driver.rooms()[0].members).not.toContain(people.Priya.userId);
});

it('waits for a message of theirs that is being handled', async () => {
  const scene = await classroomAt('open');
  const { context, core, people } = scene;
  const { insert } = context.store;
  const hasBegun = new Promise((resolve) => {
    context.store.insert = async (collection, records) => {
      if (collection === 'notes') await sleep(300, resolve());
      return insert(collection, records);
    };
  });
  await people.Priya.say('I have a problem with my team');
  core.runner.wake();
  await hasBegun;
  await erase(scene, 'priya');
  await core.settle();
  expect(await priya.inRecords(context.store)).toEqual({});
});

it('can be cut short, and asked for again', async () => {
  for (let writes = 1; ; writes += 4) {
    const scene = await classroomAt('published');
    const { context, core, course, people } = scene;
    await heardAfter(scene, people.Tom, () => people.Tom.say('I have a problem with my team: Priya is never there'));
    const wasKilled = await erase(scene, 'priya', dyingAfter(writes, context)).then(
      () => false,
      (error) => error.message === 'killed' || Promise.reject(error),
    );
    if (!wasKilled) return expect(writes).toBeGreaterThan(10);
    await core.settle();
    if (await course.member('priya')) await erase(scene, 'priya');
    await core.settle();
    expect(await priya.inRecords(context.store), `killed after ${writes} writes`).toEqual({});
  }
});
