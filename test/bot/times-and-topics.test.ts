import { describe, expect, it } from 'vitest';
import { solve } from '../../src/course/forming/solve.js';
import { solverInput } from '../../src/course/forming/solver-input.js';
import { requestTask } from '../../src/course/forming/tasks.js';
import { inboxOf } from '../../src/course/inbox/inbox.js';
import { importFiles } from '../../src/course/people/import.js';
import { listMembers } from '../../src/course/people/list.js';
import { eraseStudent } from '../../src/course/privacy/erase-student.js';
import { exportStudent } from '../../src/course/privacy/export-student.js';
import { publish } from '../../src/course/publishing/publish.js';
import { answers } from '../../src/course/questions/answers.js';
import { createSet } from '../../src/course/team-sets/create.js';
import { latestSet } from '../../src/course/team-sets/latest.js';
import { weekText } from '../../src/formation/times/week.js';
import { prepare } from '../../src/index.js';
import { classroom, heardAfter } from './scenes.js';

const topics = ['Rover', 'Drone swarm', 'Priya', 'Privacy'].map((name) => ({ name, teams: 1, min: 2, max: 4 }));

async function asking(settings = { meet: 2, topics }) {
  const scene = await classroom({ solve: (request) => prepare(request.problem).then(() => solve(request)) });
  const { context, course, people } = scene;
  await course.open({ settings });
  return {
    ...scene,
    says: (text, who = 'Ada') => heardAfter(scene, people[who], (one) => one.say(text)),
    presses: (label) => heardAfter(scene, people.Ada, (ada) => ada.press(label)),
    submits: (values) => heardAfter(scene, people.Ada, (ada) => ada.submit('Save', values)),
    /** What the solver would be told of Ada, in the latest set. */
    async stored() {
      const { students } = await solverInput(
        context,
        (await course.staff()).course,
        await latestSet(context, course.id),
      );
      const { availability, topics: ranked, nominations } = students.find(({ id }) => id === 'ada');
      return { times: availability && weekText(availability.free), ranked, nominations };
    },
    notes: async () => (await inboxOf(context, await course.staff())).length,
  };
}

describe('typed in chat', () => {
  it('times are echoed, can be amended, and lead on to the next question', async () => {
    const { says, stored, notes } = await asking();
    expect(await says('status')).toMatch(/When are you usually free\?.*Rank up to 5/s);
    expect(await says('weekday evenings, not Friday')).toMatch(
      /Saved\. You are free Mon-Thu 17:00-21:00 \(UTC time\).*Rank up to 5/s,
    );
    expect(await says('not Monday')).toContain('Tue-Thu 17:00-21:00');
    expect(await says('also Sun 9-12')).toContain('Tue-Thu 17:00-21:00; Sun 09:00-12:00');
    expect(await says('Wednesday 9-10')).toContain('Teams need 2 hours in a row');
    expect(await says('1. drone swarm 2. Rover')).toMatch(/Your topics: 1\. Drone swarm; 2\. Rover.*Name up to two/s);
    expect(await stored()).toEqual({ times: 'Wed 09:00-10:00', ranked: ['Drone swarm', 'Rover'], nominations: [] });
    expect(await notes()).toBe(0);
  });

  it('names stay names, and a yes still confirms them after times came between', async () => {
    const { says, stored } = await asking();
    expect(await says('Sun')).toContain('Jiawei Sun');
    expect(await says('Monday mornings')).toMatch(/Saved\. You are free.*Jiawei Sun/s);
    await says('yes');
    expect(await says('Priya')).toContain('it is not saved yet');
    expect(await says('privacy')).toContain('You are free Mon 09:00-12:00');
    expect(await stored()).toEqual({ times: 'Mon 09:00-12:00', ranked: [], nominations: ['jiawei'] });
  });

  it('a note stays a note, and what may be either is asked about', async () => {
    const { says, presses, stored, notes } = await asking();
    await presses('Message the staff');
    expect(await says('Friday afternoon')).toContain('passed that');
    expect(await says('Monday 9-12')).toContain('I have not saved them');
    expect([(await stored()).times, await notes()]).toEqual([undefined, 1]);
    await presses('Save as my times');
    expect((await stored()).times).toBe('Mon 09:00-12:00');
  });

  it('nothing is taken for times or topics in a set that asks for neither', async () => {
    const { says, context } = await asking({});
    expect(await says('status')).not.toMatch(/free|topic/i);
    expect(await says('weekday evenings')).not.toContain('Saved');
    expect(await answers.find(context.store, { tag: 'availability' })).toEqual([]);
  });
});

it('the forms save ticks, text and a zone, and keep what was entered when they cannot', async () => {
  const { says, presses, submits, stored } = await asking();
  await says('status');
  await presses('My times');
  const ticks = { 'Tick when you are free': ['Mon morning, 09:00-12:00'] };
  expect(await submits({ ...ticks, 'Your time zone': 'IST' })).toContain('could be Asia/Kolkata or');
  expect(
    await submits({ 'Your time zone': 'Asia/Kolkata', 'Or type it, as in "weekday evenings, not Friday"': 'Tue 2-5' }),
  ).toContain('Mon 09:00-12:00; Tue 14:00-17:00 (Asia/Kolkata time)');
  await presses('My topics');
  expect(await submits({})).toContain('No topic was chosen');
  await submits({ 'Choice 1': 'Priya', 'Choice 3': 'Rover' });
  expect((await stored()).ranked).toEqual(['Priya', 'Rover']);
});

it('times are kept for the next set, outrank a file, and are exported and erased', async () => {
  const { says, stored, context, course } = await asking();
  await says('Monday 9-12');
  await says('Rover');
  const staff = await course.staff();
  await createSet(context, staff, { name: 'Labs', settings: { topics } });
  const file = 'email,availability,topic_1\nada@example.edu,Tue 9-12,Drone swarm\n';
  await importFiles(context, staff, [{ name: 'form.csv', bytes: Buffer.from(file) }]);
  expect(await stored()).toMatchObject({ times: 'Mon 09:00-12:00', ranked: ['Drone swarm'] });
  expect(JSON.stringify(await exportStudent(context, staff, 'ada'))).toMatch(/Mon 09:00-12:00.*Rover/);
  await eraseStudent(context, staff, 'ada');
  expect(await answers.find(context.store, {})).toEqual([]);
});

it('the staff set both in chat, and each team is named for its topic, and told its times in each zone', async () => {
  const scene = await asking({});
  const { says, presses, submits, context, core, course, people, driver } = scene;
  expect(await says('set meet 2', 'Grace')).toContain('meet: 2');
  expect(await says('set topics Rover, 1, 2, 4; Drone swarm, 1, 2, 5', 'Grace')).toContain('2 topics with 9 places');
  expect(await says('set topics Rover, two', 'Grace')).toContain('is not a whole number');
  await says('Monday 9-12', 'Tom');
  await says('Rover', 'Tom');
  await says('Rover');
  await presses('My times');
  await submits({
    'Your time zone': 'Asia/Kolkata',
    'Or type it, as in "weekday evenings, not Friday"': 'Mon 15:00-20:00',
  });
  await requestTask(context, await course.onSet(), { kind: 'form', notify: false });
  await core.settle();
  await publish(context, await course.staff(), { revision: null, notify: false });
  const told = await heardAfter(scene, people.Ada, () => {});
  expect(told).toMatch(/Team 1: Rover.*Best times to meet: Mon 15:00-17:30 \(Asia\/Kolkata time\)/s);
  expect(told).not.toContain('UTC');
  const rover = JSON.stringify(driver.rooms()[0].messages);
  expect(rover).toMatch(/Mon 15:00-17:30 \(Asia\/Kolkata time\).*Mon 09:30-12:00 \(UTC time\)/);
});

it('teams that are published already get topics by a repair, and their channels take the names', async () => {
  const { says, context, core, course, driver } = await asking({ size: 4 });
  const latestTeams = async (kind) => {
    await requestTask(context, await course.onSet(), { kind, notify: false });
    await core.settle();
    await publish(context, await course.staff(), { revision: null, notify: false });
    await core.settle();
    return (await latestSet(context, course.id)).publication.teams;
  };
  const before = await latestTeams('form');
  await says('set topics Rover; Drone swarm; Greenhouse', 'Grace');
  await importFiles(context, await course.staff(), [
    { name: 'ranks.csv', bytes: Buffer.from('email,topic_1\nada@example.edu,Greenhouse\n') },
  ]);
  const after = await latestTeams('repair');
  expect(after.map(({ members }) => members)).toEqual(before.map(({ members }) => members));
  const { name } = after.find(({ members }) => members.includes('ada'));
  expect(name).toMatch(/^Team \d: Greenhouse$/);
  expect(driver.rooms().map((room) => room.name)).toContain(name);
});

it('a ranking outlives the mending of a slip in a topic', async () => {
  const { says, stored } = await asking({});
  await says('set topics Rover, Drone swram, Greenhouse', 'Grace');
  await says('Drone swram, Rover');
  await says('set topics Rover; Drone swarm; Greenhouse', 'Grace');
  expect((await stored()).ranked).toEqual(['Drone swarm', 'Rover']);
  expect(await says('status')).toContain('Your topics: 1. Drone swarm; 2. Rover.');
  expect(await says('choose times Mon 9-12 for Ada', 'Grace')).toContain('does not ask for that');
});

it('an assistant for one section is given the times and topics of no other', async () => {
  const { says, context, course } = await asking();
  await says('Monday 9-12');
  await says('Friday 9-12', 'OmarB');
  const staff = await course.onSet();
  const ofB = { ...staff, limits: { ...staff.limits, sections: ['B'] }, sees: (id) => id === 'omar.b' };
  const seen = (await listMembers(context, ofB)).flatMap(({ times }) =>
    times?.value ? weekText(times.value.free) : [],
  );
  expect(seen).toEqual(['Fri 09:00-12:00']);
});
