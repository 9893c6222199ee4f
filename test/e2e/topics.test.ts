import { describe, expect, it } from 'vitest';
import { solve } from '../../src/course/forming/solve.js';
import { requestTask } from '../../src/course/forming/tasks.js';
import { publish } from '../../src/course/publishing/publish.js';
import { latestSet } from '../../src/course/team-sets/latest.js';
import { range } from '../../src/formation/numbers.js';
import { prepare } from '../../src/index.js';
import { startClassroom } from '../contracts/classroom.js';
import { startSlackDriver } from '../fakes/slack-driver.js';
import { startTeamsDriver } from '../fakes/teams-driver.js';
import { startWebDriver } from '../fakes/web-driver.js';
import { hostileTopics } from '../formation/answers.js';

const topicsCalled = (names, teams = 1) => names.map((name) => ({ name, teams, min: 2, max: 2 }));
const box = 'Their numbers or names, best first';
const textOf = (messages) => messages.map(({ text }) => text).join('\n');

describe.each([
  ['Slack', startSlackDriver, /^[\p{Ll}\p{Lo}\d_-]{1,80}$/u],
  ['Teams', startTeamsDriver, /^[^~#%&*{}+/\\:<>?|'",]{1,50}$/],
  ['the web', startWebDriver, null],
])('times and topics on %s', (_, startDriver, channelName) => {
  async function asking(settings, present = ['Ada', 'Grace']) {
    const scene = await startClassroom(startDriver, {
      present,
      solve: (request) => prepare(request.problem).then(() => solve(request)),
    });
    const { core, context, course, people } = scene;
    await course.open({ settings });
    const hears =
      (act) =>
      async (who, ...what) => {
        await people[who][act](...what);
        await core.settle();
        return people[who].read();
      };
    return {
      ...scene,
      says: hears('say'),
      presses: hears('press'),
      submits: hears('submit'),
      uploads: hears('upload'),
      async publishAfter(kind) {
        await requestTask(context, await course.onSet(), { kind, notify: false });
        await core.settle();
        await publish(context, await course.staff(), { revision: null, notify: false });
        await core.settle();
        return (await latestSet(context, course.id)).publication.teams;
      },
    };
  }

  it('the forms take ticks, a zone and hostile names, and open again with what was saved', async () => {
    const { says, presses, submits } = await asking({ meet: 2, topics: topicsCalled(hostileTopics.slice(0, 5)) });
    await says('Ada', 'status');
    await presses('Ada', 'My times');
    const ticks = ['Mon morning, 09:00-12:00', 'Sun evening, 17:00-21:00'];
    const times = { 'Tick when you are free': ticks, 'Your time zone': 'Asia/Kolkata' };
    expect(textOf(await submits('Ada', 'Save', times))).toContain('Mon 09:00-12:00; Sun 17:00-21:00 (Asia/Kolkata');
    const [{ form }] = await presses('Ada', 'My times');
    expect(form.inputs.map(({ initial }) => initial)).toEqual([ticks, [], ['Asia/Kolkata']]);

    const [menus] = await presses('Ada', 'My topics');
    const { options } = menus.form.inputs[0];
    expect(options.slice(0, 4)).toEqual(hostileTopics.slice(0, 4));
    const picks = Object.fromEntries(options.toReversed().map((label, i) => [`Choice ${i + 1}`, label]));
    const ranked = hostileTopics.slice(0, 5).toReversed();
    expect(textOf(await submits('Ada', 'Save', picks))).toContain(
      ranked.map((name, i) => `${i + 1}. ${name}`).join('; '),
    );
    const [again] = await presses('Ada', 'My topics');
    expect(again.form.inputs.flatMap(({ initial }) => initial)).toEqual(options.toReversed());
  });

  it.each([
    [60, 'Project', false],
    [20, 'A study of many things, '.repeat(3), false],
    [2, 'A study of many things, '.repeat(4), true],
    [330, 'A study of the many things that are in part', true],
  ])('%i topics such as "%s" can all be told apart and chosen', async (count, stem, hasBox) => {
    const names = range(count).map((i) => `${stem.trim()} ${1000 + i}`.slice(count === 20 ? -70 : 0));
    const { says, presses, submits } = await asking({ topics: topicsCalled(names) });
    await says('Ada', 'status');
    const shown = await presses('Ada', 'My topics');
    const { inputs } = shown.at(-1).form;
    expect(hasBox ? textOf(shown).match(/(?<=^\d+: ).*/gm) : inputs[0].options).toEqual(names);
    const answer = hasBox ? { [box]: `${count}, 1` } : { 'Choice 1': names.at(-1), 'Choice 2': names[0] };
    expect(textOf(await submits('Ada', 'Save', answer))).toContain(`1. ${names.at(-1)}; 2. ${names[0]}.`);
  });

  it('a slip in the box is kept for mending, and numbers of an old list are not taken', async () => {
    const topics = topicsCalled(range(70).map((i) => `Study ${100 + i}`));
    const { says, presses, submits, course } = await asking({ topics });
    await says('Ada', 'status');
    await presses('Ada', 'My topics');
    const [refused] = await submits('Ada', 'Save', { [box]: '3, 71' });
    expect([refused.text, refused.form.inputs[0].initial]).toEqual([
      expect.stringMatching(/nothing was saved\.$/),
      ['3, 71'],
    ]);
    await course.configure({ settings: { topics: topics.slice(1) } });
    expect(textOf(await submits('Ada', 'Save', { [box]: '3' }))).toContain('The list of topics has changed');
    expect(textOf(await submits('Ada', 'Save', { [box]: '3' }))).toContain('1. Study 103.');
  });

  it('the staff send the list as lines or as a file, and see and enter the answers of one student', async () => {
    const { says, uploads } = await asking({ meet: 2 });
    expect(textOf(await says('Grace', 'set topics\nRover, 2, 2, 3\n"Sun, sea and sand"'))).toMatch(
      /Rover: 2 teams of 2 to 3\nSun, sea and sand: 1 team of 5 to 7/,
    );
    const bytes = Buffer.from('topic,teams,min,max\nRover,2,2,3\nCafé for all,1,2,4\n', 'latin1');
    expect(textOf(await uploads('Grace', { name: 'list.csv', bytes }))).toMatch(/2 topics with 10 places.*1252/s);
    await says('Ada', 'weekday evenings, not Friday');
    await says('Grace', 'choose topics café for all, Rover for Ada');
    expect(textOf(await says('Grace', 'student answers Ada'))).toContain(
      'Teammates: No answer\nFree: Mon-Thu 17:00-21:00 (UTC time)\nTopics: 1. Café for all; 2. Rover (entered by the staff)',
    );
    await says('Grace', 'choose times Sat 9-12 for Ada');
    expect(textOf(await says('Ada', 'status'))).toMatch(/You are free Sat 09:00-12:00.*1\. Café for all; 2\. Rover/s);
  });

  it.runIf(channelName)('each team has a channel of its own, named for its topic, which follows the list', async () => {
    const topics = [...topicsCalled(['Drone swram'], 2), ...topicsCalled([hostileTopics[0], hostileTopics[4]])];
    const { says, publishAfter, driver, course, people } = await asking({ meet: 2, topics }, ['Ada', 'Tom', 'Grace']);
    await says('Ada', 'Monday 9-12');
    await says('Ada', 'Drone swram');
    const formed = await publishAfter('form');
    expect(textOf(await people.Ada.read())).toMatch(/Team \d: Drone swram.*Best times to meet: Mon 09:00-12:00/s);
    const names = () => driver.rooms().map(({ name }) => name);
    const called = (pattern) => names().filter((name) => pattern.test(name));
    expect([called(channelName).length, new Set(names()).size, called(/drone.swram/i).length]).toEqual([4, 4, 2]);
    expect(JSON.stringify(driver.rooms())).not.toContain('(pinged');

    const changed = topics.with(0, { ...topics[0], name: 'Drone swarm' }).with(1, { ...topics[1], name: 'Rover' });
    await course.configure({ settings: { topics: changed } });
    const now = { 'Drone swram': 'Drone swarm', [hostileTopics[0]]: 'Rover' };
    expect((await publishAfter('repair')).map(({ topic, members }) => [topic, members])).toEqual(
      formed.map(({ topic, members }) => [now[topic] ?? topic, members]),
    );
    expect([names().length, called(/drone.swarm/i).length, called(/rover/i).length]).toEqual([4, 2, 1]);
    expect(textOf(await people.Ada.read())).toContain('Drone swarm');
  });
});
