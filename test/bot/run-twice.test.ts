import { expect, it } from 'vitest';
import { incomingHandler } from '../../src/bot/incoming.js';
import { auditEntries } from '../../src/course/courses/audit.js';
import { classroomAt, dyingAfter, heardAfter } from './scenes.js';

const file = {
  name: 'more.csv',
  bytes: Buffer.from('name,email\nKim Lee,kim@example.edu\nAda Lovelace,ada@example.edu'),
};
const problem = ['Tom', 'I have a problem with my team'];

// The stage, what is said first, and the message that is cut short. Grace speaks, unless someone else is named.
const cases = [
  ['open', 'new Lab pairs, size 2'],
  ['drafted', 'new Second project, copy Round 1'],
  ['open', 'student add Kim Lee, kim@example.edu'],
  ['open', 'student drop Jo Smith'],
  ['open', 'student drop Jo Smith', 'student restore Jo Smith'],
  ['open', 'student edit Jo Smith, section B'],
  ['open', file, 'import add new', 'yes'],
  ['open', 'set size 3'],
  ['published', 'open', 'yes'],
  ['open', 'remind'],
  ['open', 'email me@example.edu'],
  ['open', 'email', 'email new link'],
  ['open', 'extend by 2 days'],
  ['open', 'close'],
  ['open', 'rules apart ada and jo'],
  ['open', 'rules together ada and jo', 'rules remove 1'],
  ['open', 'form 4'],
  ['drafted', 'swap ada and jo'],
  ['drafted', 'swap ada and jo', 'undo'],
  ['drafted', 'publish'],
  ['published', 'takeback', 'yes'],
  ['published', problem, 'inbox resolve Thomas'],
  ['open', 'choose Ada and Jo for Lena'],
  ['drafted', 'export csv'],
  ['published', 'channels join'],
  ['published', 'checkin now'],
  ['published', 'peers open', 'yes'],
  ['published', 'checkin now', 'checkin remind'],
  ['published', 'archive', 'yes'],
  ['published', problem],
].map(([stage, ...lines]) => {
  const said = lines.map((line) => (Array.isArray(line) ? line : ['Grace', line]));
  return {
    stage,
    before: said.slice(0, -1),
    who: said.at(-1)[0],
    text: said.at(-1)[1],
    title: said.map(([, line]) => line.name ?? line).join('; '),
  };
});

/** What has been audited, how many records there are of each kind, and how many messages each person got. */
async function outcome({ context: { store }, course, people }) {
  const names = (await store.collections()).filter((name) => !['jobs', 'conversations', 'look-ups'].includes(name));
  const counts = await Promise.all(names.map(async (name) => [name, await store.count(name, {})]));
  const [roster, ...notes] = [await store.get('rosters', course.id), ...(await store.find('notes', {}))].map(
    ({ body }) => JSON.parse(body),
  );
  return {
    audited: (await auditEntries.find(store, {})).map(({ action }) => action).sort(),
    records: Object.fromEntries(counts),
    members: roster.members.length,
    noteLines: notes.flatMap(({ messages }) => messages).length,
    heard: Object.values(people).map(({ messages }) => messages.length),
  };
}

async function killedAfter(writes, { stage, before, who, text }) {
  const mail = text.startsWith('email') ? { send: async () => {} } : undefined;
  const scene = await classroomAt(stage, { present: ['Grace', 'Tom'], mail, composeMail: async () => null });
  const { context, core, people } = scene;
  for (const [name, line] of before)
    await heardAfter(scene, people[name], (person) => (line === file ? person.upload(file) : person.say(line)));
  const entries = () => context.store.count(auditEntries.name, {});
  const earlier = await entries();
  const from = { platform: 'slack', space: 'T1', userId: people[who].userId };
  const payload = {
    inbound: { id: 'cut', from, sentAt: context.now(), event: { kind: 'text', text } },
    receivedAt: context.now(),
  };
  const wasKilled = await incomingHandler.run(dyingAfter(writes, context), payload, { id: 'cut', attempt: 1 }).then(
    () => false,
    (error) => error.message === 'killed' || Promise.reject(error),
  );
  await core.settle();
  if (wasKilled) await incomingHandler.run(context, payload, { id: 'cut', attempt: 2 });
  await core.settle();
  return { wasKilled, added: (await entries()) - earlier, left: await outcome(scene) };
}

it.each(cases)('$title, killed before any write and run again, leaves what one run leaves', async (one) => {
  const { left: whole, added } = await killedAfter(Infinity, one);
  if (one.who === 'Grace') expect(added, 'entries in the audit trail').toBeGreaterThan(0);
  for (let writes = 1; ; writes++) {
    const { wasKilled, left } = await killedAfter(writes, one);
    if (!wasKilled) break;
    expect(left, `killed after ${writes} writes`).toEqual(whole);
  }
});
