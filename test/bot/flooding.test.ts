import { expect, it } from 'vitest';
import { entriesOf } from '../../adapters/web/conversation.js';
import { mostWaiting } from '../../src/bot/flooding.js';
import { startClassroom } from '../contracts/classroom.js';
import { startWebDriver } from '../fakes/web-driver.js';
import { classroomAt, heardAfter } from './scenes.js';

const notices = (heard) => heard.filter(({ text }) => text.includes('faster than I could answer'));

it('answers the first 50 of a flood, then says once what went unread, and then listens again', async () => {
  const scene = await classroomAt('open');
  const { Tom, Lena } = scene.people;
  const texts = Array.from({ length: 200 }, (_, i) => (i === mostWaiting ? 'ada@example.edu' : 'status'));
  await Promise.all(texts.map((text) => Tom.say(text)));
  await Lena.say('ada@example.edu');
  expect(await scene.context.queue.unfinished('inbox')).toBe(mostWaiting + 2);
  await scene.core.settle();

  const heard = await Tom.read();
  expect(heard).toHaveLength(mostWaiting + 1);
  expect(notices(heard)).toEqual([heard.at(-1)]);
  expect(heard.at(-1).text).toContain('I have not read "ada@example.edu" or anything that you sent after it');
  expect([await scene.course.choicesOf('tom'), await scene.course.choicesOf('lena')]).toEqual([[], ['ada']]);
  expect(await heardAfter(scene, Tom, () => Tom.say('ada@example.edu'))).toMatch(/^Saved/);
});

it('does not take a second delivery of a stored message for one too many', async () => {
  const { core, people } = await classroomAt('open');
  for (let i = 0; i < mostWaiting; i++) await people.Tom.say('status', { id: `m${i}` });
  await people.Tom.say('status', { id: 'm0' });
  await people.Tom.send({ kind: 'home' });
  await core.settle();
  expect(notices(await people.Tom.read())).toEqual([]);
});

it('refuses the 51st waiting message on the web with 429, and does not show it as sent', async () => {
  const onTheWeb = (options) => startClassroom(startWebDriver, { ...options, present: ['Tom', 'Lena'] });
  const { core, context, course, people } = await classroomAt('open', {}, onTheWeb);
  const sending = Array.from({ length: mostWaiting + 5 }, () => people.Tom.say('status'));
  const refused = (await Promise.allSettled(sending)).flatMap(({ reason }) => reason ?? []);
  expect(refused).toMatchObject(Array(5).fill({ status: 429, message: expect.stringContaining('still answering') }));
  expect(await entriesOf(context, { space: course.id, userId: 'tom' })).toHaveLength(mostWaiting);
  await people.Lena.say('status');
  await core.settle();
  await people.Tom.say('ada@example.edu');
  await core.settle();
  expect(await course.choicesOf('tom')).toEqual(['ada']);
});
