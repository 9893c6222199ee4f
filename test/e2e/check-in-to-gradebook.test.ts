import { expect, onTestFinished, test } from 'vitest';
import { botHandlers, compose, receive } from '../../src/bot/bot.js';
import { ownerSignInUrl } from '../../src/course/access/links.js';
import { changeCourse } from '../../src/course/courses/course.js';
import { matchDirectory } from '../../src/course/people/identities.js';
import { inHalves } from '../bot/scenes.js';
import { cast } from '../contracts/classroom.js';
import { play } from '../contracts/transcript.js';
import { startFakeCanvas } from '../fakes/canvas.js';
import { startFakeMoodle } from '../fakes/moodle.js';
import { startSlackDriver } from '../fakes/slack-driver.js';
import { startTeamsDriver } from '../fakes/teams-driver.js';
import { serveWeb, startWebDriver } from '../fakes/web-driver.js';
import { startCourse } from '../lms/tool.js';
import { ratingsOf } from '../support/ratings.js';
import { signIn } from '../support/web-client.js';

const team = ['Ada', 'Jiawei', 'Tom', 'Priya'];
const others = ['Jo', 'Lena'];

/** A course from the LMS, its people on one platform, and the API of the staff's page. */
async function startTerm(startDriver, startLms) {
  const students = [...team, ...others].map((who) => ({ name: cast[who].name, email: cast[who].email }));
  const { lms, tool, context, open } = await startCourse(startLms, {
    students,
    core: { handlers: botHandlers, compose, solve: inHalves },
  });
  const { id, principal } = await open();
  const deliver = (inbound) => receive(context, inbound);
  const web = await serveWeb(tool, deliver);
  const driver = await startDriver(tool, deliver);
  onTestFinished(() => Promise.all([web.stop(), driver.stop()]));
  const people = {};
  for (const [i, person] of [...lms.students, lms.teacher].entries()) {
    const { name, email } = person;
    const who = [...team, ...others][i] ?? 'Grace';
    people[who] = await driver.addPerson({ name, email, courseId: id, memberId: lms.subjectOf(person) });
  }
  if (driver.link) {
    const chat = { ...driver.link, linkedBy: principal.memberId };
    await matchDirectory(context, await changeCourse(context, id, () => ({ chat })));
  }
  const page = async () => (await signIn(await ownerSignInUrl(context), web.url)).course(id);
  /** A sync ends a teacher's link to the page, so she comes back by another. */
  async function daysPass(days) {
    await tool.settle(days * 24 * 3_600_000);
    if (!driver.link) people.Grace = await driver.addPerson({ courseId: id, memberId: principal.memberId });
  }
  return { lms, tool, people, page, daysPass, speaksFirst: driver.link !== null };
}

test.each([
  ['Slack, with Moodle', startSlackDriver, startFakeMoodle],
  ['Teams, with Canvas', startTeamsDriver, startFakeCanvas],
  ['the page, with Moodle', startWebDriver, startFakeMoodle],
])('a team goes from a check-in to its marks in the gradebook, on %s', async (_name, startDriver, startLms) => {
  const { lms, tool, people, page, daysPass, speaksFirst } = await startTerm(startDriver, startLms);
  const talk = (transcript) => play(tool, people, transcript);
  async function does(who, act) {
    await act(people[who]);
    await tool.settle();
    return (await people[who].read()).map(({ text }) => text).join('\n');
  }
  const opens = (who, word) => speaksFirst || does(who, (student) => student.say(word));
  for (const command of ['form 4', 'publish']) await does('Grace', (grace) => grace.command(command));
  await tool.settle(60_000);

  await talk(`
    Grace: /formteams checkin now
    Bot: Check-in 1 is open until Monday 18 January …
  `);
  for (const who of ['Ada', 'Tom']) await opens(who, 'check in');
  await talk(`
    Tom presses Going well
    Bot: Saved for …: Going well. …
    Ada presses We need help
    Bot: Saved for …: We need help. … I've told the teaching staff that your team needs help. …
    Grace: /formteams checkin
    Bot: … 2 of 6 have answered. … 1 team may need attention: … Team 1: 1 student asked for help. …
  `);
  await daysPass(63);
  await talk(`
    Grace: /formteams peers open by Friday
    Bot: I'll ask 6 students to rate their teammates and themselves by Friday 19 March at 17:00 … [Open the peer review] [Cancel]
    Grace presses Open the peer review
    Bot: Peer review 1 is open until Friday 19 March at 17:00 …
  `);

  // Three give Tom 1 of their 10 points for each criterion. Tom gives everyone the same.
  for (const who of team) {
    await opens(who, 'peer review');
    const scores = team.map((other) => [
      other === who ? 'You' : cast[other].name,
      other === 'Tom' && who !== 'Tom' ? 1 : 3,
    ]);
    expect(await does(who, (student) => student.submit('Save', ratingsOf(Object.fromEntries(scores))))).toContain(
      'they count',
    );
  }
  await daysPass(5);
  await talk(`
    Grace: /formteams peers
    Bot: Peer review 1 has closed. 4 of 6 have answered. No answer from: Jo Smith and Lena Sanders. …
      Team 1: Thomas Müller was rated well below the rest of the team … [Release feedback]
    Grace presses Release feedback
    Bot: 4 students would get a rounded average … 2 students would get nothing… [Release feedback] [Cancel]
    Grace: yes
    Bot: Feedback is released to 4 students.
    Tom: my feedback
    Bot: Your feedback from Peer review 1 … Share of the work: about 1 of 5. …
  `);

  const course = await page();
  const at = `/sets/${(await course.get()).set.id}`;
  const [{ id: reviewId }] = (await course.get(`${at}/reviews`)).reviews;
  await course.patch(`${at}/markbook`, { reviewId, peer: { weight: 0.5 } });
  const changes = [80, 60].map((score, i) => ({ team: i + 1, criterion: 'mark', score }));
  await course.patch(`${at}/markbook/scores`, { changes });
  const { seen } = await course.get(`${at}/gradebook/preview`);
  expect(lms.course.gradebook()).toEqual([]);
  await course.post(`${at}/gradebook`, { seen });
  await tool.settle();
  // Tom's factor is 3 × 0.1 + 0.25 = 0.55, and the others' 3 × 0.3 + 0.25 = 1.15. Half of each mark follows it.
  expect(lms.course.gradebook().map(({ scores }) => scores)).toEqual([
    {
      'Ada Lovelace': 86,
      'Jiawei Sun': 86,
      'Thomas Müller': 62,
      'Priya Anand': 86,
      'Jo Smith': 60,
      'Lena Sanders': 60,
    },
  ]);
});
