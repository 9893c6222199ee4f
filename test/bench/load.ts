// npm run bench -- load: a class answers through the fake Slack within a minute. Reads /proc, so it needs Linux.
import '../support/loopback-guard.mjs';
import { setTimeout as sleep } from 'node:timers/promises';
import { hears, launchAndLink, startClass } from '../e2e/slack-class.js';
import { cohortCsv, generateCohort } from '../support/cohorts.js';
import { cpuSeconds, peakMegabytes, percentile } from '../support/measures.js';
import { until } from '../support/server.js';
import { signIn } from '../support/web-client.js';

/** Students start evenly over this time, which leaves the last of them five seconds to finish. */
const arrivalsMs = 55_000;

/** Forms another course's 1,200 students again and again. The returned function stops it, and gives the count. */
async function keepSolving(server) {
  const course = await (await signIn(server.signInUrl)).addCourse('Large course');
  await course.upload({ name: 'large.csv', bytes: Buffer.from(cohortCsv(generateCohort({ size: 1200, seed: 2 }))) });
  let solves = 0;
  let stopped = false;
  const solving = (async () => {
    while (!stopped) {
      await course.post('/round/form', { seed: ++solves });
      do await sleep(500);
      while ((await course.get()).round.task);
    }
  })();
  // A failure is thrown when the run ends, so that the server is still stopped.
  solving.catch(() => undefined);
  return async () => {
    stopped = true;
    await solving;
    return solves;
  };
}

async function measure(size, withSolver) {
  const cohort = generateCohort({ size, participation: 1 });
  const school = await startClass(cohort, { rateScale: Number.POSITIVE_INFINITY });
  const { server, instructor, students } = school;
  try {
    const course = await launchAndLink(school);
    await instructor.command('open 6');
    await until(() => students.every(({ chat }) => chat.messages.length > 0), 'the invitations', 300_000);
    for (const { chat } of students) chat.read();
    const stopSolving = withSolver ? await keepSolving(server) : async () => 0;

    const acknowledgements = [];
    const replies = [];
    async function say(chat, text) {
      const sent = performance.now();
      await chat.say(text);
      acknowledgements.push(performance.now() - sent);
      const reply = await hears(chat);
      replies.push(performance.now() - sent);
      return reply;
    }
    const nameOf = new Map(students.map(({ id, name }) => [id, name]));
    const [cpuBefore, started] = [cpuSeconds(server.pid), performance.now()];
    await Promise.all(
      students.map(async ({ chat, nominations }, i) => {
        await sleep((i * arrivalsMs) / size);
        let reply = await say(chat, nominations.map((id) => nameOf.get(id)).join(' and ') || 'no preference');
        for (let turns = 0; turns < 3 && !reply.text.includes('Saved'); turns++) {
          reply = await say(chat, reply.text.includes('Who do you mean') ? '1' : 'yes');
        }
      }),
    );
    const [cpu, seconds] = [cpuSeconds(server.pid) - cpuBefore, (performance.now() - started) / 1000];
    const solves = await stopSolving();
    const ms = (values, share) => `${percentile(values, share).toFixed(0)} ms`;
    return [
      size,
      solves,
      `${(await course.get()).counts.answered} in ${seconds.toFixed(0)} s`,
      ms(acknowledgements, 0.5),
      ms(acknowledgements, 0.99),
      ms(replies, 0.99),
      withSolver ? '' : `${((1000 * cpu) / size).toFixed(1)} ms`,
      `${peakMegabytes(server.pid).toFixed(0)} MB`,
    ];
  } catch (error) {
    console.error(server.logs().slice(-2000));
    throw error;
  } finally {
    await school.stop();
  }
}

const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
row([
  'Students',
  'Solves of 1,200',
  'Answers stored',
  'Median acknowledgement',
  '99th percentile',
  'Reply, 99th percentile',
  'CPU per student',
  'Peak memory',
]);
row(Array(8).fill('---:'));
const runs = { small: [200, false], large: [2000, false], solving: [2000, true] };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(runs))
  row(await measure(...runs[name]));
