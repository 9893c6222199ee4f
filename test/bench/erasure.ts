// How long clearing a campus's SQLite file after an erasure takes, and how long a write waits meanwhile.
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../adapters/sqlite/connection.js';
import { openSqliteStore } from '../../adapters/sqlite/store.js';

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
  let records = 0;
  for (let number = 0; number < courses; number++) for (const added of await addCourse(store, number)) records += added;
  console.log(`${courses} courses of ${classSize}: ${records} records in ${megabytes()} MB`);
  await measure(store, 'Nothing else', () => sleep(5000));
  await measure(store, 'A purge', () => store.purge());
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
