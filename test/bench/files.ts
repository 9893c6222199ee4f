// npm run bench -- files [students]: how long a large upload or download keeps the server from answering anyone else.
// Reads /proc, so it needs Linux.
import '../support/loopback-guard.mjs';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeCsv, writeWorkbook } from '../../adapters/files/write.js';
import { generateCohort } from '../support/cohorts.js';
import { peakMegabytes } from '../support/measures.js';
import { startServer } from '../support/server.js';
import { encoded, signIn } from '../support/web-client.js';

const size = Number(process.argv[2] ?? 14_990);

/** Nominees are given by name, every third with a letter missing, beside 20 columns of survey answers. */
function classRows() {
  const students = generateCohort({ size, seed: 5 });
  const names = new Map(students.map(({ id, name }) => [id, name]));
  const question = 'Thinking of the last group project that you took part in, how far do you agree with statement';
  const survey = Array.from({ length: 20 }, (_, i) => `${question} ${i + 1}, about how the work went?`);
  const answers = ['Strongly agree', 'Agree', 'Neither agree nor disagree', 'Disagree', 'Strongly disagree'];
  const typed = (id, row) => (id ? names.get(id).slice(0, row % 3 === 0 ? -1 : undefined) : null);
  return [
    ['id', 'name', 'email', 'gender', 'gpa', 'nomination_1', 'nomination_2', ...survey],
    ...students.map(({ id, name, email, gender, grade, nominations: [first, second] }, row) => [
      ...[id, name, email, gender, grade, typed(first, row), typed(second, row)],
      ...survey.map((_, column) => answers[(row * 7 + column * (row % 11)) % answers.length]),
    ]),
  ];
}

const rows = classRows();
const csv = encoded({ name: 'class.csv', bytes: writeCsv(rows) });
const xlsx = encoded({ name: 'class.xlsx', bytes: await writeWorkbook([{ name: 'Class', rows }]) });
const server = await startServer();
const mainThreadMs = () =>
  Number(readFileSync(`/proc/${server.pid}/task/${server.pid}/schedstat`, 'utf8').split(' ')[0]) / 1e6;

/** Asks for /healthz all through `work`. A stall is the CPU time that the main thread spent before it answered. */
async function measure(step, work) {
  let isOver = false;
  const started = performance.now();
  const working = work().finally(() => {
    isOver = true;
  });
  working.catch(() => undefined);
  let longest = 0;
  while (!isOver) {
    const before = mainThreadMs();
    await sleep(2);
    // A long stall can time out a connection that was kept alive.
    await fetch(`${server.url}/healthz`).then(
      (response) => response.text(),
      () => undefined,
    );
    longest = Math.max(longest, mainThreadMs() - before);
  }
  const seconds = (performance.now() - started) / 1000;
  console.log(`| ${step} | ${longest.toFixed(0)} ms | ${seconds.toFixed(1)} s |`);
  return working;
}

try {
  const course = await (await signIn(server.signInUrl)).addCourse();
  console.log(`${size} students\n\n| Step | Longest stall | Whole step |\n| --- | ---: | ---: |`);
  await measure('Preview a CSV', () => course.post('/imports', { files: [csv], preview: true }));
  await measure('Import a workbook', () => course.post('/imports', { files: [xlsx] }));
  await measure('Import it again, by chat', async () => {
    const offered = async (label) => {
      for (; ; await sleep(500)) {
        const last = (await course.messages()).at(-1);
        const found = last.from === 'bot' && (label ? last.buttons?.find((one) => one.label === label) : last);
        if (found) return found;
      }
    };
    await course.post('/messages', { id: 'file', event: { kind: 'file', file: xlsx } });
    await course.post('/messages', { id: 'yes', event: { kind: 'button', action: (await offered('Import')).action } });
    await offered();
  });
  await course.patch('/round', { settings: { method: 'paper' } });
  await course.post('/round/form');
  while ((await course.get()).round.task) await sleep(1000);
  await measure("Download the staff's workbook", () => course.get('/board/exports/staff'));
  await course.post('/round/publish', { revision: (await course.get()).board.revision });
  while ((await course.get()).round.state !== 'published') await sleep(1000);
  const { id } = (await course.get()).round;
  await measure('Download the marking workbook', () => course.get(`/sets/${id}/marks`));
  console.log(`\nPeak memory: ${peakMegabytes(server.pid).toFixed(0)} MB`);
} finally {
  await server.stop();
}
