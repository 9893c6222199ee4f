import { describe, expect, it } from 'vitest';
import { botHandlers, compose } from '../../src/bot/bot.js';
import { incomingHandler } from '../../src/bot/incoming.js';
import { getCourse } from '../../src/course/courses/course.js';
import { viewBoard } from '../../src/course/forming/board.js';
import { notes } from '../../src/course/inbox/notes.js';
import { latestSet } from '../../src/course/team-sets/latest.js';
import { FormteamsError } from '../../src/errors.js';
import { createCore } from '../support/core.js';
import { classroomAt, dyingAfter, heardAfter } from './scenes.js';

const round = ({ context, course }) => latestSet(context, course.id);
const board = async ({ context, course }) => (await viewBoard(context, await course.staff())).board;
const secondTeam = async (scene) => (await board(scene)).teams[1].members.join();
const choices = ({ course }) => course.choicesOf('tom');

// The stage, who speaks, what they say first, the message that is cut short, its reply, and what must hold afterwards.
const cases = [
  ['open', 'Tom', ['ada and jo'], 'yes', /^Saved/, choices, ['ada', 'jo']],
  ['open', 'Tom', ['ada and jo', 'yes'], 'remove jo', /^Saved .*: Ada Lovelace\.$/m, choices, ['ada']],
  [
    'open',
    'Grace',
    [],
    'extend by 2 days',
    /Sunday 17 January/,
    async (scene) => (await round(scene)).deadline,
    Date.UTC(2027, 0, 17, 17),
  ],
  [
    'open',
    'Grace',
    ['rules apart ada and jo', 'rules apart tom and lena'],
    'rules remove 1',
    /no longer keep Ada/,
    async ({ context, course }) => (await getCourse(context, course.id)).apart,
    [['tom', 'lena']],
  ],
  ['open', 'Grace', [], 'next', /I'm forming the teams/, async (scene) => (await board(scene)).revision, 1],
  [
    'drafted',
    'Grace',
    [],
    'swap ada and jo',
    /^Swapped\. Ada Lovelace is now in Team 2/,
    secondTeam,
    'ada,lena,omar.a,omar.b',
  ],
  [
    'drafted',
    'Grace',
    ['swap ada and jo', 'swap tom and lena'],
    'undo',
    /^I took back/,
    secondTeam,
    'ada,lena,omar.a,omar.b',
  ],
  [
    'published',
    'Grace',
    ['move ada to 2', 'publish'],
    'yes',
    /^Publishing 2 teams/m,
    async (scene) => (await round(scene)).publication.run,
    2,
  ],
  ['published', 'Grace', ['takeback'], 'yes', /a draft again/, async (scene) => (await round(scene)).takenBack.run, 2],
  ['drafted', 'Grace', [], 'publish', /^Publishing 2 teams/m, async (scene) => (await round(scene)).publication.run, 1],
  ['published', 'Grace', ['archive'], 'yes', /^Round 1 is archived/, round, null],
  [
    'published',
    'Tom',
    [],
    'I have a problem with my team',
    /^I've passed that/,
    ({ context }) => context.store.count(notes.name, {}),
    1,
  ],
].map(([stage, who, before, text, reply, read, expected]) => ({ stage, who, before, text, reply, read, expected }));

describe('a message whose handling is killed before any one of its writes, and then run again', () => {
  it.each(cases)(
    '$text has its effect once, and gets its reply once',
    async ({ stage, who, before, text, reply, read, expected }) => {
      let wasKilled = true;
      let writes = 0;
      for (; wasKilled; writes++) {
        const scene = await classroomAt(stage, { present: [who] });
        const { context, core } = scene;
        const person = scene.people[who];
        for (const earlier of before) await heardAfter(scene, person, () => person.say(earlier));
        const from = { platform: 'slack', space: 'T1', userId: person.userId };
        const payload = {
          inbound: { id: 'cut', from, sentAt: context.now(), event: { kind: 'text', text } },
          receivedAt: context.now(),
        };

        wasKilled = await incomingHandler.run(dyingAfter(writes, context), payload, { id: 'cut', attempt: 1 }).then(
          () => false,
          (error) => error.message === 'killed' || Promise.reject(error),
        );
        // Whatever was queued before the kill goes ahead while the job's lease runs out.
        await core.settle();
        const early = await person.read();
        if (early.some((message) => reply.test(message.text)))
          expect(await read(scene), 'said too early').toEqual(expected);
        await incomingHandler.run(context, payload, { id: 'cut', attempt: 2 });
        await core.settle();

        const replies = person.messages.filter(({ options }) => options.key.includes(':cut:'));
        const heard = [...early, ...(await person.read())].filter((message) => reply.test(message.text));
        expect([replies.length, heard.length], `killed after ${writes} writes`).toEqual([1, 1]);
        expect(await read(scene), `killed after ${writes} writes`).toEqual(expected);
      }
      expect(writes).toBeGreaterThan(3);
    },
  );
});

it('takes a yes after a restart for the names sent before it', async () => {
  const scene = await classroomAt('open', { present: ['Tom'] });
  const { Tom } = scene.people;
  await heardAfter(scene, Tom, () => Tom.say('ada and jo'));
  await Tom.say('yes');
  const { store, chat } = scene.context;
  await createCore({ store: { ...store }, chat, handlers: botHandlers, compose, time: scene.core.clock.time }).settle();
  expect((await Tom.read())[0].text).toMatch(/^Saved/);
  expect(await choices(scene)).toEqual(['ada', 'jo']);
});

it('tells the sender when a message cannot be handled, and goes on to their next', async () => {
  const scene = await classroomAt('open', { present: ['Grace'] });
  const { Grace } = scene.people;
  scene.context.chat.slack.download = async () => {
    throw new FormteamsError('unavailable', 'Slack did not answer.');
  };
  await Grace.upload({ name: 'class.csv' });
  await Grace.say('status');
  for (let i = 0; i < 4; i++) await scene.core.settle(5000);
  expect((await Grace.read()).map(({ text }) => text)).toEqual([
    "Sorry, I couldn't finish handling your last message. Please send it again.\nSlack did not answer.",
    expect.stringContaining('0 of 8 students have answered'),
  ]);
});

it("does not let one sender's throttled download hold up another's answer", async () => {
  const scene = await classroomAt('open', { present: ['Grace', 'Tom'] });
  const { Grace, Tom } = scene.people;
  scene.context.chat.slack.download = async () => {
    throw new FormteamsError('unavailable', 'Slow down.', { retryAfterMs: 60_000 });
  };
  await heardAfter(scene, Grace, () => Grace.upload({ name: 'class.csv' }));
  expect(await heardAfter(scene, Tom, () => Tom.say('ada'))).toBe('Did you mean Ada Lovelace?');
});

it('says so when the platform will not take a file', async () => {
  const files = { exportTeams: async () => ({ name: 'teams.xlsx', bytes: new Uint8Array(1) }) };
  const scene = await classroomAt('drafted', { present: ['Grace'], files });
  const { slack } = scene.context.chat;
  const { send } = slack;
  slack.send = (to, message, options) =>
    message.file ? Promise.reject(new FormteamsError('refused', 'Uploads are off.')) : send(to, message, options);
  await scene.play(`
    Grace: export
    Bot: I couldn't send you the file here. … Uploads are off.
  `);
});

it('replies at once, not in bulk, to where the message came from', async () => {
  const { core, context, people } = await classroomAt('open', { present: ['Tom'] });
  const from = { platform: 'slack', space: 'T1', userId: people.Tom.userId };
  const inbound = { id: 'e', from, sentAt: 1, event: { kind: 'command', text: 'help' }, origin: { channel: 'C1' } };
  await incomingHandler.run(context, { inbound, receivedAt: context.now() }, { id: 'e', attempt: 1 });
  await core.settle();
  expect(people.Tom.messages.at(-1).options).toMatchObject({ bulk: false, origin: { channel: 'C1' } });
});
