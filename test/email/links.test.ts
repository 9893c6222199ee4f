import { describe, expect, it } from 'vitest';
import { callerOf } from '../../adapters/web/caller.js';
import { generateCohort } from '../support/cohorts.js';
import { addEmail } from '../support/email.js';
import { signIn } from '../support/web-client.js';
import { startSite } from '../web/site.js';

async function setUp() {
  const site = await startSite();
  const smtp = await addEmail(site.core);
  const course = await site.addClass({
    students: generateCohort({ size: 4, seed: 3 }).map((one) => ({ ...one, nominations: [] })),
  });
  const { classLink } = await course.get('/email');
  const ask = (email, headers = {}, link = classLink) =>
    fetch(link.replace('/join/', '/api/join/'), { method: 'POST', headers, body: JSON.stringify({ email }) });
  return { ...site, smtp, course, classLink, ask, ada: course.students[0] };
}

describe("an email's links", () => {
  it('outlast a scanner, and stop reminders only by a POST', async () => {
    const { smtp, course, settle, ada } = await setUp();
    await course.post('/round/open');
    await settle();
    const [{ links, headerLines }] = smtp.to(ada.email);
    const [page, stop] = links;
    const lines = headerLines.map(({ line }) => line.replace(/\s+/g, ' '));
    expect(lines).toEqual(
      expect.arrayContaining([`List-Unsubscribe: <${stop}>`, 'List-Unsubscribe-Post: List-Unsubscribe=One-Click']),
    );
    await signIn(page);
    expect(await (await signIn(page)).get('/session')).toMatchObject({ role: 'student', memberId: ada.id });

    const choice = async () => (await fetch(stop.replace('/stop/', '/api/reminders/'))).json();
    expect((await fetch(stop, { redirect: 'manual' })).status).toBe(302);
    expect(await choice()).toEqual({ title: 'Polymer Physics', remindersOff: false });
    await expect(signIn(page.replace(/=.*/, `=${stop.split('/').at(-1)}`))).rejects.toThrow();

    const body = new URLSearchParams({ 'List-Unsubscribe': 'One-Click' });
    expect((await fetch(stop, { method: 'POST', body, redirect: 'manual' })).status).toBe(200);
    expect((await fetch(`${stop}x`, { method: 'POST', body })).status).toBe(404);
    smtp.taken();
    await course.post('/round/remind');
    await settle();
    expect([smtp.mails.length, smtp.to(ada.email)]).toEqual([3, []]);
  });
});

describe('the class link', () => {
  it('answers alike for anyone, before it has looked at the roster, and emails only students', async () => {
    const { smtp, ask, settle, ada, course } = await setUp();
    await course.post('/email/address', { email: 'prof@example.edu' });
    const replies = [];
    for (const email of [ada.email.toUpperCase(), 'stranger@example.edu', 'prof@example.edu']) {
      const reply = await ask(email);
      replies.push([reply.status, await reply.text()]);
    }
    expect([replies, smtp.mails]).toEqual([Array(3).fill([200, '{}']), []]);
    await settle();
    expect(smtp.mails).toMatchObject([{ recipients: [ada.email] }]);
    expect(await (await signIn(smtp.mails[0].links[0])).get('/session')).toMatchObject({ memberId: ada.id });
    expect((await ask('not an address')).status).toBe(400);
  });

  it('sends one address three links an hour, and keeps when only until erasure', async () => {
    const { smtp, ask, settle, ada, course, context } = await setUp();
    for (let i = 0; i < 5; i++) expect((await ask(ada.email)).status).toBe(200);
    await settle();
    expect(smtp.taken()).toHaveLength(3);
    await settle(3_600_000);
    await ask(ada.email);
    await settle();
    expect(smtp.taken()).toHaveLength(1);
    expect((await course.get(`/members/${ada.id}`)).askedForLinkAt).toHaveLength(4);
    await course.delete(`/members/${ada.id}`);
    expect([
      await context.store.count('link-requests', {}),
      await context.store.count('grants', { scope: 'class' }),
    ]).toEqual([0, 0]);
  });

  it('turns away a caller who asks far more than a class would, and nobody else', async () => {
    const { ask, clock } = await setUp();
    const from = (address) => ask('stranger@example.edu', { 'X-Forwarded-For': address });
    for (let i = 0; i < 100; i++) expect((await from(`198.51.100.${i}, 192.0.2.1`)).status).toBe(200);
    const refused = await from('192.0.2.1:50123');
    expect([refused.status, refused.headers.get('retry-after'), (await from('192.0.2.2')).status]).toEqual([
      429,
      '600',
      200,
    ]);
    clock.time += 600_000;
    expect((await from('192.0.2.1')).status).toBe(200);
    expect(callerOf({ socket: { remoteAddress: '192.0.2.1' }, headers: { 'x-forwarded-for': '192.0.2.2' } })).toBe(
      '192.0.2.1',
    );
  });

  it("still sends a student's link when someone at the same address has used up the allowance", async () => {
    const { ask, ada, smtp, settle } = await setUp();
    for (let i = 0; i < 100; i++) await ask(`stranger${i}@example.edu`);
    const replies = [];
    for (const email of ['another@example.edu', ada.email, ada.email]) {
      const reply = await ask(email);
      replies.push([reply.status, await reply.text()]);
    }
    expect(replies).toEqual(Array(3).fill([429, expect.stringContaining('still on its way')]));
    await settle();
    expect(smtp.mails).toMatchObject([{ recipients: [ada.email] }]);
  });

  it('can be typed in either case, and replaced', async () => {
    const { ask, course, classLink, ada } = await setUp();
    expect((await ask(ada.email, {}, classLink.toLowerCase())).status).toBe(200);
    await course.post('/email/class-link');
    expect((await ask(ada.email)).status).toBe(404);
    expect((await ask(ada.email, {}, (await course.get('/email')).classLink)).status).toBe(200);
  });
});

it("an account's address carries over to its other courses, unless it is emptied there", async () => {
  const { course, owner } = await setUp();
  await course.post('/email/address', { email: 'prof@example.edu' });
  const other = owner.course((await owner.post('/courses', { title: 'Optics' })).id);
  expect(await other.get('/email')).toMatchObject({ address: 'prof@example.edu', replyTo: 'prof@example.edu' });
  await other.post('/email/address', { email: '' });
  expect([(await other.get('/email')).address, (await course.get('/email')).address]).toEqual([
    null,
    'prof@example.edu',
  ]);
});
