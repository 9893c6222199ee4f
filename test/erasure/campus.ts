// The built server, and one marked student in two of its courses: from Moodle with Slack, and from a file with Teams.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { createSecrets } from '../../src/app/secrets.js';
import { sqlitePath } from '../../src/app/store.js';
import { isFinished, jobs } from '../../src/jobs/job.js';
import { startFakeMoodle } from '../fakes/moodle.js';
import { startFakeSlack } from '../fakes/slack.js';
import { startSmtp } from '../fakes/smtp.js';
import { startFakeTeams } from '../fakes/teams.js';
import { startServer, until } from '../support/server.js';
import { signIn } from '../support/web-client.js';

export const zelda = { name: 'Zéldara Quistwörth', email: 'zq.mark@example.edu', sisId: 'N90417736', grade: 73.1937 };

/** Put this in whatever she writes, and in whatever is written for her alone. */
export const ownWords = 'marzipan lighthouse';

const classmates = [
  'Ada Lovelace',
  'Thomas Müller',
  'Priya Anand',
  'Jiawei Sun',
  'Lena Sanders',
  'Jo Smith',
  'Omar Haddad',
].map((name, i) => ({
  name,
  email: `classmate${i}@example.edu`,
  sisId: `N1000000${i}`,
  grade: 60 + 5 * i,
}));

export const everyone = [zelda, ...classmates];

export const classFile = {
  name: 'class.csv',
  bytes: Buffer.from(
    [
      'student id,name,email,grade,language',
      ...everyone.map((one) => [one.sisId, one.name, one.email, one.grade, one === zelda ? 'Faroese' : 'English']),
    ].join('\n'),
  ),
};

export async function startCampus() {
  const [slack, teams, smtp, moodle] = await Promise.all([
    startFakeSlack({ rateScale: 1000 }),
    startFakeTeams({ rateScale: 1000 }),
    startSmtp(),
    startFakeMoodle({ students: everyone }),
  ]);
  moodle.students[0].id = 88170342;
  const server = await startServer({ ...slack.env(), ...teams.env(), ...smtp.env, ...moodle.env });
  moodle.install(server.url);
  slack.events.target = server.url;
  teams.target = () => server.url;
  const store = openSqliteStore(sqlitePath(server.dataFolder));

  /** Waits until the server has no job that is due. */
  const settled = () =>
    until(async () =>
      (await jobs.find(store, {})).every(
        (job) => isFinished(job) || (job.state === 'waiting' && job.at > Date.now() + 300),
      ),
    );

  async function enrol(platform, fake, staff, lms) {
    const { members } = await staff.get('/members');
    const links = await staff.links();
    const students = [];
    for (const { name, email } of everyone) {
      const { id } = members.find((member) => member.name === name);
      const page = (await signIn(links.find((link) => link.id === id).url)).course();
      students.push({ id, name, email, page, chat: fake.addPerson({ name, email }) });
    }
    const teacher = fake.addPerson({ name: moodle.teacher.name, email: moodle.teacher.email, isOwner: true });
    // In Teams, the first says which class team is meant.
    await teacher.command('link');
    await teacher.command(`link ${await staff.chatCode()}`);
    await staff.statusWhen(({ chat }) => chat);
    const [marked, ...others] = students;
    return { platform, fake, lms, smtp, server, store, settled, staff, teacher, zelda: marked, classmates: others };
  }

  const owner = await signIn(server.signInUrl);
  const fromLms = (await signIn(await moodle.launch(moodle.teacher))).course();
  await fromLms.statusWhen(({ counts, sync }) => counts.students === everyone.length && sync);
  const fromFile = await owner.addCourse('Linear Algebra');
  await fromFile.upload(classFile);
  const courses = [await enrol('slack', slack, fromLms, moodle), await enrol('teams', teams, fromFile, null)];
  const [inSlack, inTeams] = courses.map((course) => course.zelda.chat);

  return {
    server,
    store,
    owner,
    courses,
    settled,
    open: createSecrets(readFileSync(join(server.dataFolder, 'secret.key'), 'utf8').trim()).open,
    /** What says who she is. */
    identity: {
      givenName: 'Zeldara',
      familyName: 'Quistworth',
      email: 'zq.mark',
      studentNumber: zelda.sisId,
      lmsId: '88170342',
      slackId: inSlack.userId,
      teamsId: inTeams.userId,
      teamsBotId: inTeams.user.teamsId,
    },
    /** What retention removes too. */
    details: { grade: String(zelda.grade), column: 'Faroese', words: ownWords, timeZone: 'Atlantic/Faroe' },
    async stop() {
      await store.close();
      await server.stop();
      await Promise.all([slack, teams, smtp, moodle].map((fake) => fake.stop()));
    },
  };
}
