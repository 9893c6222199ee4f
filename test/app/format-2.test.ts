// The fixture was written by a server of format 2, and is never regenerated: every later version must open it, whole.
// It holds two courses that have used every feature. `replies` are what that server's API gave for them.
import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { createSecrets } from '../../src/app/secrets.js';
import { advanceSurveys } from '../../src/course/assessment/scheduler.js';
import { serveWeb } from '../fakes/web-driver.js';
import { createCore } from '../support/core.js';
import { apiClient } from '../support/web-client.js';
import { waysToOpen } from './stored-formats.js';

const fixture = 'test/fixtures/format-2';
const { madeAt, secret, session, replies, checkIns } = JSON.parse(readFileSync(`${fixture}/expected.json`, 'utf8'));
const ways = waysToOpen(fixture);

it.each(Object.keys(ways))('format 2 opens from %s', async (way) => {
  const store = await ways[way]();
  const core = createCore({ store, time: madeAt });
  const web = await serveWeb(core, async () => {});
  onTestFinished(() => web.stop().then(() => store.close()));
  const owner = apiClient(web.url, session);

  for (const [path, reply] of Object.entries(replies)) expect(await owner.get(path), path).toMatchObject(reply);
  expect(createSecrets(secret).open(JSON.parse((await store.find('lti-keys', {}))[0].body).sealed)).toContain(
    'PRIVATE KEY',
  );

  // A weekly check-in was due to come again.
  core.clock.time = replies[checkIns].latest.repeat.nextAt;
  await advanceSurveys(core.context);
  expect((await owner.get(checkIns)).checkIns.map(({ name }) => name)).toEqual(['Check-in 1', 'Check-in 2']);
});
