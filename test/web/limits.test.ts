import { once } from 'node:events';
import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { limitByAddress } from '../../adapters/web/limits/by-address.js';
import { apiClient, signIn } from '../support/web-client.js';
import { startSite } from './site.js';

/** Repeats a request until it is refused. */
async function refusalOf(send) {
  for (let sent = 0; sent < 3000; sent++) {
    const response = await send(sent);
    const text = await response.text();
    if (response.status === 429) return { sent, text, headers: response.headers };
  }
  throw new Error('Nothing was refused.');
}

const post = (url, body, headers = {}) => fetch(url, { method: 'POST', body: JSON.stringify(body), headers });

describe('by person', () => {
  it('stops one student, in every session of theirs, and neither their reading nor a classmate', async () => {
    const { url, addClass } = await startSite({ isLive: true });
    const [own, other] = await (await addClass()).links();
    const [first, second, classmate] = [await signIn(own.url), await signIn(own.url), await signIn(other.url)];
    const search = ({ token }) =>
      post(`${url}/api/courses/class/classmates`, { typed: 'a' }, { authorization: `Bearer ${token}` });
    const { sent, text, headers } = await refusalOf(() => search(first));
    expect(sent).toBeGreaterThan(290);
    expect([headers.get('retry-after'), JSON.parse(text).error]).toEqual([
      '5',
      { code: 'refused', message: expect.stringContaining('Wait a few seconds') },
    ]);
    expect((await refusalOf(() => search(second))).sent).toBeLessThan(50);
    const open = () => post(`${url}/api/session`, { purpose: 'personal', token: own.url.split('=')[1] });
    expect((await refusalOf(open)).sent).toBeLessThan(50);
    expect((await search(classmate)).status).toBe(200);
    expect(await first.course().get('/me')).toMatchObject({ title: 'Polymer Physics' });
  });

  it("lets staff send far more than a student may, and does not count a preview's steps", async () => {
    const course = await (await startSite({ isLive: true })).addClass();
    const steps = Array(50).fill({ method: 'POST', path: '/courses/class/classmates', body: { typed: 'a' } });
    for (let i = 0; i < 7; i++) expect(await course.post('/student-view', { steps })).toHaveProperty('people');
    for (let i = 0; i < 400; i++) expect(await course.patch('', {})).toEqual({});
  });
});

describe('by address', () => {
  it('refuses wrong links, still says what is wrong with each, and lets good ones in from the same address', async () => {
    const { url, addClass } = await startSite({ isLive: true });
    const links = await (await addClass()).links();
    const guess = (i, headers) => post(`${url}/api/session`, { purpose: 'personal', token: `guess-${i}` }, headers);
    const { text, headers } = await refusalOf(guess);
    expect([headers.get('retry-after'), text]).toEqual(['5', expect.stringContaining('expired or was withdrawn')]);
    for (const link of links) expect((await (await signIn(link.url)).course().get('/me')).isPlaced).toBe(true);
    expect((await guess(0, { 'x-forwarded-for': '192.0.2.7' })).status).toBe(401);
    expect((await apiClient(url, 'ended').request('GET', '/session')).status).toBe(401);
    for (const path of ['/api/join/', '/api/reminders/', '/lti/register/', '/lti/canvas/callback?state='])
      expect((await refusalOf((i) => fetch(`${url}${path}${i}`))).sent, path).toBeLessThan(50);
  });

  /** Routes that stand for the adapters': they answer with the status that is asked for. */
  async function serve(rates) {
    const server = express()
      .use(limitByAddress(rates), ({ query }, response) => response.sendStatus(Number(query.status ?? 200)))
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}`;
  }
  const few = { burst: 3, perSecond: 0.001, mostWaiting: 0 };

  it('never holds up a signed event or a health check, whatever else its address has done', async () => {
    const url = await serve({ open: few, strays: few, wrongLinks: few });
    await refusalOf(() => fetch(`${url}/lti/keys`));
    for (const path of ['/slack/events', '/teams/messages']) {
      await refusalOf(() => post(`${url}${path}?status=401`));
      expect((await post(url + path)).status).toBe(200);
      expect((await post(`${url}${path}?status=503`)).status).toBe(503);
    }
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
  });

  it('answers a browser with a page that tries again, and the API with JSON', async () => {
    const url = await serve({ open: few });
    const { sent, text, headers } = await refusalOf(() => fetch(`${url}/JOIN/code`));
    expect([sent, headers.has('refresh'), text]).toEqual([3, true, expect.stringContaining('<h1>Wait a moment')]);
    for (const path of ['/lti/launch', '/stop/token', '/slack/install', '/slack/oauth_redirect', '/readyz'])
      expect((await post(url + path)).status, path).toBe(429);
    expect(await (await fetch(`${url}/api/join/code`)).json()).toMatchObject({ error: { code: 'refused' } });
  });

  it("stops one person's repeated login before it uses up what the hall shares", async () => {
    const url = await serve({ open: { ...few, burst: 5 }, repeats: few });
    const login = async (user) => (await fetch(`${url}/lti/login?iss=lms&login_hint=${user}`)).status;
    const statuses = [];
    for (const user of [1, 1, 1, 1, 1, 1, 2, 3]) statuses.push(await login(user));
    expect(statuses).toEqual([200, 200, 200, 429, 429, 429, 200, 200]);
  });

  it('has a hall take turns with a flood that looks just like it', async () => {
    const url = await serve({ open: { burst: 1, perSecond: 200, mostWaiting: 100 } });
    const launch = async () => (await post(`${url}/lti/launch`)).status;
    let isFlooding = true;
    const flood = Array.from({ length: 10 }, async () => {
      while (isFlooding) await launch();
    });
    const hall = await Promise.all(Array.from({ length: 40 }, launch));
    isFlooding = false;
    await Promise.all(flood);
    expect(new Set(hall)).toEqual(new Set([200]));
  });
});
