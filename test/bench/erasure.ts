// How long an erasure takes on a campus's SQLite file, and how long a write waits meanwhile.
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../adapters/sqlite/connection.js';
import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { conversations } from '../../adapters/web/conversation.js';
import { requestTask } from '../../src/course/forming/tasks.js';
import { eraseStudent } from '../../src/course/privacy/erase-student.js';
import { publish } from '../../src/course/publishing/publish.js';
import { generateCohort } from '../support/cohorts.js';
import { createCore } from '../support/core.js';

const courses = Number(process.argv[2] ?? 500);
const classSize = 60;
const hex = (text, length) => createHash('sha256').update(text).digest('hex').slice(0, length);
const record = (id, keys, bytes) => ({
  ...{ id, version: 1, scope: null, tag: null, at: null, ...keys },
  body: JSON.stringify({ id, text: 'x'.repeat(bytes) }),
});

/** A week after a round: for each student, six records of their own, two links and twelve finished jobs. */
function addCourse(store, number) {
  const course = hex(`course ${number}`, 16);
  const each = (times, make) =>
    Array.from({ length: classSize * times }, (_, i) => make(`s${i % classSize}`, hex(`${course} ${i}`, 64), i));
  const time = (random) => Number.parseInt(random.slice(0, 7), 16);
  return Promise.all([
    ...['rosters', 'drafts'].map((name) => store.insert(name, [record(course, { scope: course }, 300 * classSize)])),
    ...['answers', 'conversations', 'deliveries', 'identities', 'look-ups', 'profiles'].map((name) =>
      store.insert(
        name,
        each(1, (member) => record(`${course}:${member}`, { scope: course, tag: member }, 200)),
      ),
    ),
    store.insert(
      'grants',
      each(2, (member, random) => record(random, { scope: course, tag: `${course}:${member}`, at: time(random) }, 150)),
    ),
    store.insert(
      'jobs',
      each(12, (member, random) => {
        const scope = `slack:T1:${hex(course + member, 10)}`;
        return record(`reply:${random.slice(0, 30)}`, { scope, tag: 'finished', at: time(random) }, 150);
      }),
    ),
  ]);
}

/** A published class of 2,000, each of whom has 20 messages on their page. Gives the erasure of one. */
async function addLargeClass(store) {
  const { context, addCourse, settle } = createCore({ store });
  const students = generateCohort({ size: 2000, seed: 1 });
  const course = await addCourse(students);
  await requestTask(context, await course.onSet(), { kind: 'form', notify: false });
  await settle();
  await publish(context, await course.staff(), { revision: null, notify: false });
  await settle();
  const entries = ({ name }) =>
    Array.from({ length: 20 }, (_, number) => ({
      ...{ key: hex(name + number, 24), number, at: 0, from: 'bot', forStaff: false },
      message: { blocks: [{ kind: 'text', text: `Hi ${name}. Name up to two classmates you'd like to work with.` }] },
    }));
  await conversations.insert(
    store,
    students.map((student) => ({ courseId: course.id, memberId: student.id, entries: entries(student) })),
  );
  return async () => eraseStudent(context, await course.staff(), students[0].id);
}

/** Asks for a write every 20 ms while `work` runs. A wait counts from when the write was due. */
async function measure(store, name, work) {
  const waits = [];
  let isDone = false;
  const writing = (async () => {
    while (!isDone) {
      const due = performance.now() + 20;
      await sleep(20);
      await store.checkWrites();
      waits.push(performance.now() - due);
    }
  })();
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  await work();
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpuBefore);
  isDone = true;
  await writing;
  waits.sort((a, b) => a - b);
  const [median, most, longest] = [0.5, 0.99, 1].map((share) => waits[Math.ceil(waits.length * share) - 1].toFixed(0));
  console.log(
    `${name}: ${seconds.toFixed(1)} s, ${((user + system) / 1e6).toFixed(1)} s of CPU. ` +
      `Writes waited ${median} ms (median), ${most} ms (99%) and ${longest} ms at most.`,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'formteams-'));
const path = join(folder, 'formteams.sqlite');
const megabytes = () => (statSync(path).size / 2 ** 20).toFixed(0);
const store = openSqliteStore(path);
try {
  const erase = await addLargeClass(store);
  let records = 0;
  for (let number = 0; number < courses; number++) for (const added of await addCourse(store, number)) records += added;
  console.log(`${courses} courses of ${classSize}, beside a class of 2,000: ${records} records in ${megabytes()} MB`);
  await measure(store, 'Nothing else', () => sleep(5000));
  await measure(store, 'An erasure, until it is answered', erase);
  await measure(store, 'The rest of the scrub', () => store.resumeScrub());
  console.log(`The file is now ${megabytes()} MB`);
  await measure(store, 'VACUUM, for comparison', async () => {
    const db = connect(path);
    db.exec('VACUUM');
    db.close();
  });
} finally {
  await store.close();
  rmSync(folder, { recursive: true });
}
