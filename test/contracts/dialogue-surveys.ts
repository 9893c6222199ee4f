import { expect, it } from 'vitest';
import { reviewResults } from '../../src/course/assessment/review-results.js';
import { startReview } from '../../src/course/assessment/start.js';
import { inboxOf } from '../../src/course/inbox/inbox.js';
import { classroomAt } from '../bot/scenes.js';
import { ratingsOf } from '../support/ratings.js';
import { cast, startClassroom } from './classroom.js';

const together = async ({ problem }) => ({
  teams: [{ number: 1, name: 'Team 1', section: null, members: problem.students.map(({ id }) => id) }],
  ...{ warnings: [], curve: [], moves: [], baselines: {} },
});

/** Check-ins and peer reviews. On the web the bot never speaks first, so a student asks for theirs. */
export function surveyDialogues(startDriver) {
  const published = (options) => classroomAt('published', options, (given) => startClassroom(startDriver, given));

  async function received({ core, driver }, person, word) {
    if (!driver.link) await person.say(word);
    await core.settle();
    return (await person.read()).at(-1);
  }

  it('a check-in is one tap, and its comment goes to the inbox', async () => {
    const scene = await published({ present: ['Ada', 'Grace'] });
    const { core, context, course, people, play } = scene;
    await people.Grace.command('checkin now');
    await core.settle();
    expect(await received(scene, people.Ada, 'check in')).toMatchObject({
      text: expect.stringMatching(
        /How is your team doing\? This is about Team 1.*staff see your answer, with your name/s,
      ),
      buttons: ['Going well', 'Mostly fine', 'Struggling', 'We need help', 'Message the staff'],
    });
    await play(`
      Ada presses Struggling
      Bot: Saved for Polymer Physics: Struggling. You can change that until Monday 18 January … [Change my answer]
    `);
    await people.Ada.submit('Send to the staff', { 'Anything to add? (optional)': 'We *never* meet <b>.' });
    await core.settle();
    expect((await inboxOf(context, await course.staff()))[0].messages).toMatchObject([
      { text: 'We *never* meet <b>.', checkIn: 'Check-in 1: Struggling' },
    ]);
    await play(`
      Grace: /formteams checkin
      Bot: Check-in 1 is open until … 1 of 8 have answered. … 1 team may need attention: … Team 1: 1 student said that it is struggling. …
    `);
  });

  it('a peer review is one form, which keeps a draft and takes comments', async () => {
    const scene = await published({ present: ['Ada', 'Grace'] });
    const { core, context, course, people } = scene;
    const { id } = await startReview(context, await course.staff());
    const asked = await received(scene, people.Ada, 'peer review');
    expect(asked.text).toMatch(/staff see who gave each rating.*teammates are never shown your ratings/s);
    expect(asked.form.inputs.map(({ label }) => label).filter((label) => label.endsWith('Reliability'))).toEqual([
      'Jiawei Sun: Reliability',
      'Priya Anand: Reliability',
      'Thomas Müller: Reliability',
      'You: Reliability',
    ]);

    await people.Ada.submit('Save', ratingsOf({ 'Jiawei Sun': 4, 'Thomas Müller': [1, 2] }));
    await core.settle();
    const [draft] = await people.Ada.read();
    expect(draft.text).toContain('They count once you have given the last 7 ratings.');
    expect(draft.form.inputs.flatMap(({ initial }) => initial.map((label) => label[0]))).toEqual([...'44412']);

    await people.Ada.submit('Save', ratingsOf({ 'Priya Anand': 3, 'Thomas Müller': [0, 0, 2], You: 3 }));
    await core.settle();
    expect((await people.Ada.read())[0].text).toContain('are saved, and they count');
    await people.Ada.press('Add comments');
    await core.settle();
    await people.Ada.submit('Save comments', { 'Comment on Thomas Müller': 'Reply sooner, <@U1> & co.' });
    await core.settle();
    const [team] = await reviewResults(context, await course.staff(), id);
    expect(Object.fromEntries(team.ratings.map(({ ratee, scores, comment }) => [ratee, [...scores, comment]]))).toEqual(
      {
        jiawei: [4, 4, 4, ''],
        priya: [3, 3, 3, ''],
        tom: [1, 2, 2, 'Reply sooner, <@U1> & co.'],
        ada: [3, 3, 3, ''],
      },
    );
  });

  it('a team of six with the default criteria is one form, also when it is filled in', async () => {
    const { OmarA: _a, OmarB: _b, ...members } = cast;
    const scene = await published({ present: ['Ada', 'Grace'], solve: together, members });
    const { core, context, course, people } = scene;
    await startReview(context, await course.staff());
    const { form } = await received(scene, people.Ada, 'peer review');
    await people.Ada.submit('Save', Object.fromEntries(form.inputs.map(({ label, options }) => [label, options[2]])));
    await core.settle();
    await people.Ada.press('Change my ratings');
    await core.settle();
    expect((await people.Ada.read()).at(-1).form.inputs.flatMap(({ initial }) => initial)).toHaveLength(18);
  });

  it('a team too large for one form is rated in parts, with the longest criteria allowed', async () => {
    const members = { ...cast, Jo: { ...cast.Jo, name: `*Jo* <!channel> ${'Long'.repeat(30)}` } };
    const scene = await published({ present: ['Ada', 'Grace'], solve: together, members });
    const { core, context, course, people } = scene;
    const criteria = [...'ABCDE'].map((name) => ({
      name: name.repeat(60),
      levels: [...'vwxyz'].map((level) => level.repeat(70)),
    }));
    const { id } = await startReview(context, await course.staff(), { criteria });
    let message = await received(scene, people.Ada, 'peer review');
    for (const reply of ['Part 2 of 4.', 'Part 3 of 4.', 'Part 4 of 4.', 'they count']) {
      expect(message.form.inputs).toHaveLength(10);
      await people.Ada.submit(
        'Save',
        Object.fromEntries(message.form.inputs.map(({ label, options }) => [label, options[2]])),
      );
      await core.settle();
      const replies = await people.Ada.read();
      expect(replies.map(({ text }) => text).join()).toContain(reply);
      message = replies.at(-1);
    }
    const [team] = await reviewResults(context, await course.staff(), id);
    expect(team.ratings.filter(({ counts }) => counts)).toHaveLength(8);
  });
}
