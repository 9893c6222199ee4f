// Data of format 1, and a server that is killed while it upgrades them.
import { strict as assert } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseSync } from '@photostructure/sqlite';
import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { owner, requireStaff } from '../../src/course/access/authority.js';
import { viewBoard } from '../../src/course/forming/board.js';
import { deliveriesOf } from '../../src/course/notices/deliveries.js';
import { answersOf } from '../../src/course/questions/answers.js';
import { teammates } from '../../src/course/questions/teammates.js';
import { latestSet, onLatestSet } from '../../src/course/team-sets/latest.js';
import { isUpgrading } from '../../src/ports/migrations/database.js';
import { cliPath } from '../support/cli.js';
import { createCore } from '../support/core.js';
import { until } from '../support/server.js';
import { nominationsOf } from '../support/teammates.js';

const fixture = 'test/fixtures/format-1';
const { secret, published, collecting } = JSON.parse(readFileSync(`${fixture}/expected.json`, 'utf8'));
const guard = new URL('../support/loopback-guard.mjs', import.meta.url);

/** Enough to keep an upgrade busy for a second or more. */
export const moreAnswers = 20_000;

const fileIn = (folder) => join(folder, 'formteams.sqlite');

/** Puts the fixture in a data folder, with more answers in its published round. Gives the settings that open it. */
export function layOldData(folder) {
  cpSync(`${fixture}/formteams.sqlite`, fileIn(folder));
  const db = new DatabaseSync(fileIn(folder));
  // The LMS and the workspace that it was made with are gone, and must not be called.
  db.exec(`
    DELETE FROM records WHERE collection = 'lms-registrations';
    UPDATE records SET tag = NULL, at = NULL, body = json_set(body, '$.lms', NULL, '$.chat', NULL, '$.nextSyncAt', NULL)
      WHERE collection = 'courses';
    WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${moreAnswers})
    INSERT INTO records
      SELECT collection, scope || ':more' || n, 1, scope, tag, at,
        json_set(body, '$.memberId', 'more' || n, '$.nominations', json_array('more' || (n + 1)), '$.invitedAt', n)
      FROM numbers, (SELECT * FROM records WHERE collection = 'answers' AND id LIKE '${published.courseId}%:10');
  `);
  db.close();
  return { FORMTEAMS_DATA: folder, FORMTEAMS_SECRET: secret };
}

async function stateOf(folder) {
  const database = openSqliteStore(fileIn(folder));
  try {
    return await database.state();
  } finally {
    await database.close();
  }
}

/** Starts the server, and kills it once the upgrade has moved on. Says whether the kill left the upgrade unfinished. */
export async function killDuringUpgrade(settings, random) {
  const folder = settings.FORMTEAMS_DATA;
  const { revision } = await stateOf(folder);
  const env = { PATH: process.env.PATH, NODE_OPTIONS: `--import ${guard.href}`, PORT: '0', ...settings };
  const child = spawn(process.execPath, [cliPath, 'serve'], { env, cwd: folder, stdio: 'ignore' });
  const exited = once(child, 'close');
  try {
    const steps = Math.floor(random() * 12);
    await until(async () => (await stateOf(folder)).revision > revision + steps, 'the upgrade to move on', 120_000);
    await sleep(random() * 20);
  } finally {
    child.kill('SIGKILL');
    await exited;
  }
  return isUpgrading(await stateOf(folder));
}

/** For a folder whose server has stopped. */
export async function checkOldData(folder) {
  const store = openSqliteStore(fileIn(folder));
  try {
    const { context } = createCore({ store });
    const staff = await onLatestSet(context, await requireStaff(context, owner, published.courseId));
    const { set, board, problem } = await viewBoard(context, staff);
    assert.deepEqual(board.teams, published.teams, 'the upgrade changed the published teams');
    const choices = (students) => students.map(({ id, nominations }) => [id, nominations]);
    assert.deepEqual(choices(problem.students), choices(published.students), 'the upgrade lost a nomination');
    const [answerOf, deliveryOf] = [await answersOf(context, set.id, teammates), await deliveriesOf(context, set)];
    for (let n = 1; n <= moreAnswers; n++) {
      const kept = [answerOf(`more${n}`).value, deliveryOf(`more${n}`).invitedAt];
      assert.deepEqual(kept, [[`more${n + 1}`], n], 'the upgrade lost an answer or a delivery');
    }
    const { id } = await latestSet(context, collecting.courseId);
    assert.deepEqual(await nominationsOf(context, id, '1'), ['4'], 'a message that waited in format 1 was lost');
  } finally {
    await store.close();
  }
}
