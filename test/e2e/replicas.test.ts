import { expect, it, onTestFinished } from 'vitest';
import { startFakeMongo } from '../fakes/mongo.js';
import { generateCohort } from '../support/cohorts.js';
import { startServer, until } from '../support/server.js';
import { apiClient, courseClient, signIn } from '../support/web-client.js';
import { answerAll, hears, launchAndLink, open, startClass } from './slack-class.js';

const stores = {
  SQLite: async () => ({}),
  async MongoDB() {
    const mongo = await startFakeMongo();
    onTestFinished(mongo.stop);
    return { MONGODB_URI: mongo.uri(), FORMTEAMS_SECRET: 'one secret for both replicas, long enough' };
  },
};

it.each(Object.keys(stores))(
  'two servers on %s run each job and the deadline once, and two presses of Publish make one set of channels',
  async (store) => {
    const school = await startClass(generateCohort({ size: 12, participation: 1 }), {
      settings: await stores[store](),
    });
    onTestFinished(school.stop);
    const { slack, moodle, server, instructor, students } = school;
    const second = await startServer({ ...server.env, PUBLIC_URL: server.url });
    onTestFinished(() => second.stop());
    let deliveries = 0;
    slack.events.target = () => [server.url, second.url][deliveries++ % 2];

    const course = await launchAndLink(school);
    await open(school, '4 with review');
    await answerAll(school);
    await course.patch('/round', { deadline: new Date(Date.now() + 4000).toISOString() });
    await hears(instructor, /Draft teams/);

    const owner = await signIn(server.signInUrl);
    const elsewhere = courseClient(apiClient(second.url, owner.token), course.id);
    const { board } = await course.get();
    expect(board.revision).toBe(1);
    await Promise.all([course, elsewhere].map((each) => each.post('/round/publish', { revision: board.revision })));
    await course.statusWhen(({ round }) => round.state === 'published');
    const { teams } = await course.get('/board');
    expect([await second.stop(), await server.stop()]).toEqual([0, 0]);

    const accountOf = (id) => students.find(({ memberId }) => memberId === id).chat.userId;
    expect(
      slack
        .rooms()
        .map(({ members }) => members.toSorted())
        .sort(),
    ).toEqual(teams.map(({ members }) => members.map(accountOf).sort()).sort());
    expect(slack.callsTo('conversations.create')).toHaveLength(3);
    expect(slack.rooms().map(({ messages }) => messages.length)).toEqual([1, 1, 1]);
    expect([moodle.course.sets.length, moodle.course.groups.length]).toEqual([1, 3]);
    const times = ({ messages }, words) => messages.filter((message) => JSON.stringify(message).includes(words)).length;
    expect(times(instructor, 'Draft teams')).toBe(1);
    for (const { chat } of students) expect([times(chat, 'Name up to two'), times(chat, "You're in")]).toEqual([1, 1]);
  },
  180_000,
);

it('finishes the call under way on SIGTERM, and the next server carries on without repeating it', async () => {
  const school = await startClass(generateCohort({ size: 12 }));
  onTestFinished(school.stop);
  const { slack, server, students } = school;
  const course = await launchAndLink(school);
  await course.patch('/round', { settings: { size: 4, method: 'paper' } });
  await course.form();

  let stopped;
  const stopping = new Promise((resolve) => {
    stopped = resolve;
  });
  slack.failOnce('conversations.create', {
    async after() {
      stopped(server.kill('SIGTERM'));
      await until(() => server.logs().includes('"stopping"'));
    },
  });
  await course.post('/round/publish', { revision: 1 });
  expect(await stopping).toBe(0);
  expect(slack.rooms().map(({ members }) => members.length)).toEqual([4]);

  const next = await startServer(server.env);
  onTestFinished(() => next.stop());
  for (const { chat } of students) await hears(chat, /You're in/);
  expect(slack.callsTo('conversations.create')).toHaveLength(3);
  expect(students.map(({ chat }) => chat.messages.length)).toEqual(Array(12).fill(1));
}, 180_000);
