import { requestTask } from '../../src/course/forming/tasks.js';
import { publish } from '../../src/course/publishing/publish.js';
import { createQueue } from '../../src/jobs/queue.js';
import { startClassroom } from '../contracts/classroom.js';
import { startMemoryDriver } from '../fakes/memory-driver.js';

export const classroom = (options) => startClassroom(startMemoryDriver, options);

export const webClassroom = (options) =>
  startClassroom((core, receive) => startMemoryDriver(core, receive, { platform: 'web' }), options);

/** Stands in for the solver: two teams, in the roster's order. Ada, Jiawei, Tom and Priya are the first. */
export async function inHalves({ problem }) {
  const ids = problem.students.map(({ id }) => id);
  const teams = [ids.slice(0, 4), ids.slice(4)].map((members, i) => ({
    number: i + 1,
    name: `Team ${i + 1}`,
    section: null,
    members,
  }));
  return { teams, warnings: [], curve: [], moves: [], baselines: {} };
}

/** A classroom whose round has been taken as far as `stage`, with nothing left unread. */
export async function classroomAt(stage, options = {}, start = classroom) {
  const scene = await start({ solve: inHalves, ...options });
  const { context, core, course, people } = scene;
  const steps = {
    open: () => course.open({ settings: { size: 4 } }),
    drafted: async () => requestTask(context, await course.onSet(), { kind: 'form', notify: false }),
    published: async () => publish(context, await course.staff(), { revision: null, notify: false }),
  };
  for (const [name, step] of Object.entries(steps)) {
    await step();
    await core.settle();
    if (name === stage) break;
  }
  for (const person of Object.values(people)) await person.read();
  return scene;
}

/** What someone hears after doing something. */
export async function heardAfter({ core }, person, act) {
  await act(person);
  await core.settle();
  return (await person.read()).map(({ text }) => text).join('\n');
}

/** Everything stored, but for the queue and the talk itself. */
export async function contentsOf(store) {
  const names = (await store.collections()).filter((name) => !['jobs', 'conversations', 'look-ups'].includes(name));
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await store.find(name, {})])));
}

/** The context of a process that is killed once it has made `writes` writes. */
export function dyingAfter(writes, context) {
  let left = writes;
  const fragile =
    (method) =>
    (...args) => {
      if (left-- <= 0) throw new Error('killed');
      return context.store[method](...args);
    };
  const store = { ...context.store, insert: fragile('insert'), replace: fragile('replace'), delete: fragile('delete') };
  return { ...context, store, queue: createQueue(store, context.now, () => {}) };
}
