import { expect, test } from 'vitest';
import { owner } from '../../src/course/access/authority.js';
import { lmsAccess } from '../../src/course/lms/course-access.js';
import {
  addRegistration,
  detachCredential,
  lmsSetup,
  registrationLink,
  removeRegistration,
} from '../../src/course/lms/setup.js';
import { syncCourse } from '../../src/course/lms/sync.js';
import { connectionReports } from '../../src/jobs/held.js';
import { gradeScopes, rosterScope, toolClaim } from '../fakes/lms-platform.js';
import { visit } from '../fakes/lms-visitor.js';
import { classOf, startCourse, startTool, stopAfterTest } from '../lms/tool.js';
import { startPublishing } from './lms-groups.js';

export function setupContract(startFake, { attach, secretOf, endCredential }) {
  async function unregistered() {
    const lms = stopAfterTest(await startFake({ students: classOf(4) }));
    const tool = await startTool();
    return { lms, tool, context: tool.context, link: (await registrationLink(tool.context, owner)).url };
  }

  async function registeredByHand() {
    const { lms, tool, context } = await unregistered();
    const given = { product: lms.product, siteUrl: `${lms.url}/`, clientId: lms.signer.clientId, selfHosted: true };
    lms.install(tool.url);
    return { lms, tool, context, id: await addRegistration(context, owner, given) };
  }

  test('a registration link registers the tool with the scopes for the roster and its own columns, and works once', async () => {
    const { lms, tool, link } = await unregistered();
    expect((await visit(link)).text).toContain('Paste this address into your LMS');
    expect((await lms.register(link)).html).toContain('org.imsglobal.lti.close');
    expect(lms.signer.registration).toMatchObject({
      scope: [rosterScope, ...gradeScopes].join(' '),
      logo_uri: `${tool.url}/icon.svg`,
      [toolClaim]: {
        custom_parameters: { context_history: '$Context.id.history' },
        messages: [{ type: 'LtiResourceLinkRequest' }, { type: 'LtiDeepLinkingRequest' }],
      },
    });
    expect(await (await tool.openCourse(lms)).poolNames()).toHaveLength(4);
    expect((await lms.register(link)).status).toBe(403);
  });

  test('without a live link, registration calls nobody', async () => {
    const { lms, tool, link } = await unregistered();
    tool.clock.time += 8 * 24 * 3_600_000;
    for (const url of [`${tool.url}/lti/register`, `${tool.url}/lti/register/made-up`, link])
      expect(await lms.register(url)).toMatchObject({ status: 403, text: expect.stringContaining('new one') });
    expect(lms.requests).toEqual([]);
  });

  test('a link outlives an LMS that was down', async () => {
    const { lms, link } = await unregistered();
    lms.fail(/openid-configuration/, (response) => response.status(503).end(), 1);
    expect((await lms.register(link)).status).toBe(502);
    expect((await lms.register(link)).status).toBe(200);
  });

  test('a credential brings grades to a course that is already there, and is stored sealed', async () => {
    const { lms, tool, context, id } = await registeredByHand();
    const course = await tool.openCourse(lms);
    expect((await lmsAccess(context, await course.staff())).state).toBe('no-credential');
    expect(await course.lastSync()).toMatchObject({
      error: null,
      warnings: expect.arrayContaining([expect.stringContaining('No grades are read yet')]),
    });

    expect(await attach(context, id, lms, secretOf(lms))).toMatchObject({ ok: true });
    await tool.openCourse(lms);
    expect((await lmsAccess(context, await course.staff())).state).toBe('ready');
    expect((await course.member(lms.students[0])).grades.lms).toBe(40);

    const granted = [...(lms.oauth?.grants ?? [])].flatMap(({ access, refresh }) => [access, refresh]);
    const shown = (await tool.dump()) + JSON.stringify([await lmsSetup(context, owner), tool.logged]);
    for (const secret of [secretOf(lms), 'PRIVATE KEY', ...lms.signer.serviceTokens, ...granted])
      expect(shown).not.toContain(secret);
    expect(JSON.stringify(tool.logged)).not.toMatch(/Student|Marlow|example\.edu/);

    await detachCredential(context, owner, id, lms.url);
    expect((await lmsAccess(context, await course.staff())).state).toBe('no-credential');
  });

  test('a credential that the LMS turns down is not kept', async () => {
    const { lms, context, id } = await registeredByHand();
    await expect(attach(context, id, lms, 'mistyped')).rejects.toThrow(/does not accept/);
    expect((await lmsSetup(context, owner)).registrations).toMatchObject([
      { sites: [{ url: lms.url, credential: null }] },
    ]);
  });

  test('the owner is shown a credential that has stopped working, and why', async () => {
    const { lms, tool, context, open } = await startCourse(startFake);
    const shown = async () => (await lmsSetup(context, owner)).registrations[0].sites[0].check;
    const course = await open();
    await shown();
    await tool.settle();
    expect(await shown()).toMatchObject({ ok: true });

    const cause = endCredential(lms);
    await expect(syncCourse(context, course.id)).rejects.toThrow(cause);
    await tool.settle();
    expect(await shown()).toMatchObject({ ok: false, detail: expect.stringMatching(cause) });
  });

  test('groups wait for a refused credential, without holding up the publishing', async () => {
    const { lms, tool, context, publish, groups } = await startPublishing(startFake);
    const good = { token: lms.settings.token, secret: lms.oauth?.key.clientSecret };
    const cause = endCredential(lms);
    expect(
      await publish([
        [0, 1],
        [2, 3],
      ]),
    ).toEqual({ state: 'failed', reason: expect.stringMatching(cause) });
    const refused = async () => (await connectionReports(context.store)).filter(({ refusal }) => refusal);
    expect(await refused()).toMatchObject([{ id: `lms:${lms.url}`, heldJobs: 1 }]);

    if (lms.oauth) lms.oauth.key.clientSecret = good.secret;
    else lms.settings.token = good.token;
    await tool.settle(300_000);
    expect([groups(), await refused()]).toEqual([
      [
        [0, 1],
        [2, 3],
      ],
      [],
    ]);
  });

  test('removing a registration ends its launches and syncs, and keeps the class', async () => {
    const { lms, tool, context, id } = await registeredByHand();
    const course = await tool.openCourse(lms);
    await removeRegistration(context, owner, id);
    expect((await lms.tryLaunch(lms.teacher)).text).toContain('not registered');
    await expect(syncCourse(context, course.id)).rejects.toThrow(/no longer registered/);
    expect(await course.poolNames()).toHaveLength(4);
  });

  test('doctor passes a good connection, and says what to fix in a bad one', async () => {
    const { lms, tool, open } = await startCourse(startFake);
    await open();
    expect((await tool.check()).map(({ ok }) => ok)).toEqual([true, true, true]);
    lms.signer.rosterService = false;
    expect((await tool.check())[0]).toMatchObject({ ok: false, detail: expect.stringContaining('Names and Role') });
    await lms.stop();
    for (const check of await tool.check())
      expect(check).toMatchObject({ ok: false, detail: expect.stringContaining('Could not reach') });
  });
}
