// npm run bench -- hall [students]: a class comes in from Moodle within a minute, all from one address, while someone
// at that address floods the server.
import '../support/loopback-guard.mjs';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchAndLink, startClass } from '../e2e/slack-class.js';
import { generateCohort } from '../support/cohorts.js';
import { peakMegabytes, percentile } from '../support/measures.js';
import { apiClient, signIn } from '../support/web-client.js';

const size = Number(process.argv[2] ?? 2000);
const arrivalsMs = 60_000;
const connectionsPerFlood = 10;

const school = await startClass(generateCohort({ size: size + 1 }));
const { server, moodle } = school;
try {
  await launchAndLink(school);
  const [flooder, ...hall] = moodle.students;
  const own = await signIn(await moodle.launch(flooder));
  let sent = 0;
  const floods = {
    'Wrong links': () => apiClient(server.url).request('POST', '/session', { purpose: 'personal', token: `${sent}` }),
    'Logins under new names': async () => {
      const query = new URLSearchParams({ iss: moodle.env.MOODLE_URL, login_hint: sent });
      const response = await fetch(`${server.url}/lti/login?${query}`, { redirect: 'manual' });
      await response.text();
      return response;
    },
    Messages: () =>
      own.request('POST', `/courses/${own.courseId}/messages`, {
        id: `${sent}`,
        event: { kind: 'text', text: 'help' },
      }),
  };
  const statuses = Object.fromEntries(Object.keys(floods).map((name) => [name, {}]));
  let isOver = false;
  const floodStarted = performance.now();
  const secondsOfFlood = () => (performance.now() - floodStarted) / 1000;
  const flooding = Object.entries(floods).flatMap(([name, send]) =>
    Array.from({ length: connectionsPerFlood }, async () => {
      for (; !isOver; sent++) {
        const { status } = await send();
        statuses[name][status] = (statuses[name][status] ?? 0) + 1;
      }
    }),
  );

  // The hall arrives once the flood has used up what their address may send at once, or has tried to for two minutes.
  while (
    Object.values(statuses['Logins under new names']).reduce((a, b) => a + b, 0) < 5900 + 100 * secondsOfFlood() &&
    secondsOfFlood() < 120
  )
    await sleep(500);

  console.log(`The hall arrives after ${secondsOfFlood().toFixed(0)} s of flood.`);
  const entries = await Promise.allSettled(
    hall.map(async (student, i) => {
      await sleep((i * arrivalsMs) / size);
      const started = performance.now();
      await (await signIn(await moodle.launch(student))).course().get('/me');
      return (performance.now() - started) / 1000;
    }),
  );
  isOver = true;
  await Promise.all(flooding);
  const seconds = entries.flatMap(({ value }) => value ?? []);
  const [median, slow] = [0.5, 0.99].map((share) => percentile(seconds, share)?.toFixed(1));
  console.log(`${seconds.length} of ${size} got in: half within ${median} s, and 99% within ${slow} s.`);
  for (const reason of new Set(entries.flatMap(({ reason }) => reason?.message ?? [])))
    console.log(`Not in: ${reason}`);
  for (const [name, counts] of Object.entries(statuses)) console.log(`${name}, by status: ${JSON.stringify(counts)}`);
  console.log(`Peak memory: ${peakMegabytes(server.pid).toFixed(0)} MB`);
} finally {
  await school.stop();
}
