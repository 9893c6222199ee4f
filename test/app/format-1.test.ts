// The fixture was written by a server of format 1, and is never regenerated: every later version must open it, whole.
import { cpSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { openMongoStore } from '../../adapters/mongo/store.js';
import { restoreBackup } from '../../src/app/backup.js';
import { createSecrets } from '../../src/app/secrets.js';
import { openStore } from '../../src/app/store.js';
import { botHandlers, compose } from '../../src/bot/bot.js';
import { coursesOf, owner, requireStaff, requireStudent } from '../../src/course/access.js';
import { getAnswer } from '../../src/course/answers.js';
import { auditTrail } from '../../src/course/audit.js';
import { viewBoard } from '../../src/course/board.js';
import { concernsOf } from '../../src/course/concerns.js';
import { redeemGrant } from '../../src/course/grants.js';
import { membershipsOf } from '../../src/course/identities.js';
import { createRegistry } from '../../src/course/lms/registry.js';
import { myTeam } from '../../src/course/my-team.js';
import { currentRound } from '../../src/course/rounds.js';
import { startFakeMongo } from '../fakes/mongo.js';
import { scratchFolder } from '../support/cli.js';
import { createCore } from '../support/core.js';

const fixture = 'test/fixtures/format-1';
const { madeAt, secret, published, collecting } = JSON.parse(readFileSync(`${fixture}/expected.json`, 'utf8'));

async function restored(store) {
  await restoreBackup(store, `${fixture}/backup.jsonl.gz`);
  return store;
}

const ways = {
  'the SQLite file'() {
    const dataFolder = scratchFolder();
    cpSync(`${fixture}/formteams.sqlite`, `${dataFolder}/formteams.sqlite`);
    return openStore({ dataFolder });
  },
  'the backup, in SQLite': async () => restored(await openStore({ dataFolder: scratchFolder() })),
  async 'the backup, in MongoDB'() {
    const mongo = await startFakeMongo();
    onTestFinished(mongo.stop);
    return restored(await openMongoStore(mongo.uri()));
  },
};

it.each(Object.keys(ways))('format 1 opens from %s', async (way) => {
  const store = await ways[way]();
  onTestFinished(() => store.close());
  const sent = [];
  const chat = { web: { send: async (_to, message) => void sent.push(message.blocks[0].text) } };
  const { context, settle } = createCore({ store, time: madeAt, handlers: botHandlers, compose, chat });

  const staff = await requireStaff(context, owner, published.courseId);
  const { round, board, problem, assessment } = await viewBoard(context, staff);
  expect([round.state, board.teams]).toEqual(['published', published.teams]);
  expect(problem.students).toMatchObject(published.students);
  expect(assessment.metrics).toMatchObject(published.metrics);
  expect((await concernsOf(context, staff, round.id)).concerns[0].text).toContain('nobody comes to meetings');
  expect((await auditTrail(context, staff)).map(({ action }) => action)).toContain('publish');

  const [{ member }] = await membershipsOf(context, published.firstAccount);
  expect(member.id).toBe(published.firstMember);
  const student = await requireStudent(
    context,
    { kind: 'member', courseId: staff.course.id, memberId: member.id },
    staff.course.id,
  );
  expect(published.rooms).toContain((await myTeam(context, student)).room.id);

  const secrets = createSecrets(secret);
  expect(await createRegistry({ store, secrets }, { registrations: [], credentials: [] }).list()).toMatchObject([
    { product: 'canvas' },
  ]);
  expect(secrets.open(JSON.parse((await store.find('lti-keys', {}))[0].body).sealed)).toContain('PRIVATE KEY');

  const instructor = await redeemGrant(context, 'account-session', collecting.session);
  expect(await coursesOf(context, instructor)).toMatchObject([{ title: 'Optics' }]);
  expect(await redeemGrant(context, 'personal', collecting.personal)).toMatchObject({ memberId: '1' });

  // A student's "yes" was still waiting in the queue.
  await settle();
  expect(sent).toEqual([expect.stringContaining('Di Sousa')]);
  expect((await getAnswer(context, (await currentRound(context, collecting.courseId)).id, '1')).nominations).toEqual([
    '4',
  ]);
});
