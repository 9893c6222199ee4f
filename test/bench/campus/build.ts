// A campus on the built server and the fake Slack, set up through the API and the bot as its staff would.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hears } from '../../e2e/slack-class.js';
import { startFakeSlack } from '../../fakes/slack.js';
import { cohortCsv, generateCohort } from '../../support/cohorts.js';
import { cpuSeconds } from '../../support/measures.js';
import { startServer, until } from '../../support/server.js';
import { signIn } from '../../support/web-client.js';

const studentsPerCourse = 60;
const metricsToken = 'the-metrics-token-of-the-campus-benchmark';
const preloads = ['../../support/loopback-guard.mjs', './count-rows.mjs'].map((path) => new URL(path, import.meta.url));

/** One large class, a tenth of the courses with 30 students and a deadline, and the others sharing the rest. */
function planOf(courses) {
  const small = Array(courses / 10).fill({ role: 'small', size: 30 });
  const others = courses - small.length - 1;
  const left = courses * studentsPerCourse - 4 * courses - 30 * small.length;
  const sizeOf = (i) => Math.floor((left + i) / others);
  return [
    { role: 'large', size: 4 * courses },
    ...small,
    ...Array.from({ length: others }, (_, i) => ({ role: 'other', size: sizeOf(i) })),
  ];
}

/** The server limits how fast one person may call it, and here the owner does the work of 500 instructors. */
export async function patiently(call) {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (error.status !== 429) throw error;
      await sleep(1000);
    }
  }
}

export async function startCampus() {
  const slack = await startFakeSlack({ rateScale: 1 });
  const NODE_OPTIONS = [...preloads.map(({ href }) => `--import ${href}`), process.env.SERVER_NODE_OPTIONS ?? ''].join(
    ' ',
  );
  const server = await startServer({
    ...slack.env(),
    ...slack.oauth.env,
    NODE_OPTIONS,
    FORMTEAMS_METRICS_TOKEN: metricsToken,
  });
  slack.events.target = server.url;

  /** The sum of the series whose name and labels match. */
  async function metric(series) {
    const response = await fetch(`${server.url}/metrics`, { headers: { authorization: `Bearer ${metricsToken}` } });
    const lines = (await response.text()).split('\n').filter((line) => series.test(line));
    return lines.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  }

  /** What the server has used since it started. */
  async function costSoFar() {
    const file = join(server.dataFolder, 'rows.json');
    process.kill(server.pid, 'SIGUSR2');
    await until(() => existsSync(file), 'the count of rows');
    const rows = JSON.parse(readFileSync(file, 'utf8'));
    rmSync(file);
    const jobs = await metric(/^formteams_job_attempts_total.*outcome="done"/);
    return { ...rows, jobs, cpu: cpuSeconds(server.pid) };
  }

  return {
    slack,
    server,
    metric,
    costSoFar,
    async stop() {
      await server.stop();
      await slack.stop();
    },
  };
}

/** Imports, links and opens every course. The invitations are then going out, as fast as Slack allows. */
export async function addCourses({ slack, server, metric }, { courses, workspaces }) {
  const owner = await signIn(server.signInUrl);
  const spaces = Array.from({ length: workspaces }, (_, i) =>
    i === 0 ? slack : slack.addWorkspace({ teamId: `T0FACULTY${i}`, name: `Faculty ${i}` }),
  );
  const classes = planOf(courses).map(({ role, size }, i) => {
    const space = spaces[i % workspaces];
    const students = generateCohort({ size, seed: i + 1, participation: 1 }).map((student) => {
      const email = student.email.replace('@', `@c${i}.`);
      return { ...student, email, chat: space.addPerson({ name: student.name, email }) };
    });
    return { role, space, students, title: `Course ${i}`, teacher: space.addPerson({ name: `Teacher ${i}` }) };
  });

  for (const [i, one] of classes.entries()) {
    const { role, space, students, title, teacher } = one;
    const course = await patiently(() => owner.addCourse(title));
    // A third of a small class has answered already. The rest do so in the rush.
    const listed = students.map((student, n) =>
      role === 'large' || n % 3 === 0 ? student : { ...student, nominations: [] },
    );
    await patiently(() => course.upload({ name: 'class.csv', bytes: cohortCsv(listed) }));
    const code = await patiently(course.chatCode);
    if (i > 0 && i < workspaces) await slack.oauth.install(server.url, code, space, teacher);
    else await teacher.command(`link ${code}`);
    await hears(teacher, /Linked/);
    await patiently(() => course.post('/round/open', { settings: { size: 4 }, review: false }));
    one.course = course;
  }
  const isMatched = async () => (await sleep(1000).then(() => metric(/^formteams_jobs_unfinished.*"directory"/))) === 0;
  await until(isMatched, 'the directories to be read', 600_000);
  return classes;
}
