import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { connectLms } from '../../src/app/lms.js';
import { readLmsSettings } from '../../src/app/lms-settings.js';
import { botHandlers, compose, receive } from '../../src/bot/bot.js';
import { issueGrant } from '../../src/course/access/grants.js';
import { entryUrl, ownerSignInUrl } from '../../src/course/access/links.js';
import { ensureCourse } from '../../src/course/courses/course.js';
import { changeRoster } from '../../src/course/people/roster.js';
import { serveWeb } from '../fakes/web-driver.js';
import { cohortCsv, generateCohort } from '../support/cohorts.js';
import { createCore } from '../support/core.js';
import { signIn } from '../support/web-client.js';

export const csvFile = (text, name = 'class.csv') => ({ name, bytes: Buffer.from(text) });

/**
 * The whole product in this process, until the test ends. Jobs run on `settle()`, or by themselves and on the real
 * clock when it `isLive`, as a browser needs.
 */
export async function startSite({ env = {}, isLive = false, handlers = [] } = {}) {
  const core = createCore({ handlers: [...botHandlers, ...handlers], compose, ...(isLive && { time: Date.now() }) });
  const { context } = core;
  const deliver = (inbound) => receive(context, inbound);
  const { url, first, stop } = await serveWeb(core, deliver, { isLive });
  context.publicUrl = url;
  const services = { ...core.services, publicUrl: url };
  const { lms, integration } = await connectLms(readLmsSettings(env).settings, services, () => context);
  context.lms = lms;
  first.use(integration.handler);

  let isRunning = isLive;
  const running = (async () => {
    for (; isRunning; await sleep(40)) {
      core.clock.time = Date.now();
      await core.runDue();
    }
  })();
  onTestFinished(async () => {
    isRunning = false;
    await running.finally(stop);
  });

  const owner = await signIn(await ownerSignInUrl(context));
  const settle = (ms) => (isLive ? undefined : core.settle(ms));
  const launchUrl = async (courseId, memberId) =>
    entryUrl(url, 'launch', await issueGrant(context, 'launch', { kind: 'member', courseId, memberId }));

  /** The owner's one course, with an uploaded class, taken as far as `until`: `uploaded`, `drafted` or `published`. */
  async function addClass({
    students = generateCohort({ size: 18, seed: 3 }),
    until = 'uploaded',
    title = 'Polymer Physics',
  } = {}) {
    // Not a random id, so that two sites can be compared byte for byte.
    await ensureCourse(context, { id: 'class', tenant: 'account:owner', title, lms: null });
    const course = owner.course('class');
    await course.upload(csvFile(cohortCsv(students)));
    const byId = new Map(students.map(({ id, section = null, attributes = {} }) => [id, { section, attributes }]));
    await changeRoster(context, 'class', (members) => members.map((member) => ({ ...member, ...byId.get(member.id) })));
    // The paper's method is the quick one.
    await course.patch('/round', { settings: { method: 'paper' } });
    if (until !== 'uploaded') {
      await course.post('/round/form');
      await settle();
      const { board } = await course.statusWhen((status) => status.board && !status.round.task);
      if (until === 'published') await course.post('/round/publish', { revision: board.revision });
      await settle();
    }
    return { ...course, students };
  }

  return { ...core, core, url, first, deliver, owner, launchUrl, addClass };
}
