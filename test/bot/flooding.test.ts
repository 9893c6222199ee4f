import { expect, it } from 'vitest';
import { mostWaiting } from '../../src/bot/flooding.js';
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
