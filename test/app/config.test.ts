import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { publicUrlOf, readConfig } from '../../src/app/config.js';
import { createSecrets, secretInFolder } from '../../src/app/secrets.js';
import { formteams, scratchFolder } from '../support/cli.js';

it('needs no settings, takes a blank for none, and then listens on loopback', () => {
  const config = readConfig({ PORT: '', SLACK_BOT_TOKEN: ' ' });
  expect(config).toMatchObject({ mongoUri: null, slack: null, teams: null, retentionDays: 180 });
  expect(publicUrlOf(config)).toBe('http://127.0.0.1:3000');
});

it('lists everything wrong in one message, with no secret and no stack trace', () => {
  const wrong = {
    PORT: 'http',
    PUBLIC_URL: 'teams.example.edu/x',
    MONGODB_URI: 'postgres://ada:hunter2@db',
    FORMTEAMS_TIME_ZONE: 'Mars',
    SLACK_BOT_TOKEN: 'xoxb-hunter2',
    TEAMS_APP_PASSWORD: 'hunter2',
  };
  const { status, stderr } = formteams(['serve'], { cwd: scratchFolder(), env: { ...process.env, ...wrong } });
  expect(status).toBe(1);
  for (const name of [
    'PORT',
    'PUBLIC_URL',
    'MONGODB_URI',
    'FORMTEAMS_SECRET',
    'FORMTEAMS_TIME_ZONE',
    'SLACK_SIGNING_SECRET',
    'TEAMS_APP_ID',
  ]) {
    expect(stderr).toContain(name);
  }
  expect(stderr).not.toMatch(/hunter2|\n\s+at /);
});

it('.env.example names every setting that the source reads', () => {
  const readers = ['src/app', 'adapters/slack', 'adapters/teams'].flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => /(config|settings)\.ts$/.test(file))
      .map((file) => readFileSync(`${folder}/${file}`, 'utf8')),
  );
  const namesIn = (text) =>
    [...new Set(text.match(/\b(FORMTEAMS|SLACK|TEAMS|MOODLE|CANVAS|MONGODB)(_[A-Z]+)+\b/g))].sort();
  expect(namesIn(readFileSync('.env.example', 'utf8'))).toEqual(namesIn(readers.join()));
});

it("a folder's secret is made once, and another secret does not open what it sealed", () => {
  const folder = scratchFolder();
  const sealed = createSecrets(secretInFolder(folder)).seal('token');
  expect(Buffer.from(sealed, 'base64').includes('token')).toBe(false);
  expect(createSecrets(secretInFolder(folder)).open(sealed)).toBe('token');
  expect(() => createSecrets(secretInFolder(scratchFolder())).open(sealed)).toThrow(/another secret/);
});
