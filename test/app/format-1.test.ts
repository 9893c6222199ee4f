// The fixture was written by a server of format 1, and is never regenerated: every later version must open it, whole.
import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { createSecrets } from '../../src/app/secrets.js';
import { botHandlers, compose } from '../../src/bot/bot.js';
import { owner, requireStaff, requireStudent, staffOfCourses } from '../../src/course/access/authority.js';
import { redeemGrant } from '../../src/course/access/grants.js';
import { auditTrail } from '../../src/course/courses/audit.js';
import { viewBoard } from '../../src/course/forming/board.js';
import { complaintsOf } from '../../src/course/inbox/notes.js';
import { createRegistry } from '../../src/course/lms/registry.js';
import { membershipsOf } from '../../src/course/people/memberships.js';
import { myTeams } from '../../src/course/publishing/my-team.js';
import { latestSet, onLatestSet } from '../../src/course/team-sets/latest.js';
import { createCore } from '../support/core.js';
import { nominationsOf } from '../support/teammates.js';
import { waysToOpen } from './stored-formats.js';

const fixture = 'test/fixtures/format-1';
const { madeAt, secret, published, collecting } = JSON.parse(readFileSync(`${fixture}/expected.json`, 'utf8'));

const ways = waysToOpen(fixture);

it.each(Object.keys(ways))('format 1 opens from %s', async (way) => {
  const store = await ways[way]();
  onTestFinished(() => store.close());
  const sent = [];
  const chat = { web: { send: async (_to, message) => void sent.push(message.blocks[0].text) } };
  const { context, settle } = createCore({ store, time: madeAt, handlers: botHandlers, compose, chat });

  const staff = await onLatestSet(context, await requireStaff(context, owner, published.courseId));
  const { set, board, problem, assessment } = await viewBoard(context, staff);
  expect([set.state, board.teams]).toEqual(['published', published.teams]);
  expect(problem.students).toMatchObject(published.students);
  expect(assessment.metrics).toMatchObject(published.metrics);
  expect((await complaintsOf(context, staff)).notes[0].text).toContain('nobody comes to meetings');
  expect((await auditTrail(context, staff)).map(({ action }) => action)).toContain('publish');

  const [{ member }] = await membershipsOf(context, published.firstAccount);
  expect(member.id).toBe(published.firstMember);
  const student = await requireStudent(
    context,
    { kind: 'member', courseId: staff.course.id, memberId: member.id },
    staff.course.id,
  );
  expect(published.rooms).toContain((await myTeams(context, student))[0].room.id);

  const secrets = createSecrets(secret);
  expect(await createRegistry({ store, secrets }, { registrations: [], credentials: [] }).list()).toMatchObject([
    { product: 'canvas' },
  ]);
  expect(secrets.open(JSON.parse((await store.find('lti-keys', {}))[0].body).sealed)).toContain('PRIVATE KEY');

  const instructor = await redeemGrant(context, 'account-session', collecting.session);
  expect(await staffOfCourses(context, instructor)).toMatchObject([{ course: { title: 'Optics' } }]);
  expect(await redeemGrant(context, 'personal', collecting.personal)).toMatchObject({ memberId: '1' });

  // A student's "yes" was still waiting in the queue.
  await settle();
  expect(sent).toEqual([expect.stringContaining('Di Sousa')]);
  expect(await nominationsOf(context, (await latestSet(context, collecting.courseId)).id, '1')).toEqual(['4']);
});
