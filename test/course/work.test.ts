import { describe, expect, it } from 'vitest';
import { chunks } from '../../src/collections.js';
import { requestTask } from '../../src/course/forming/tasks.js';
import { publish, retryPublishing } from '../../src/course/publishing/publish.js';
import { archiveSet } from '../../src/course/team-sets/archive.js';
import { teamSets } from '../../src/course/team-sets/team-set.js';
import { tick } from '../../src/course/work.js';
import { retryFailedWork, workByCourse } from '../../src/course/work-health.js';
import { CredentialsRefused, FormteamsError } from '../../src/errors.js';
import { isPlatformRefusing, overConnection } from '../../src/jobs/connections.js';
import { countCost } from '../support/store-cost.js';
import { linkedClass } from './class.js';

async function inFours({ problem }) {
  const ids = problem.students.map(({ id }) => id);
  const teams = chunks(ids, 4).map((members, i) => ({ number: i + 1, name: `Team ${i + 1}`, section: null, members }));
  return { teams, warnings: [], curve: [], moves: [], baselines: {} };
}

async function classOf(size) {
  const scene = await linkedClass(size);
  scene.context.solve = inFours;
  const failWith = (code, message, retryAfterMs) => () => {
    throw new FormteamsError(code, message, { retryAfterMs });
  };
  const work = async () => (await workByCourse(scene.context)).flatMap((course) => course.work);
  const pressTwice = () => Promise.all([1, 2].map(() => retryFailedWork(scene.context, scene.course.id)));
  return { ...scene, failWith, work, pressTwice };
}

describe('a set that is being published', () => {
  it('is left alone while it waits, and finishes as soon as its last job has', async () => {
    const { context, faults, failWith, formAndPublish, clock, runDue, round } = await classOf(8);
    faults.create = failWith('unavailable', 'Slow down.', 20_000);
    await formAndPublish();
    faults.create = undefined;
    const cost = countCost(context.store, (name) => name === teamSets.name);
    for (let second = 0; second < 16; second++) {
      clock.time += 1000;
      await runDue();
    }
    expect([cost.writes, (await round()).state]).toEqual([0, 'publishing']);
    clock.time += 1000;
    await runDue();
    expect((await round()).state).toBe('published');
  });

  it('finishes within half a minute when a crash has lost its waking', async () => {
    const { context, faults, failWith, formAndPublish, clock, runner, round, settle } = await classOf(8);
    faults.create = failWith('unavailable', 'Slow down.', 5000);
    await formAndPublish();
    faults.create = undefined;
    const { id, wakeAt } = await round();
    clock.time += 2000;
    for (let look = 0; look < 3; look++) await runner.idle(runner.wake());
    await teamSets.update(context.store, id, (set) => ({ ...set, wakeAt }));
    expect(await tick(context)).toBe(0);
    await settle(25_000);
    expect((await round()).state).toBe('published');
  });

  it('makes the rooms of teams that lack nobody without waiting for the directory', async () => {
    const scene = await classOf(8);
    scene.accounts.pop();
    await scene.formAndPublish();
    for (const room of scene.rooms) room.members.clear();
    scene.faults.directory = scene.failWith('unavailable', 'Slow down.', 600_000);
    await scene.staffDoes(retryPublishing, { notify: false });
    expect(scene.rooms.map(({ members }) => members.size)).toEqual([4, 0]);
  });

  it('costs as much for each student in a class of 400 as in one of 40, and so does archiving', async () => {
    async function costPerStudent(size) {
      const { context, staffDoes, rooms } = await classOf(size);
      await staffDoes(requestTask, { kind: 'form', notify: false });
      const cost = countCost(context.store);
      await staffDoes(publish, { revision: null, notify: true });
      const published = cost.bytes / size;
      await staffDoes(archiveSet);
      expect(rooms.filter(({ archived }) => archived)).toHaveLength(size / 4);
      return [published, cost.bytes / size - published];
    }
    const [small, large] = [await costPerStudent(40), await costPerStudent(400)];
    expect(large[0]).toBeLessThan(small[0] * 1.1);
    expect(large[1]).toBeLessThan(small[1] * 1.1);
  });
});

describe("the owner's view of work", () => {
  it('lists what waits and what is held under its course', async () => {
    const { context, course, faults, failWith, formAndPublish, platform, clock, settle, work } = await classOf(8);
    faults.create = failWith('unavailable', 'Slow down.', 20_000);
    await formAndPublish();
    const waiting = { state: 'waiting', kind: 'room', count: 2, since: clock.time - 3000, reason: null };
    expect(await workByCourse(context)).toMatchObject([
      { courseId: course.id, title: 'Polymer Physics', work: [waiting] },
    ]);
    expect(await isPlatformRefusing(context.store, 'slack')).toBe(false);
    platform.rooms.create = () =>
      overConnection(context, { id: 'slack:T1', name: 'Slack' }, () =>
        Promise.reject(new CredentialsRefused('Mend it.')),
      );
    await settle(20_000);
    expect(await work()).toMatchObject([{ ...waiting, state: 'held', reason: 'Mend it.' }]);
    const refusing = ['slack', 'teams'].map((name) => isPlatformRefusing(context.store, name));
    expect(await Promise.all(refusing)).toEqual([true, false]);
  });

  it('publishes again after rooms were forbidden, once for two presses', async () => {
    const { faults, failWith, formAndPublish, settle, work, pressTwice, rooms, round } = await classOf(12);
    faults.create = failWith('forbidden', 'No private channels.');
    await formAndPublish();
    expect(await work()).toMatchObject([
      { state: 'failed', kind: 'room', reason: 'The outside system does not allow it.', canRetry: true },
    ]);
    faults.create = undefined;
    expect((await pressTwice()).toSorted()).toEqual([0, 1]);
    await settle();
    expect(rooms.map(({ members }) => members.size)).toEqual([4, 4, 4]);
    expect([await work(), (await round()).publication.run]).toEqual([[], 2]);
  });

  it('sends a failed message once, and drops a failure that the staff have mended', async () => {
    const { faults, failWith, formAndPublish, settle, staffDoes, work, pressTwice, told } = await classOf(4);
    faults.send = (userId) => userId === 'U-s1' && failWith('refused', 'Deactivated.')();
    faults.create = failWith('refused', 'No.');
    await formAndPublish();
    expect((await work()).map(({ kind }) => kind).sort()).toEqual(['room', 'tell-student']);
    faults.create = undefined;
    await staffDoes(retryPublishing, { notify: false });
    expect(await work()).toMatchObject([{ kind: 'tell-student', count: 2 }]);
    told('team');
    faults.send = undefined;
    await pressTwice();
    await settle();
    expect([told('team'), await work()]).toEqual([['s1'], []]);
  });

  it('forms again after a solve has failed', async () => {
    const { context, failWith, staffDoes, settle, work, pressTwice, round } = await classOf(8);
    context.solve = failWith('too-large', 'Too slow.');
    await staffDoes(requestTask, { kind: 'form', notify: false });
    expect(await work()).toMatchObject([
      { state: 'failed', kind: 'solve', reason: 'It was past a limit on size or time.' },
    ]);
    context.solve = inFours;
    await pressTwice();
    await settle();
    expect([await round(), await work()]).toMatchObject([{ state: 'drafted', taskError: null }, []]);
  });
});
