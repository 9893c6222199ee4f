import { describe, expect, it } from 'vitest';
import { writeCsv } from '../../adapters/files/write.js';
import { groupBy } from '../../src/collections.js';
import { requireStudent } from '../../src/course/access/authority.js';
import { saveRatings } from '../../src/course/assessment/answer-review.js';
import { surveyAnswers } from '../../src/course/assessment/answers.js';
import { rewordCriteria } from '../../src/course/assessment/change.js';
import { defaultCriteria } from '../../src/course/assessment/criteria.js';
import { feedbackFor, feedbackIn } from '../../src/course/assessment/feedback.js';
import { configureMarks } from '../../src/course/assessment/marks/configure.js';
import { marksView } from '../../src/course/assessment/marks/view.js';
import { ownRatees, ownSurvey } from '../../src/course/assessment/own-surveys.js';
import { ratedTeamsOf } from '../../src/course/assessment/ratings.js';
import { ratingsTable } from '../../src/course/assessment/ratings-table.js';
import { hideComment, releaseFeedback, withdrawFeedback } from '../../src/course/assessment/release.js';
import { reviewResults } from '../../src/course/assessment/review-results.js';
import { startReview, usualSettings } from '../../src/course/assessment/start.js';
import { getReview, surveys } from '../../src/course/assessment/survey.js';
import { copyCourse } from '../../src/course/courses/copy.js';
import { inboxOf } from '../../src/course/inbox/inbox.js';
import { asStudent } from '../../src/course/people/student-view.js';
import { deleteCourse } from '../../src/course/privacy/delete-course.js';
import { eraseStudent } from '../../src/course/privacy/erase-student.js';
import { exportStudent } from '../../src/course/privacy/export-student.js';
import { enterAnswer } from '../../src/course/questions/answering.js';
import { teammates } from '../../src/course/questions/teammates.js';
import { sweep } from '../../src/course/work.js';
import { peerFactors } from '../../src/marks/peers/factors.js';
import { readRatingsTables } from '../../src/marks/peers/ratings-table.js';
import { addEmail } from '../support/email.js';
import { ratingsOf } from '../support/ratings.js';
import { classroomAt, heardAfter } from './scenes.js';

const day = 24 * 3_600_000;
const friday = Date.UTC(2027, 0, 15, 17);
const everyone = { 'Jiawei Sun': 3, 'Priya Anand': 3, 'Thomas Müller': 3, You: 3 };

/** Ada, Jiawei, Tom and Priya are Team 1, and a review is open until Friday. */
async function reviewing(settings = {}, options = {}) {
  const scene = await classroomAt('published', options);
  const { core, context, course, people } = scene;
  const staff = await course.staff();
  const { id } = await startReview(context, staff, { deadline: friday, ...settings });
  await core.settle();
  for (const person of Object.values(people)) await person.read();
  return {
    ...scene,
    id,
    staff,
    order: (text) => heardAfter(scene, people.Grace, (grace) => grace.say(text)),
    heard: async (name) => (await people[name].read()).map(({ text }) => text),
    /** By member id, and 3 for the rest. */
    async rates(rater, scores = {}, comments = {}) {
      const student = await course.student(rater);
      const given = ownRatees(await ownSurvey(context, student, id)).map(({ key, memberId }) => ({
        key,
        scores: Array(3).fill(scores[memberId] ?? 3),
        comment: comments[memberId] && { text: comments[memberId], isUrgent: false },
      }));
      return saveRatings(context, student, id, given);
    },
    async pairs() {
      const given = (await reviewResults(context, staff, id)).flatMap(({ ratings }) => ratings);
      return given.flatMap(({ rater, ratee, counts }) => (counts ? `${rater}>${ratee}` : [])).sort();
    },
    async factors() {
      const factors = peerFactors(await ratedTeamsOf(context, staff.setId, id), { selfRatings: true });
      return Object.fromEntries(factors.map((one) => [one.id, one]));
    },
    feedback: async (memberId) => feedbackFor(context, await getReview(context, staff.setId, id), memberId),
  };
}

describe('opening a peer review', () => {
  it('shows what will be asked first, and asks nobody until a yes', async () => {
    const { play } = await classroomAt('published');
    await play(`
      Grace: peer review open by Friday without self-ratings
      Bot: I'll ask 8 students to rate their teammates by Friday 15 January at 17:00 (UTC), on: Share of the work
        Reliability Working together … [Open the peer review] [Cancel]
      Bot to Ada: (nothing)
      Grace: ok
      Bot: I'll ask 8 students to rate their teammates by Friday 15 January at 17:00 …
      Grace: yes
      Bot: Peer review 1 is open until Friday 15 January at 17:00 (UTC). I'm starting to ask 8 students…
      Bot: … Reached 8 of 8 students.
      Bot to Ada: Hi Ada… Peer review 1 for Polymer Physics is open until Friday … Please rate your teammates in Team 1. …
      Grace presses Open the peer review
      Bot: That button is from an earlier message…
      Grace: start a peer review
      Bot: Peer review 1 is still open. Close it before you start another.
    `);
  });

  it("starts from the course's latest criteria, and refuses bad ones by name", async () => {
    const { context, staff, order } = await reviewing({ criteria: [{ name: ' Lab  work ' }], selfRatings: false });
    await order('close');
    const start = (criteria) => startReview(context, staff, { criteria });
    await expect(start([])).rejects.toThrow('1 to 6 criteria');
    await expect(start([{ name: 'Effort' }, { name: 'effort' }])).rejects.toThrow('Two criteria are called "effort"');
    await expect(start([{ name: 'Effort', levels: ['Low', 'High'] }])).rejects.toThrow('all 5 levels of "Effort"');
    expect(await start()).toMatchObject({
      name: 'Peer review 2',
      selfRatings: false,
      criteria: [{ name: 'Lab work' }],
    });
  });

  it('shows in Student view, and its criteria go with a copy of the course', async () => {
    const { context, staff, id, course } = await reviewing({ criteria: [{ name: 'Lab work' }] });
    const preview = await asStudent(context, staff, staff.setId);
    const student = await requireStudent(preview.context, preview.principal, staff.course.id);
    expect(ownRatees(await ownSurvey(preview.context, student, id))).toHaveLength(5);
    expect((await getReview(context, staff.setId, id)).teams[0].members).toHaveLength(4);
    const copy = await copyCourse(context, await course.staff(), 'Next year');
    expect(usualSettings(copy).criteria).toMatchObject([{ name: 'Lab work' }]);
  });

  it.each(['archive', 'takeback'])('is closed by %s, which says so first', async (command) => {
    const { context, staff, id, order, rates, pairs } = await reviewing();
    await rates('ada');
    expect(await order(command)).toContain('Peer review 1 closes now, and keeps its answers.');
    await order('yes');
    await order('publish');
    expect((await getReview(context, staff.setId, id)).deadline).toBeLessThan(context.now());
    expect([await order('peers'), (await pairs()).length]).toEqual([expect.stringContaining('has closed. 1 of 8'), 4]);
  });

  it('reminds those who have not finished, unless they turned reminders off', async () => {
    const scene = await reviewing();
    await scene.rates('ada');
    await heardAfter(scene, scene.people.Jo, (jo) => jo.say('stop reminders'));
    await heardAfter(scene, scene.people.Tom, (tom) => tom.submit('Save', ratingsOf({ You: 5 })));
    await scene.core.settle(day);
    expect(await scene.order('remind')).toMatch(/6 students/);
    expect([await scene.heard('Ada'), await scene.heard('Jo')]).toEqual([[], []]);
    expect(await scene.heard('Tom')).toEqual([expect.stringContaining('the last 9 ratings')]);
    expect(await scene.order('peers')).toMatch(/1 of 8 have answered.*not counted: Thomas Müller\./s);
  });

  it('asks which is meant when a check-in is open too', async () => {
    const { order } = await reviewing();
    await order('checkin now');
    expect(await order('close')).toBe(
      'A check-in and a peer review are both open. Say "/formteams checkin close" or "/formteams peers close".',
    );
  });
});

describe('a student who is late', () => {
  it('keeps what they sent, can ask for longer, and alone gets it', async () => {
    const scene = await reviewing();
    const { core, people, play, pairs } = scene;
    await core.settle(5 * day);
    expect(await heardAfter(scene, people.Ada, (ada) => ada.submit('Save', ratingsOf(everyone)))).toMatch(
      /has closed, so your ratings don't count\. I've kept them.*Could I have longer/s,
    );
    expect(await pairs()).toEqual([]);
    await play(`
      Ada: yes
      Bot: …passed…
      Bot to Grace: …Ada Lovelace…I missed the deadline for Peer review 1…
      Grace: peers extend Ada to Monday noon
      Bot: Ada Lovelace can answer until Monday 18 January at 12:00 (UTC).
      Bot to Ada: Hi Ada… The staff have given you longer. … until Monday 18 January at 12:00 (UTC). Your ratings are kept as a draft. …
      Bot to Tom: (nothing)
      Grace: peers release
      Bot: Students can still answer Peer review 1, and feedback could sway them. …
    `);
    expect(await heardAfter(scene, people.Ada, (ada) => ada.submit('Save'))).toContain('are saved, and they count');
    expect((await scene.rates('tom')).own.progress).toBe('begun');
    expect(await pairs()).toEqual(['ada>ada', 'ada>jiawei', 'ada>priya', 'ada>tom']);
  });

  it('cannot change an answer after the deadline, unless it was sent before', async () => {
    const scene = await reviewing();
    const { core, context, people, staff, id } = scene;
    await scene.rates('tom');
    core.clock.time = friday - 1000;
    await people.Ada.submit('Save', ratingsOf(everyone));
    await core.settle(60_000);
    expect((await scene.heard('Ada')).join()).toContain('they count');
    await scene.rates('tom', { ada: 1 });
    const [team] = await reviewResults(context, staff, id);
    expect(team.students.map(({ factor }) => factor)).toEqual([1, 1, 1, 1]);
  });

  it('is reminded during an extension, at whose end the staff hear the outcome again', async () => {
    const scene = await reviewing();
    for (const text of ['peers close', 'peers extend Ada to 19 January']) await scene.order(text);
    await scene.heard('Ada');
    for (let i = 0; i < 36; i++) await scene.core.settle(day / 4);
    expect(await scene.heard('Ada')).toEqual(Array(2).fill(expect.stringMatching(/^You haven't answered yet/)));
    expect([await scene.heard('Tom'), await scene.heard('Grace')]).toEqual([
      [],
      [expect.stringContaining('has closed')],
    ]);
  });

  it('has a comment passed to the staff, and no old form undoes a newer comment', async () => {
    const scene = await reviewing();
    const { context, people, staff, id } = scene;
    const comment = (text) => (ada) => ada.submit('Save comments', { 'Comment on Priya Anand': text });
    await scene.rates('ada');
    for (const step of [(ada) => ada.say('peer review'), (ada) => ada.press('Add comments')])
      await heardAfter(scene, people.Ada, step);
    await scene.rates('ada', {}, { tom: 'From the page' });
    await heardAfter(scene, people.Ada, comment('From chat'));
    await scene.order('close');
    expect(await heardAfter(scene, people.Ada, comment('Too late'))).toContain("I've passed your comment");
    const [{ ratings }] = await reviewResults(context, staff, id);
    expect(ratings.flatMap((one) => one.comment || []).sort()).toEqual(['From chat', 'From the page']);
    expect((await inboxOf(context, staff))[0].messages[0].text).toBe('In Peer review 1, about Priya Anand: Too late');
  });

  it('is asked again, with those who have not answered, when it is reopened', async () => {
    const scene = await reviewing();
    await scene.rates('ada');
    await scene.order('peers close');
    expect(await scene.order('peers extend Monday')).toMatch(/open until Monday 18 January/);
    expect([(await scene.heard('Ada')).length, (await scene.heard('Tom')).length]).toEqual([0, 1]);
  });
});

describe('a change of team midway', () => {
  async function swapped() {
    const scene = await reviewing();
    await scene.rates('ada', { tom: 5 });
    await scene.rates('tom', { ada: 2 }, { ada: 'Hard to reach' });
    for (const text of ['swap ada and jo', 'publish', 'yes']) await scene.order(text);
    for (const name of Object.keys(scene.people)) await scene.heard(name);
    return scene;
  }

  it('leaves everyone rating the team that they were in', async () => {
    const scene = await swapped();
    expect(await scene.order('peers')).toMatch(/Jo Smith and Ada Lovelace changed team/);
    await scene.rates('priya');
    expect(await scene.pairs()).toEqual(expect.arrayContaining(['ada>tom', 'tom>ada', 'priya>ada']));
  });

  it('can follow the new teams, keeping every rating and asking only for the new ones', async () => {
    const scene = await swapped();
    const { context, people, staff, id } = scene;
    await scene.order('peers teams');
    expect(await scene.pairs()).toEqual(['tom>jiawei', 'tom>priya', 'tom>tom']);
    expect(await scene.heard('Tom')).toEqual([expect.stringContaining('there are 3 more to give')]);
    expect(await scene.order('peers')).toMatch(/2 of 8 have answered.*still to rate: Thomas Müller and Ada Lovelace/s);
    expect((await scene.factors()).ada).toMatchObject({ hasAnswered: true, factor: 1 });
    const kept = (await reviewResults(context, staff, id)).flatMap(({ ratings }) => ratings);
    expect(kept).toContainEqual(
      expect.objectContaining({ rater: 'tom', ratee: 'ada', comment: 'Hard to reach', counts: false }),
    );
    await heardAfter(scene, people.Tom, (tom) => tom.submit('Save', ratingsOf({ 'Jo Smith': 4 })));
    expect(await scene.pairs()).toContain('tom>jo');

    for (const text of ['swap ada and jo', 'publish', 'yes', 'peers teams']) await scene.order(text);
    expect(await scene.pairs()).toEqual(expect.arrayContaining(['ada>tom', 'tom>ada']));
  });

  it('counts a draft that lacked only someone who has left, and that student again if they return', async () => {
    const scene = await reviewing();
    const { course, people, factors } = scene;
    const { 'Priya Anand': _, ...rest } = everyone;
    await heardAfter(scene, people.Ada, (ada) => ada.submit('Save', ratingsOf(rest)));
    await scene.rates('tom', { priya: 1 });
    await course.changeMember('priya', { dropped: true });
    await scene.order('close');
    expect([(await factors()).ada.hasAnswered, (await factors()).priya]).toEqual([true, undefined]);
    await course.changeMember('priya', { dropped: false });
    expect((await factors()).priya.factor).toBeLessThan(1);
    expect(await scene.order('peers extend Priya to Monday')).toContain('can answer until');
  });

  it('leaves out a student who leaves the class before the end, and not one who leaves after', async () => {
    const scene = await reviewing();
    const { course, people, pairs } = scene;
    await course.changeMember('priya', { dropped: true });
    expect(await heardAfter(scene, people.Ada, (ada) => ada.submit('Save', ratingsOf(everyone)))).toMatch(
      /no longer in your team.*they count/s,
    );
    await scene.order('close');
    await course.changeMember('tom', { dropped: true });
    expect(await pairs()).toEqual(['ada>ada', 'ada>jiawei', 'ada>tom']);
  });
});

describe('flags', () => {
  it('point out friends who rate an outsider down, from who nominated whom', async () => {
    const scene = await reviewing();
    const friends = ['ada', 'jiawei', 'priya'];
    for (const id of friends) await scene.rates(id, { ada: 4, jiawei: 4, priya: 4, tom: 1 });
    await scene.rates('tom');
    expect(await scene.order('peers')).not.toMatch(/nominat|asked for|chose/);
    for (const id of friends)
      await enterAnswer(
        scene.context,
        scene.staff,
        teammates,
        id,
        friends.filter((other) => other !== id),
      );
    expect(await scene.order('peers')).toMatch(/Team 1: .*(nominat|asked for|chose).*Thomas Müller/);
  });
});

it('downloads as a table that gives the same factors, and whose comments are no formulas', async () => {
  const { context, staff, id, rates } = await reviewing();
  await rates('ada', { tom: 1 }, { tom: '=HYPERLINK("x")' });
  await rates('priya', { jiawei: 5 });
  const bytes = writeCsv(await ratingsTable(context, staff, id));
  expect(Buffer.from(bytes).toString()).toContain("'=HYPERLINK");
  const { teams } = readRatingsTables(await context.files.readTables({ name: 'ratings.csv', bytes }));
  const byId = (students) => Object.fromEntries(students.map((one) => [one.id, one.factor.toFixed(9)]));
  const shown = byId((await reviewResults(context, staff, id)).flatMap(({ students }) => students));
  expect(byId(peerFactors(teams, { selfRatings: true }))).toEqual(shown);
  expect([Object.keys(shown).length, Number(shown.tom) < 1]).toEqual([8, true]);
});

describe('feedback', () => {
  const said = { ada: 'First remark', jiawei: 'Second remark', priya: 'Third remark' };

  async function rated(options) {
    const scene = await reviewing({}, options);
    for (const [i, rater] of Object.keys(said).entries())
      await scene.rates(rater, { tom: [1, 1, 2][i] }, { tom: said[rater] });
    await scene.order('peers close');
    return scene;
  }

  it('is shown only after release, without names or single ratings, and not from fewer than three', async () => {
    const { play, feedback } = await rated();
    expect(await feedback('tom')).toBeNull();
    await play(`
      Tom: feedback
      Bot: The staff have not released feedback from Peer review 1.
      Grace: peers release
      Bot: 1 student would get a rounded average for each criterion, and 3 comments without names. 7 students would get
        nothing, … [Release feedback] [Cancel]
      Bot to Tom: (nothing)
      Grace presses Release feedback
      Bot: Feedback is released to 1 student.
      Bot to Tom: Your feedback from Peer review 1 for Polymer Physics is ready. [See my feedback]
      Bot to Ada: (nothing)
      Tom presses See my feedback
      Bot: Your feedback from Peer review 1 for Polymer Physics Share of the work: about 1 of 5. Did little or none of it …remark…remark…remark…
      Ada: my feedback
      Bot: There is no feedback for you from Peer review 1. With fewer than 3 teammates rating you, …
    `);
    const orders = new Set();
    for (let i = 0; i < 200; i++) orders.add((await feedback('tom')).comments.join());
    expect(orders.size).toBe(6);
  });

  it('never tells what any one rater gave', () => {
    const review = { kind: 'review', criteria: [{}], selfRatings: false };
    const levelOf = (scores) => {
      const members = ['me', ...scores.keys()];
      const answerOf = (memberId) => ({
        memberId,
        answeredAt: 1,
        ratings: [{ memberId: 'me', scores: [scores[memberId]], comment: '' }],
      });
      return feedbackIn(review, { members }, answerOf)[0].levels[0];
    };
    const lists = (length) =>
      length ? lists(length - 1).flatMap((rest) => [1, 2, 3, 4, 5].map((one) => [one, ...rest])) : [[]];
    for (const raters of [3, 4, 5]) {
      const byLevel = groupBy(lists(raters), levelOf);
      const possibleFirsts = [...byLevel.values()].map((some) => new Set(some.map(([first]) => first)).size);
      expect([byLevel.size, Math.min(...possibleFirsts) > 1]).toEqual([5, true]);
    }
  });

  it('does not move when a rater answers or changes their answer after its release', async () => {
    const scene = await rated();
    const { context, staff, id, feedback } = scene;
    await releaseFeedback(context, staff, id);
    expect(await scene.order('peers extend Ada to Monday')).toContain('already released');
    await scene.rates('ada', { tom: 5 }, { tom: 'Words that nobody has vetted' });
    await scene.order('peers close');
    await withdrawFeedback(context, staff, id);
    expect(await feedback('tom')).toBeNull();
    await releaseFeedback(context, staff, id);
    const { levels, comments } = await feedback('tom');
    expect([levels[0].level, comments.sort()]).toEqual([1, Object.values(said)]);
    await expect(rewordCriteria(context, staff, id, defaultCriteria)).rejects.toThrow('can no longer change');
  });

  it('leaves out a comment that staff hide, before or after its release', async () => {
    const { context, staff, id, feedback } = await rated();
    await hideComment(context, staff, id, { rater: 'ada', ratee: 'tom', isHidden: true });
    expect(await releaseFeedback(context, staff, id)).toEqual({ students: 1, tooFew: 7, comments: 2 });
    await hideComment(context, staff, id, { rater: 'priya', ratee: 'tom', isHidden: true });
    expect((await feedback('tom')).comments).toEqual(['Second remark']);
  });

  it('holds back a comment that tells of harm, and passes it to the staff at once', async () => {
    const scene = await reviewing();
    const { context, people, staff, id } = scene;
    for (const rater of ['ada', 'jiawei', 'priya']) await scene.rates(rater);
    for (const step of [(ada) => ada.say('peer review'), (ada) => ada.press('Add comments')])
      await heardAfter(scene, people.Ada, step);
    const send = (ada) => ada.submit('Save comments', { 'Comment on Thomas Müller': 'He keeps harassing me' });
    expect(await heardAfter(scene, people.Ada, send)).toMatch(/sorry.*kept from your teammates/s);
    await heardAfter(scene, people.Ada, send);
    expect(await inboxOf(context, staff)).toMatchObject([{ isUrgent: true, about: ['tom'], messages: [{}] }]);
    await scene.order('peers close');
    await releaseFeedback(context, staff, id);
    expect((await scene.feedback('tom')).comments).toEqual([]);
  });

  it('is announced by email, and not sent in it', async () => {
    const scene = await rated({ present: ['Grace'] });
    const smtp = await addEmail(scene.core);
    await releaseFeedback(scene.context, scene.staff, scene.id);
    await scene.core.settle();
    const mails = smtp.taken();
    expect(mails.map(({ recipients, subject }) => [...recipients, subject])).toEqual([
      ['tom@example.edu', 'Polymer Physics: your feedback is ready'],
    ]);
    expect(mails[0].text).not.toMatch(/remark|of 5/);
  });

  describe("and a student's data", () => {
    const stored = async ({ context: { store } }, names = ['surveys', 'survey-answers', 'feedback', 'deliveries']) =>
      JSON.stringify(await Promise.all(names.map((name) => store.find(name, {}))));

    it('exports what they gave, and of what they got only the feedback', async () => {
      const { context, staff, id } = await rated();
      const exported = async (member) => (await exportStudent(context, staff, member)).rounds[0].surveys[0];
      expect((await exported('ada')).ratingsGiven).toContainEqual(
        expect.objectContaining({ of: 'Thomas Müller', comment: 'First remark' }),
      );
      expect(await exported('tom')).toMatchObject({ ratingsGiven: [], feedback: null });
      await releaseFeedback(context, staff, id);
      expect((await exported('tom')).feedback.comments).toHaveLength(3);
      expect(JSON.stringify(await exported('tom'))).not.toMatch(/ada|priya|jiawei/i);
    });

    it('erases what they gave, what they got and their name, without giving away which comment was theirs', async () => {
      const scene = await reviewing();
      const { context, staff, id } = scene;
      await scene.rates('priya', {}, { tom: 'From her' });
      await scene.rates('jiawei', {}, { tom: 'Left it all to Priya Anand', priya: 'About her' });
      await scene.rates('ada', {}, { tom: 'Fine' });
      for (const text of ['peers extend Priya to Monday', 'peers close']) await scene.order(text);
      await releaseFeedback(context, staff, id);
      expect(await stored(scene)).toMatch(/priya.*From her/is);
      await eraseStudent(context, staff, 'priya');
      expect(await stored(scene)).not.toMatch(/priya|From her|About her/i);
      expect(await stored(scene)).toContain('Left it all to');
      expect(await scene.feedback('tom')).toMatchObject({ levels: { length: 3 }, comments: [] });
    });

    it('moves no factor, even of a review that the marks do not use yet', async () => {
      const { context, staff, id, factors } = await rated();
      const before = (await factors()).tom.factor;
      await eraseStudent(context, staff, 'priya');
      await configureMarks(context, staff, { reviewId: id });
      const { students } = await marksView(context, staff);
      expect((await factors()).tom.factor).not.toBe(before);
      expect(students.find(({ memberId }) => memberId === 'tom').peer.factor).toBe(before);
      expect(students.map(({ name }) => name)).toContain('Omar Haddad (section B)');
    });

    it('goes after the retention period, and with the course', async () => {
      const scene = await rated();
      const { core, context, staff, id } = scene;
      await releaseFeedback(context, staff, id);
      for (const [wait, left] of [
        [170, 3],
        [20, 0],
      ]) {
        await core.settle(wait * day);
        await sweep(context);
        await core.settle();
        expect(await surveyAnswers.find(context.store, {})).toHaveLength(left);
      }
      expect(await stored(scene)).not.toContain(id);

      const other = await rated();
      await releaseFeedback(other.context, other.staff, other.id);
      await deleteCourse(other.context, other.staff);
      expect([await surveys.find(other.context.store, {}), await stored(other)]).toEqual([[], '[[],[],[],[]]']);
    });
  });
});
