import { expect, test, vi } from 'vitest';
import { ownerSignInUrl } from '../../src/course/access/links.js';
import { ensureCourse } from '../../src/course/courses/course.js';
import { CredentialsRefused, FormteamsError } from '../../src/errors.js';
import { overConnection } from '../../src/jobs/connections.js';
import { defineJob } from '../../src/jobs/job.js';
import { describeInBrowser } from '../support/browser.js';
import { until } from '../support/server.js';
import { signIn } from '../support/web-client.js';
import { startSite } from './site.js';
import { phone, useBrowser } from './visit.js';

const call = defineJob('call', ({ id }) => ({ id, queue: 'lms', group: id }));

const faults = {
  refused: () => new FormteamsError('refused', 'Ada Byron is not in the workspace.'),
  token: () => new CredentialsRefused('Set a new token.'),
  down: () => new FormteamsError('unavailable', 'No answer.'),
};

/** A site whose jobs call outside systems that are broken until `mend`. */
async function troubledSite(options) {
  let isMended = false;
  const done = [];
  const handler = call.handledBy({
    run: (context, { id, fault }) =>
      overConnection(context, { id: `lms:${fault}`, name: `The LMS at ${fault}.example.edu` }, async () => {
        if (!isMended) throw faults[fault]();
        done.push(id);
      }),
  });
  const site = await startSite({ ...options, handlers: [{ ...handler, canRetry: true }] });
  async function add(title, fault) {
    if (title) await ensureCourse(site.context, { id: title, tenant: 'account:owner', title, lms: null });
    await site.context.queue.add([call.request({ id: `${title} ${fault}`, courseId: title, fault })]);
  }
  function mend() {
    isMended = true;
  }
  return { ...site, add, mend, done };
}

test('health lists failed work first and names no student, and Try again runs one course once', async () => {
  const { add, mend, done, settle, owner } = await troubledSite();
  for (let i = 0; i < 24; i++) await add(`Seminar${i}`, 'down');
  await add('Optics', 'token');
  await settle();
  await add('Polymers', 'refused');
  await add(undefined, 'refused');
  await settle();

  const health = await owner.get('/health');
  expect(health).toMatchObject({ storeProblem: null, jobs: { failed: 2, held: 1, waiting: 24 }, pages: 2, total: 27 });
  expect(health.courses.slice(0, 4).map(({ work }) => work[0].state)).toEqual(['failed', 'failed', 'held', 'waiting']);
  expect(JSON.stringify(health)).not.toContain('Ada');
  expect((await owner.get('/health?page=2')).courses).toHaveLength(3);

  mend();
  const retry = async (courseId) => (await owner.post('/health/retry', { courseId })).retried;
  expect([await retry('Polymers'), await retry('Polymers'), await retry('no such course')]).toEqual([1, 0, 0]);
  expect((await owner.get('/health')).jobs.failed).toBe(1);
  await settle();
  expect(done.filter((id) => id.endsWith('refused'))).toEqual(['Polymers refused']);
  await expect(owner.post('/health/retry', {})).rejects.toMatchObject({ status: 400 });
});

test('health says why the store takes no writes, and what is set up but unused, to the owner alone', async () => {
  const { context, owner } = await startSite();
  const colleague = await signIn((await owner.post('/instructors', { name: 'Grace' })).url);
  context.chat.slack = {};
  vi.spyOn(context.store, 'checkWrites').mockRejectedValue(new FormteamsError('unavailable', 'The disk is full.'));
  expect(await owner.get('/health')).toMatchObject({ storeProblem: 'The disk is full.', unused: ['slack'], total: 0 });
  await expect(colleague.get('/health')).rejects.toMatchObject({ status: 403 });
});

describeInBrowser('the health page', () => {
  const visit = useBrowser();

  test('shows what is wrong on a phone, and tries it again', async () => {
    const { add, mend, done, context, owner } = await troubledSite({ isLive: true });
    await add('Polymers', 'refused');
    await add('Optics', 'token');
    await add('Optics', 'down');
    await until(async () => {
      const { failed, held } = (await owner.get('/health')).jobs;
      return failed + held === 2;
    });
    const { page, click, sees, isAccessible } = await visit(await ownerSignInUrl(context), phone);
    await page.getByRole('link', { name: 'Health' }).click();
    await sees('1 failed in the last week');
    await sees('Set a new token. 1 job is held until that is mended.');
    await sees('It has not answered since');
    await isAccessible();
    mend();
    await click('Try again: Polymers');
    await sees('1 job is being tried again.');
    await click('Try held work now');
    await until(() => done.includes('Polymers refused') && done.includes('Optics token'));
    await page.reload();
    await sees(/0 failed in the last week · 0 held|Nothing is waiting/);
  });
});
