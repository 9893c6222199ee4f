import { describe, expect, it } from 'vitest';
import { attentionFor } from '../../src/course/assessment/attention.js';
import { checkInTrend } from '../../src/course/assessment/check-in-trend.js';
import { surveysOf } from '../../src/course/assessment/survey.js';
import { changeCourse } from '../../src/course/courses/course.js';
import { inboxOf } from '../../src/course/inbox/inbox.js';
import { complaintsOf } from '../../src/course/inbox/notes.js';
import { addEmail } from '../support/email.js';
import { classroomAt, heardAfter } from './scenes.js';

const hour = 3_600_000;
const all = async ({ context, course }) => surveysOf(context, (await course.staff()).setId);

async function days({ core }, count) {
  for (let i = 0; i < count * 4; i++) await core.settle(6 * hour - 3000);
}

const texts = async (person) => (await person.read()).map(({ text }) => text);

describe('a check-in', () => {
  it('is offered, reaches whom it can, reminds once, and reports when it ends', async () => {
    const scene = await classroomAt('published', { present: ['Ada', 'Tom', 'Jo', 'Grace'] });
    await scene.play(`
      Grace: checkin
      Bot: A check-in asks each student "How is your team doing?" … [Ask once] [Ask every week]
      Bot to Ada: (nothing)
      Grace presses Ask once
      Bot: Check-in 1 is open until Monday 18 January at 10:00 (UTC). I'm starting to ask 8 students, …
      Bot: Polymer Physics Check-in 1 is open until … Reached 3 of 8 students. I couldn't reach 5 students: …
      Bot to Ada: Hi Ada… How is your team doing? …
      Grace presses Ask every week
      Bot: That button is from an earlier message…
      Ada: going well!
      Bot: Saved for Polymer Physics: Going well. …
      Tom presses We need help
      Bot: Saved … I've told the teaching staff that your team needs help. …
      Bot to Grace: …Thomas Müller…We need help…[Reply]…
      Grace: status
      Bot: … Check-in 1 is open until … 2 of 8 have answered. …[Check-in 1]
      Jo: status
      Bot: …Team 2…
      Bot: How is your team doing? This is about Team 2 …
    `);
    await days(scene, 8);
    expect(await texts(scene.people.Ada)).toEqual([]);
    expect(await texts(scene.people.Jo)).toEqual([expect.stringMatching(/^You haven't answered yet/)]);
    expect(await texts(scene.people.Grace)).toEqual([
      expect.stringMatching(/Check-in 1 has closed\. 2 of 8 have answered\..*Team 1: 1 student asked for help/s),
    ]);
  });

  it('lets no typed answer seem to have counted, and asks no more once it has one', async () => {
    const { play } = await classroomAt('published');
    await play(`
      Grace: send a check-in
      Bot: Do you mean "/formteams checkin now"? …
      Grace: yes
      Bot: Check-in 1 is open …
      Ada: fine
      Bot: I'm still waiting for your answer to this, … How is your team doing? … [Going well] …
      Ada: we're struggling a bit tbh
      Bot: I'm still waiting for your answer to this, …
      Bot: … Shall I pass your message to the teaching staff …
      Ada: yes
      Bot: I've passed that …
      Tom presses Mostly fine
      Bot: Saved …
      Tom: thanks
      Bot: You're welcome.
      Grace: which teams are struggling?
      Bot: … 1 of 8 have answered. …
    `);
  });

  it('loses nothing that comes late', async () => {
    const scene = await classroomAt('published');
    const { play, people, context, course } = scene;
    await heardAfter(scene, people.Grace, (grace) => grace.say('checkin now'));
    await heardAfter(scene, people.Ada, (ada) => ada.press('Mostly fine'));
    await play(`
      Grace: close
      Bot: Check-in 1 has closed. 1 of 8 have answered.
      Bot: Polymer Physics Check-in 1 has closed. …
      Tom presses We need help
      Bot: Check-in 1 has closed, so I couldn't save that. …
      Tom: yes
      Bot: …passed…
    `);
    await heardAfter(scene, people.Ada, (ada) =>
      ada.submit('Send to the staff', { 'Anything to add? (optional)': 'Late.' }),
    );
    const notes = await inboxOf(context, await course.staff());
    expect(notes.map(({ messages }) => messages[0].text).sort()).toEqual([
      'Late.',
      'My answer to Check-in 1: We need help',
    ]);
  });

  it('calls the staff once for two presses, and again once they have resolved the first call', async () => {
    const scene = await classroomAt('published');
    const { people } = scene;
    await heardAfter(scene, people.Grace, (grace) => grace.say('checkin now'));
    async function calls() {
      await heardAfter(scene, people.Ada, (ada) => ada.press('We need help'));
      return (await texts(people.Grace)).length;
    }
    expect([await calls(), await calls()]).toEqual([1, 0]);
    await heardAfter(scene, people.Grace, (grace) => grace.say('resolve Ada'));
    expect([await calls(), await calls()]).toEqual([1, 0]);
  });

  it('counts a comment as a complaint, and interrupts the staff, only if it needs them', async () => {
    const scene = await classroomAt('published');
    const { people, context, course } = scene;
    await heardAfter(scene, people.Grace, (grace) => grace.say('checkin now'));
    async function comment(name, answer, text) {
      await heardAfter(scene, people[name], (one) => one.press(answer));
      const reply = await heardAfter(scene, people[name], (one) =>
        one.submit('Send to the staff', { 'Anything to add? (optional)': text }),
      );
      const { students } = await complaintsOf(context, await course.staff());
      return { reply, told: (await texts(people.Grace)).length, complaints: students };
    }
    expect(await comment('Ada', 'Going well', 'All good, thanks')).toMatchObject({ told: 0, complaints: 0 });
    expect(await comment('Ada', 'Struggling', 'Not any more')).toMatchObject({ told: 1, complaints: 1 });
    expect(await comment('Jo', 'Mostly fine', 'One of them is harassing me')).toMatchObject({
      reply: expect.stringMatching(/sorry/),
      told: 1,
      complaints: 2,
    });
    expect(await inboxOf(context, await course.staff())).toHaveLength(2);
  });

  it('stays with the team that it was about when a student moves, who is then asked about the new one', async () => {
    const scene = await classroomAt('published');
    const { people, context, course } = scene;
    const order = (text) => heardAfter(scene, people.Grace, (grace) => grace.say(text));
    await order('checkin now');
    await heardAfter(scene, people.Ada, (ada) => ada.press('We need help'));
    for (const text of ['swap ada and jo', 'publish', 'yes']) await order(text);
    await days(scene, 0.5);
    expect((await texts(people.Ada)).at(-1)).toMatch(/This is about Team 2 in Polymer Physics.\nThe teaching staff/);
    await heardAfter(scene, people.Ada, (ada) => ada.press('Going well'));
    const { teams } = await checkInTrend(context, await course.staff());
    expect(teams.map(({ answers, urgency }) => [urgency, answers.map((some) => some.map(({ mood }) => mood))])).toEqual(
      [
        [0, [['help']]],
        [0, [['well']]],
      ],
    );
  });

  it('goes by email to a student who is not in chat, and no answer is in it', async () => {
    const scene = await classroomAt('published', { present: ['Tom', 'Grace'] });
    const smtp = await addEmail(scene.core);
    await heardAfter(scene, scene.people.Grace, (grace) => grace.say('checkin now'));
    const mails = smtp.taken();
    expect(mails.map(({ subject }) => subject)).toEqual(Array(7).fill('Polymer Physics: how is your team doing?'));
    expect(mails[0].text).toMatch(/This is about Team 1.*teammates don't.*#personal=/s);
  });
});

describe('a schedule of check-ins', () => {
  it('keeps its hour across summer time, and ends when it was told to', async () => {
    const scene = await classroomAt('published', { present: ['Ada', 'Grace'] });
    scene.core.clock.time = Date.UTC(2027, 2, 15, 10);
    await changeCourse(scene.context, scene.course.id, () => ({ timeZone: 'Europe/London' }));
    await scene.play(`
      Grace: checkin weekly until 30 March
      Bot: Check-in 1 … It repeats every week: next on Monday 22 March at 10:00 (Europe/London), and not after Tuesday 30 March…
    `);
    for (let i = 0; i < 4; i++) {
      const [latest] = (await all(scene)).slice(-1);
      await scene.core.settle((latest.repeat?.nextAt ?? latest.deadline + hour) - scene.core.clock.time);
    }
    expect((await all(scene)).map(({ openedAt }) => new Date(openedAt).toISOString().slice(5, 16))).toEqual([
      '03-15T10:00',
      '03-22T10:00',
      '03-29T09:00',
    ]);
    expect((await texts(scene.people.Ada)).filter((text) => text.startsWith('Hi'))).toHaveLength(2);
  });

  it('opens one, by day, however long the server was off', async () => {
    const scene = await classroomAt('published');
    await heardAfter(scene, scene.people.Grace, (grace) => grace.say('checkin weekly'));
    await scene.core.settle(30 * 24 * hour + 14 * hour);
    expect(await all(scene)).toHaveLength(1);
    await scene.core.settle(10 * hour);
    expect(await all(scene)).toHaveLength(2);
  });

  it.each([
    [[], 3],
    [['checkin stop'], 1],
    [['archive', 'yes'], 1],
    [['takeback', 'yes'], 1],
  ])('after %j has asked %i times in five days', async (orders, times) => {
    const scene = await classroomAt('published');
    for (const text of ['checkin every 2 days', ...orders])
      await heardAfter(scene, scene.people.Grace, (grace) => grace.say(text));
    await days(scene, 5);
    expect(await all(scene)).toHaveLength(times);
  });

  it('goes on, counted afresh, after one that is started by hand', async () => {
    const scene = await classroomAt('published');
    for (const text of ['checkin weekly', 'checkin close'])
      await heardAfter(scene, scene.people.Grace, (grace) => grace.say(text));
    await days(scene, 2);
    expect(await heardAfter(scene, scene.people.Grace, (grace) => grace.say('checkin now'))).toContain(
      'next on Wednesday 20 January',
    );
    await days(scene, 6);
    expect(await all(scene)).toHaveLength(2);
  });

  it('refuses what it cannot do, and says why', async () => {
    const early = await classroomAt('drafted');
    await early.play(`
      Grace: checkin now
      Bot: Students are asked about their teams once those are published. Publish first.
    `);
    const { play } = await classroomAt('published');
    await play(`
      Grace: checkin every 9 weeks
      Bot: A check-in can repeat every 1 to 28 days.
      Grace: checkin weekly until tomorrow
      Bot: The schedule must end after the next check-in is due, and within a year.
      Grace: checkin sometimes
      Bot: I didn't follow that, so I changed nothing. …
      Grace: checkin now?
      Bot: To ask how each team is doing…
      Bot to Ada: (nothing)
      Grace: checkin now
      Bot: Check-in 1 is open …
      Grace: checkin now
      Bot: Check-in 1 is still open. Close it before you start another.
      Grace: checkin every 3 days
      Bot: It repeats every 3 days…
      Grace: checkin extend 25 January
      Bot: The next check-in opens before then, which closes Check-in 1. …
    `);
  });
});

describe('the teams that need attention', () => {
  const attention = (...weeks) =>
    attentionFor(
      ['a', 'b', 'c'],
      weeks.map((week) => ({
        isOpen: week.startsWith('open'),
        answers: [...week.matchAll(/(\w):(\w+)/g)].map(([, memberId, mood]) => ({ memberId, mood })),
      })),
    );

  it.each([
    [['a:well b:fine'], []],
    [['a:help b:struggling c:struggling'], ['1 student asked for help', '2 students said that it is struggling']],
    [['a:help', 'open'], ['1 student asked for help']],
    [['a:help', 'open a:fine'], []],
    [['a:help', 'b:well', 'b:well'], []],
    [['z:help'], []],
    [['a:well b:well', 'a:fine b:fine'], ['Worse than the check-in before']],
    [['a:well b:well', 'a:fine b:fine', 'open'], ['Worse than the check-in before']],
    [['a:well b:well', 'a:fine b:well'], []],
    [['', 'open'], []],
    [['', '', 'open'], ['Nobody answered the last 2 check-ins']],
    [['', '', 'open a:well'], []],
  ])('%j gives %j', (weeks, reasons) => expect(attention(...weeks).reasons).toEqual(reasons));

  it('put one call for help before any number of lesser signs', () => {
    const order = [['a:help'], ['a:struggling b:struggling c:struggling'], ['a:struggling'], ['', ''], ['a:well']];
    const urgencies = order.map((weeks) => attention(...weeks).urgency);
    expect(urgencies).toEqual([...new Set(urgencies)].sort((a, b) => b - a));
  });
});
