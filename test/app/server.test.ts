import { afterAll, expect, it } from 'vitest';
import { formteams } from '../support/cli.js';
import { startServer } from '../support/server.js';
import { signIn } from '../support/web-client.js';

const token = 'a-metrics-token-of-32-characters-or-more';
const server = await startServer({ FORMTEAMS_METRICS_TOKEN: token });
afterAll(() => server.stop());

const beside = (args) =>
  formteams(args, { cwd: server.dataFolder, env: { ...server.env, PORT: new URL(server.url).port } });
const statusOf = async (path, headers) => (await fetch(server.url + path, { headers })).status;

it('is healthy and ready', async () => {
  expect([await statusOf('/healthz'), await statusOf('/readyz')]).toEqual([200, 200]);
});

it('shows metrics only for the token', async () => {
  expect([await statusOf('/metrics'), await statusOf('/metrics', { authorization: 'Bearer wrong' })]).toEqual([
    401, 401,
  ]);
  const response = await fetch(`${server.url}/metrics`, { headers: { authorization: `Bearer ${token}` } });
  expect(await response.text()).toContain('formteams_jobs_unfinished{queue="inbox"} 0');
});

it('gives the owner a fresh link from the command line, and logs JSON without it', async () => {
  const link = beside(['sign-in']).stdout.trim();
  await (await signIn(link)).addCourse();
  await expect(signIn(link)).rejects.toThrow();
  const course = await (await signIn(server.signInUrl)).addCourse();
  await course.patch('/round', { settings: { size: 4 } });
  const lines = server.logs().trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ action: 'configure-round', course: course.id }),
  );
  expect(server.logs()).not.toContain(link.split('=')[1]);
});

it('says so when its port is taken', () => {
  const { status, stderr } = beside(['serve']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Port \d+ is in use/)]);
});

it('doctor passes a server with nothing connected', () => {
  const { status, stdout } = beside(['doctor']);
  expect([status, stdout]).toEqual([0, expect.stringContaining('Nothing to fix')]);
});
