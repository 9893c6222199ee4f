// npm run bench -- campus [courses] [courses in a workspace]: a campus's busiest minute, and the same at a tenth of the
// size. It prints the table of docs/operating.md, and fails if a goal is missed.
import '../support/loopback-guard.mjs';
import { cpus, loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { peakMegabytes, percentile } from '../support/measures.js';
import { until } from '../support/server.js';
import { addCourses, startCampus } from './campus/build.js';
import { playRush } from './campus/rush.js';

const [allCourses = 500, perWorkspace = 50] = process.argv.slice(2).map(Number);
if (!(allCourses % 100 === 0 && allCourses > 0 && perWorkspace >= 10)) {
  console.error('Give a multiple of 100 courses, and at least 10 courses in a workspace.');
  process.exit(2);
}

const less = (after, before) =>
  Object.fromEntries(Object.entries(after).map(([name, value]) => [name, value - before[name]]));

async function measure(courses) {
  const workspaces = Math.ceil(courses / perWorkspace);
  const campus = await startCampus();
  const { server, slack, metric, costSoFar } = campus;
  const began = Date.now();
  const tell = (step) =>
    console.error(`${courses} courses, after ${Math.round((Date.now() - began) / 1000)} s: ${step}`);
  try {
    const atStart = await costSoFar();
    const classes = await addCourses(campus, { courses, workspaces });
    const setUp = less(await costSoFar(), atStart);
    tell('all are open');
    const { course } = classes.find(({ role }) => role === 'large');
    await course.post('/round/form', {});
    await until(async () => !(await sleep(1000).then(() => course.get())).round.task, 'the draft', 330_000);
    tell('the large class is formed');
    const backlog = await metric(/^formteams_jobs_unfinished/);
    const beforeRush = await costSoFar();
    let rush;
    const onEnd = async () => {
      rush = less(await costSoFar(), beforeRush);
    };
    const seen = await playRush(classes, { onEnd, patienceMs: 120_000 });
    tell('the rush is over');
    return {
      ...seen,
      courses,
      workspaces,
      students: classes.reduce((sum, { students }) => sum + students.length, 0),
      backlog,
      setUp,
      rush,
      megabytes: peakMegabytes(server.pid),
      throttled: slack.calls.filter(({ outcome }) => outcome === 'http 429').length,
      faults: server
        .logs()
        .split('\n')
        .filter((line) => line.includes('"level":50')),
    };
  } catch (error) {
    console.error(server.logs().slice(-2000));
    throw error;
  } finally {
    await campus.stop();
  }
}

const [tenth, whole] = [await measure(allCourses / 10), await measure(allCourses)];

const atMost = (limit) => ({ words: `at most ${limit}`, isMet: (_, value) => value <= limit });
const proportional = { words: 'at most 10 times', isMet: (small, large) => large <= 10 * small };
// A job that joins a long queue is read twice more than one that finds it empty, which in the small campus most do.
const aboutProportional = { words: 'at most 12 times', isMet: (small, large) => large <= 12 * small };
const flat = { words: 'at most 1.2 times', isMet: (small, large) => large <= 1.2 * small };
const rows = [
  ['Students', (run) => run.students],
  ['Workspaces', (run) => run.workspaces],
  ['Jobs waiting at the start', (run) => run.backlog],
  ['Deadlines', (run) => run.firstChannels.length],
  ['Of those, held and published by the staff', (run) => run.held],
  ['Answers sent', (run) => run.replies.length],
  ['Answers never confirmed', (run) => run.replies.filter((seconds) => seconds === Infinity).length, atMost(0)],
  ['Acknowledgement, median, ms', (run) => percentile(run.acknowledgements, 0.5)],
  ['Acknowledgement, 99th percentile, ms', (run) => percentile(run.acknowledgements, 0.99), atMost(200)],
  ['The same for the flood, ms', (run) => percentile(run.floodAcknowledgements, 0.99), atMost(200)],
  ['Reply, 99th percentile, s', (run) => percentile(run.replies, 0.99)],
  ['Deadline to first channel, median, s', (run) => percentile(run.firstChannels, 0.5)],
  ['Deadline to first channel, longest, s', (run) => percentile(run.firstChannels, 1), atMost(60)],
  ['Channels made for the large class', (run) => run.largeChannels],
  ['Messages in the flood', (run) => run.floodAcknowledgements.length],
  ['Notices to its sender', (run) => run.floodNotices],
  ['Calls that Slack throttled', (run) => run.throttled],
  ['Errors logged', (run) => run.faults.length, atMost(0)],
  ['Peak memory, MB', (run) => run.megabytes, atMost(500)],
  ['Setting up: CPU, s', (run) => run.setUp.cpu, proportional],
  ['Setting up: rows read and written', ({ setUp }) => setUp.read + setUp.written, aboutProportional],
  ['The rush: CPU, s', (run) => run.rush.cpu, proportional],
  ['The rush: rows read and written', ({ rush }) => rush.read + rush.written, proportional],
  // A total hides much behind what an idle server costs anyway.
  ['The rush: rows for each job done', ({ rush }) => (rush.read + rush.written) / rush.jobs, flat],
];

const shown = (value) => value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 });
const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
print(['Measure', `${tenth.courses} courses`, `${whole.courses} courses`, 'Goal']);
print(['---', '---:', '---:', '---']);
for (const [name, figureOf, goal] of rows) {
  const figures = [tenth, whole].map(figureOf);
  const isMissed = goal && !goal.isMet(...figures);
  if (isMissed) process.exitCode = 1;
  print([name, ...figures.map(shown), `${goal?.words ?? ''}${isMissed ? ': MISSED' : ''}`]);
}
for (const fault of [...tenth.faults, ...whole.faults].slice(0, 5)) console.error(fault);
console.log(
  `\nNode ${process.version}, ${cpus().length} × ${cpus()[0].model}, load average ${loadavg()[1].toFixed(1)}.`,
);
