import { files } from '../../adapters/files/files.js';
import { http } from '../../adapters/http/client.js';
import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { createSecrets } from '../../src/app/secrets.js';
import { sideRecords } from '../../src/app/side-records.js';
import { createCourse } from '../../src/course/access/accounts.js';
import { owner, requireStaff, requireStudent } from '../../src/course/access/authority.js';
import { solve } from '../../src/course/forming/solve.js';
import { arrived } from '../../src/course/people/arrivals.js';
import { installing } from '../../src/course/people/chat-link.js';
import { newMember } from '../../src/course/people/member.js';
import { changeRoster } from '../../src/course/people/roster.js';
import { onLatestOrNewSet } from '../../src/course/team-sets/latest.js';
import { onSet } from '../../src/course/team-sets/set-staff.js';
import { setsOf } from '../../src/course/team-sets/team-set.js';
import { concurrency, courseHandlers, tick } from '../../src/course/work.js';
import { locate } from '../../src/course/work-places.js';
import { createQueue } from '../../src/jobs/queue.js';
import { createRunner } from '../../src/jobs/runner.js';

/** A Monday, 10:00 UTC. */
export const startOfTest = Date.UTC(2027, 0, 11, 10);

/**
 * The core in this process, on SQLite in memory, with a clock that only the test moves. Nothing runs until `settle`.
 * Pass the bot's `compose` and `handlers` to have it talk; without them a notice is sent as its JSON.
 */
export function createCore({
  handlers = [],
  store = openSqliteStore(':memory:'),
  time = startOfTest,
  ...overrides
} = {}) {
  const clock = { time };
  const now = () => clock.time;
  const logged = [];
  const log = Object.fromEntries(
    ['info', 'warn', 'error'].map((level) => [level, (fields, message) => logged.push({ level, message, ...fields })]),
  );
  const publicUrl = 'https://teams.example.edu';
  let added = false;
  const context = {
    store,
    log,
    now,
    publicUrl,
    timeZone: 'UTC',
    retentionDays: 180,
    queue: createQueue(store, now, () => {
      added = true;
    }),
    chat: {},
    files,
    sideRecords,
    solve: async (request) => solve(request),
    compose: async (_context, notice) => ({ blocks: [{ kind: 'text', text: JSON.stringify(notice) }] }),
    ...overrides,
  };
  const runner = createRunner({
    context,
    handlers: [...courseHandlers, ...handlers],
    concurrency,
    locate,
    leaseMs: 3_600_000,
  });

  /** Runs everything that is due now. A fault in a job fails the test. */
  async function runDue() {
    for (let busy = true; busy; ) {
      added = false;
      runner.wake();
      await runner.idle();
      busy = (await tick(context)) > 0 || added;
    }
    const fault = logged.find(({ level }) => level === 'error');
    if (fault) throw new Error(`${fault.message}: ${JSON.stringify(fault, null, 2)}`);
  }

  /** Lets `ms` pass, then three seconds more for short waits and quick retries. */
  async function settle(ms = 0) {
    clock.time += ms;
    for (let second = 0; second < 3; second++) {
      await runDue();
      clock.time += 1000;
    }
    await runDue();
  }

  /** A course of the owner's with these students (any of a `Student`'s or `Member`'s fields). */
  async function addCourse(students, title = 'Polymer Physics') {
    const { id } = await createCourse(context, owner, { title });
    const members = students.map(({ grade = null, nominations: _, ...rest }) =>
      newMember({ role: 'student', source: 'file', grades: { lms: null, file: grade }, ...rest }),
    );
    await changeRoster(context, id, (staff) => [...staff, ...members]);
    return {
      id,
      /** On the latest team set, once there is one. */
      async staff() {
        const staff = await requireStaff(context, owner, id);
        const set = (await setsOf(context, id)).at(-1);
        return set ? onSet(staff, set) : staff;
      },
      onSet: async () => onLatestOrNewSet(context, await requireStaff(context, owner, id)),
      student: (memberId) => requireStudent(context, { kind: 'member', courseId: id, memberId }, id),
    };
  }

  const services = {
    store,
    log,
    now,
    publicUrl,
    http,
    secrets: createSecrets('a secret for tests only'),
    pace: async () => {},
    proxyFor: () => null,
    arrived: (arrival) => arrived(context, arrival),
    ...installing(() => context),
  };
  return { context, services, clock, logged, runner, runDue, settle, addCourse };
}
