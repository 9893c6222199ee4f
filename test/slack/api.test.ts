import { describe, expect, it, onTestFinished } from 'vitest';
import { requireSlackHost } from '../../adapters/slack/api.js';
import { intervalMs } from '../../adapters/slack/pacing.js';
import { startFakeSlack } from '../fakes/slack.js';
import { methods } from '../fakes/slack-methods.js';
import { gate, startWorkspace, text } from './workspace.js';

describe('a failed call', () => {
  it.each([
    [{ status: 429, retryAfter: 17 }, 'unavailable', 17_000, /slow down/],
    [{ status: 503 }, 'unavailable', undefined, /HTTP 503/],
    [{ after: 'drop' }, 'unavailable', undefined, /could not be reached/],
    [{ error: 'fatal_error' }, 'unavailable', undefined, /temporary/],
    [{ error: 'rate_limited' }, 'unavailable', undefined, /temporary/],
    [{ error: 'team_added_to_org' }, 'unavailable', undefined, /temporary/],
    [{ error: '<html>Proxy error</html>' }, 'unavailable', undefined, /SLACK_API_URL/],
    [{ error: 'token_revoked' }, 'unavailable', undefined, /SLACK_BOT_TOKEN/],
    [{ error: 'user_disabled' }, 'refused', undefined, /deactivated/],
    [{ error: 'messages_tab_disabled' }, 'refused', undefined, /App Home/],
    [{ error: 'something_new' }, 'refused', undefined, /something_new/],
  ])('is made once, and %o becomes %s', async (fault, code, retryAfterMs, reason) => {
    const { slack, ada, send } = await startWorkspace();
    slack.fault = () => fault;
    const failure = { code, retryAfterMs, message: expect.stringMatching(reason) };
    await expect(send(ada, text('Hi.'))).rejects.toMatchObject(failure);
    expect(slack.callsTo('chat.postMessage')).toHaveLength(1);
  });

  it('names a missing scope', async () => {
    const { slack, ada, send } = await startWorkspace();
    slack.workspace.scopes = [];
    await expect(send(ada, text('Hi.'))).rejects.toThrow('lacks the scope chat:write');
  });

  it('is not made at all for a course in another workspace', async () => {
    const { platform, link } = await startWorkspace();
    await expect(platform.directory({ ...link, space: 'T0OTHER' })).rejects.toThrow('another Slack workspace');
  });
});

describe('sending', () => {
  it('escapes the text of the notification, and lets Slack open no link', async () => {
    const { slack, ada, send } = await startWorkspace();
    await send(ada, text('<!channel> & co'));
    expect(slack.callsTo('chat.postMessage')[0].args).toMatchObject({
      text: '&lt;!channel&gt; &amp; co',
      unfurl_links: 'false',
    });
  });

  it('takes a long message up where it was throttled', async () => {
    const { slack, ada, send } = await startWorkspace();
    const lines = Array.from({ length: 120 }, (_, i) => `Team ${i}`);
    const message = { blocks: lines.flatMap((line) => text(line).blocks) };
    slack.fault = () => (slack.callsTo('chat.postMessage').length === 2 ? { status: 429 } : undefined);
    await expect(send(ada, message)).rejects.toMatchObject({ retryAfterMs: 1000 });
    await send(ada, message);
    expect(ada.read().flatMap((post) => post.text.split('\n'))).toEqual(lines);
  });

  it('sends a reply while bulk messages are throttled or wait their turn', async () => {
    const turn = gate();
    const { slack, ada, send } = await startWorkspace({ services: { pace: () => turn.opened } });
    const bulk = send(ada, text('bulk'), true);
    await send(ada, text('first reply'));
    slack.failOnce('chat.postMessage', { status: 429, retryAfter: 600 });
    turn.open();
    await expect(bulk).rejects.toMatchObject({ retryAfterMs: 600_000 });
    await send(ada, text('second reply'));
    expect(ada.read().map((post) => post.text)).toEqual(['first reply', 'second reply']);
  });
});

describe('pacing', () => {
  it("books a turn for every bulk call, at a rate within the method's limit", async () => {
    const booked = [];
    const pace = async (key, ms) => void booked.push([key.replace('slack:T0POLYMER:', ''), ms * 100_000]);
    const { slack, ada, link, platform, send } = await startWorkspace({ services: { pace } });
    const request = { tag: 'ab12c', number: 1, courseTitle: 'Physics', teamName: 'Team 1', mayExist: true };
    slack.calls.length = 0;
    await platform.directory(link);
    await send(ada, text('Hi.'), true);
    const room = await platform.rooms.create(link, request);
    await platform.rooms.setMembers(link, room, [ada.userId], []);
    await platform.rooms.setMembers(link, room, [], [ada.userId]);
    await platform.rooms.post(link, room, text('Welcome.'));
    await platform.rooms.archive(link, room);
    expect(booked.map(([method]) => method)).toEqual(slack.calls.map(({ method }) => method));
    for (const [method, ms] of booked) expect(60_000 / ms).toBeLessThan(methods[method].perMinute);
  });

  it('slows down by SLACK_RATE_FACTOR', () => {
    expect(intervalMs('chat.postMessage', 0.5)).toBe(2 * intervalMs('chat.postMessage', 1));
  });

  it('is needed: unpaced, the 21st channel of a minute is throttled', async () => {
    const { link, platform } = await startWorkspace({ rateScale: 1 });
    const create = (number) => platform.rooms.create(link, { tag: 'a', number, courseTitle: '', teamName: '' });
    for (let number = 1; number <= 20; number++) await create(number);
    await expect(create(21)).rejects.toMatchObject({ code: 'unavailable', retryAfterMs: expect.any(Number) });
  });
});

describe('the directory', () => {
  it("leaves out bots, accounts that are deactivated or never used, and other workspaces' people, and keeps those with no address", async () => {
    const { slack, ada, link, platform, addressOf } = await startWorkspace();
    const unlisted = [
      { is_bot: true },
      { deleted: true },
      { team_id: 'T0OTHER' },
      { is_stranger: true },
      { is_invited_user: true },
    ].map((fields) => slack.addPerson({ email: 'tom@example.edu', ...fields }));
    const shy = slack.addPerson({ name: 'No Address' });
    expect(await platform.directory(link)).toEqual([
      { userId: ada.userId, emails: ['ada@example.edu'], name: 'Ada Lovelace' },
      { userId: shy.userId, emails: [], name: 'No Address' },
    ]);
    for (const person of unlisted) expect(await platform.account(addressOf(person))).toBeNull();
  });

  it('asks for a few addresses one by one, and keeps a long reading for the next course', async () => {
    const { slack, link, platform, core } = await startWorkspace({ env: () => ({ SLACK_RATE_FACTOR: '1' }) });
    for (let i = 1; i < 30_000; i++) slack.workspace.addUser({ email: `s${i}@example.edu` });
    const cost = async (count) => {
      slack.calls.length = 0;
      const emails = ['nobody@example.edu', ...Array.from({ length: count }, (_, i) => `s${29_999 - i}@example.edu`)];
      const found = new Set((await platform.directory(link, emails)).flatMap((account) => account.emails));
      expect(emails.filter((email) => !found.has(email))).toEqual(['nobody@example.edu']);
      return ['users.list', 'users.lookupByEmail'].map((method) => slack.callsTo(method).length);
    };
    expect(await cost(0)).toEqual([0, 1]);
    expect(await cost(2000)).toEqual([151, 0]);
    expect(await cost(1000)).toEqual([0, 0]);
    core.clock.time += 2 * 3_600_000;
    expect(await cost(30)).toEqual([0, 31]);
    expect(await cost(30)).toEqual([0, 0]);
  });

  it('reads the list once for many classes that open at once', async () => {
    const { slack, link, platform } = await startWorkspace({ env: () => ({ SLACK_RATE_FACTOR: '1' }) });
    for (let i = 0; i < 3000; i++) slack.workspace.addUser({ email: `s${i}@example.edu` });
    const emailsOf = (course) => Array.from({ length: 12 }, (_, i) => `s${2999 - 12 * course - i}@example.edu`);
    await Promise.all(Array.from({ length: 8 }, (_, course) => platform.directory(link, emailsOf(course))));
    expect(['users.list', 'users.lookupByEmail'].map((method) => slack.callsTo(method).length)).toEqual([16, 0]);
  });

  it('goes on from the page that failed', async () => {
    const { slack, link, platform } = await startWorkspace();
    for (let i = 1; i < 2000; i++) slack.addPerson({ email: `s${i}@example.edu` });
    slack.fault = () => (slack.callsTo('users.list').length === 7 ? { status: 429 } : undefined);
    await expect(platform.directory(link)).rejects.toMatchObject({ code: 'unavailable' });
    expect(await platform.directory(link)).toHaveLength(2000);
    expect(slack.callsTo('users.list')).toHaveLength(12);
  });
});

describe('files', () => {
  const file = { name: 'teams.xlsx', base64: 'UEs=' };

  it.each([
    [{ size: 21 * 2 ** 20 }, 'too-large', /larger than 20 MB/],
    [{ is_external: true }, 'bad-input', /only a link/],
    [{ needsSignIn: true }, 'refused', /files:read/],
  ])('explains why it cannot read a file with %o', async (fields, code, reason) => {
    const { ada, platform, received } = await startWorkspace();
    await ada.upload({ name: 'roster.csv', bytes: Buffer.from('id'), ...fields });
    const failure = { code, message: expect.stringMatching(reason) };
    await expect(platform.download(received[0].event.handle)).rejects.toMatchObject(failure);
  });

  it("follows Slack's own redirect with the token, and no other", async () => {
    const { slack, ada, platform, received } = await startWorkspace();
    const elsewhere = await startFakeSlack();
    onTestFinished(elsewhere.stop);
    for (const { fileOrigin } of [slack.workspace, elsewhere.workspace])
      await ada.upload({ name: 'a.csv', bytes: Buffer.from('id'), redirectsTo: (id) => `${fileOrigin}/origin/${id}` });
    expect(Buffer.from((await platform.download(received[0].event.handle)).bytes).toString()).toBe('id');
    await expect(platform.download(received[1].event.handle)).rejects.toThrow('where formteams does not follow');
  });

  it('sends a file with no words, to someone it has not written to', async () => {
    const { ada, send } = await startWorkspace();
    await send(ada, { blocks: [], file });
    expect(ada.read()).toMatchObject([{ file: { name: 'teams.xlsx' } }]);
  });

  it('points to the page where uploads are off', async () => {
    const { slack, ada, send } = await startWorkspace();
    slack.workspace.restricted.add('upload');
    await expect(send(ada, { ...text('Here.'), file })).rejects.toThrow('formteams page');
  });

  it('neither uploads to nor downloads from another host', async () => {
    const { slack, ada, platform, received, send } = await startWorkspace();
    const elsewhere = await startFakeSlack();
    onTestFinished(elsewhere.stop);
    slack.workspace.fileOrigin = elsewhere.workspace.fileOrigin;
    await ada.upload({ name: 'roster.csv', bytes: Buffer.from('id') });
    await expect(platform.download(received[0].event.handle)).rejects.toThrow('Refused to send the Slack token');
    await expect(send(ada, { blocks: [], file })).rejects.toThrow('Refused to send the Slack token');
  });

  it("counts only the API's host and its file host as Slack's", () => {
    const check = (url) => () => requireSlackHost('https://slack.example/api/', url);
    expect(check('https://files.slack.example/files-pri/a')()).toBe('https://files.slack.example');
    expect(check('https://files-origin.slack.example/a')).not.toThrow();
    for (const url of [
      'http://files.slack.example/a',
      'https://files.slack.example.test/a',
      'https://a.slack.example',
    ]) {
      expect(check(url)).toThrow('Refused');
    }
  });
});
