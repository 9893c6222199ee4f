import { copyFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { keepCopy } from '../../adapters/sqlite/copies.js';
import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { sqlitePath } from '../../src/app/store.js';
import { requestRetention } from '../../src/course/privacy/retention.js';
import { scratchFolder } from '../support/cli.js';
import { createCore } from '../support/core.js';
import { until } from '../support/server.js';
import { everyone, startCampus } from './campus.js';
import { collectionsInSource, searchFor } from './search.js';
import { steps, withoutStudents } from './steps.js';

const filled = steps.flatMap(({ fills }) => fills);
let campus;
let search;
let folder;

beforeAll(async () => {
  campus = await startCampus();
  folder = campus.server.dataFolder;
  search = searchFor({ ...campus.identity, ...campus.details }, campus.open);
  for (const { feature, run } of steps) {
    await Promise.all(campus.courses.map(run)).catch((cause) => {
      throw new Error(`The step "${feature}" failed.`, { cause });
    });
    await campus.settled();
  }
  keepCopy(sqlitePath(folder), 1);
}, 240_000);
afterAll(() => campus?.stop());

/** On a busy machine, the files may be cleared only after the request has been answered. */
async function expectNoneInFiles(marks, where = folder) {
  await until(() => Object.keys(marks.inFiles(where)).length === 0, 'the files to be cleared', 10_000).catch(() => {});
  expect(marks.inFiles(where)).toEqual({});
}

/** What the staff and her classmates are sent, from the store or from memory. */
async function served() {
  const reads = campus.courses.flatMap(({ staff, classmates, set }) => [
    ...['', '/members', '/messages', '/inbox', '/audit', '/chat/accounts', `${set}/board`, `${set}/changes`].map(
      (path) => staff.get(path),
    ),
    staff.get(`${set}/board/exports/staff`),
    ...classmates.flatMap(({ page }) => [page.get('/me'), page.get('/messages')]),
  ]);
  return search.within(JSON.stringify(await Promise.all(reads)));
}

it('has a step for every collection in the source, or a reason why it needs none', () => {
  const advice = 'Add a step that stores the marked student there, or a reason, to test/erasure/steps.ts';
  expect([...filled, ...Object.keys(withoutStudents)].sort(), advice).toEqual(collectionsInSource().sort());
});

it('finds the marked student in just the collections that the steps fill, and in the files', async () => {
  const found = await search.inRecords(campus.store);
  expect(Object.keys(found).sort()).toEqual(filled.toSorted());
  const everyMark = Object.keys({ ...campus.identity, ...campus.details }).sort();
  expect([...new Set(Object.values(found).flat())].sort()).toEqual(everyMark);
  // Her grade is there only inside a workbook, which in Teams is encrypted too.
  for (const name of ['web-conversations', 'teams-file-offers']) expect(found[name]).toContain('grade');
  expect(Object.keys(search.inFiles(folder)).sort()).toEqual(
    ['', '-wal', '.format-1'].map((end) => `formteams.sqlite${end}`),
  );
  expect(await served()).toEqual(expect.arrayContaining(['givenName', 'email', 'grade', 'words']));
});

it('leaves her name, and none of her details, in the records and files of a course that retention has purged', async () => {
  const later = scratchFolder();
  copyFileSync(`${sqlitePath(folder)}.format-1`, sqlitePath(later));
  const store = openSqliteStore(sqlitePath(later));
  onTestFinished(() => store.close());
  const details = searchFor(campus.details, campus.open);
  expect(details.inFiles(later)['formteams.sqlite']).toEqual(Object.keys(campus.details));
  // Waiting work is sent or given up, and a file on offer expires, long before.
  for (const name of ['jobs', 'teams-file-offers'])
    await Promise.all((await store.find(name, {})).map(({ id }) => store.delete(name, id)));
  const { context, runner } = createCore({ store, time: Date.now() + 200 * 86_400_000 });
  await requestRetention(context);
  await until(async () => {
    runner.wake('upkeep');
    await runner.idle();
    return (await context.queue.unfinished('upkeep')) === 0;
  });
  expect(await details.inRecords(store)).toEqual({});
  await expectNoneInFiles(details, later);
  expect((await search.inRecords(store)).rosters).toContain('familyName');
});

it('leaves nothing of her in any record, file, log or reply once she is erased', async () => {
  const [inSlack] = campus.courses;
  const actions = async ({ staff }) => (await staff.get('/audit')).entries.map(({ action }) => action);
  const before = await actions(inSlack);
  for (const { staff, zelda } of campus.courses) await staff.delete(`/members/${zelda.id}`);
  await campus.settled();

  expect(await search.inRecords(campus.store)).toEqual({});
  await expectNoneInFiles(search);
  expect(await actions(inSlack)).toEqual(['erase-student', ...before]);
  expect(await served()).toEqual([]);
  expect(search.within(campus.server.logs())).toEqual([]);
  expect(campus.server.logs()).not.toContain('"level":50');
});

it('has taken her out of her channels, and kept what her classmates said', async () => {
  for (const { fake, staff, zelda, classmates } of campus.courses) {
    const inRooms = fake.rooms().flatMap(({ members }) => members);
    expect(inRooms).toEqual(expect.arrayContaining(classmates.map(({ chat }) => chat.userId)));
    expect(inRooms).not.toContain(zelda.chat.userId);
    expect((await staff.get('/inbox')).notes.map(({ text }) => text)).toContain(
      'I have a problem with my team: [erased] ([erased]) never comes',
    );
  }
});

it('tells whoever was waiting for a download with her in it to ask again', async () => {
  const [{ fake, teacher }] = campus.courses;
  teacher.read();
  fake.fault = () => undefined;
  await campus.owner.post('/connections/retry');
  const [answer] = await until(() => {
    const heard = teacher.read();
    return heard.length > 0 && heard;
  });
  expect(answer.text).toMatch(/has been erased. Ask me again/);
  expect(answer.file).toBeUndefined();
});

it('leaves nothing of a class in any record or file once its course is deleted', async () => {
  const [, { name, email, sisId }] = everyone;
  const chatIds = campus.courses.map(({ platform, classmates: [ada] }) => [platform, ada.chat.userId]);
  const ada = searchFor({ name, email, sisId, ...Object.fromEntries(chatIds) }, campus.open);
  expect(new Set(Object.values(ada.inFiles(folder)).flat()).size).toBe(5);
  for (const { staff } of campus.courses) await campus.owner.course(staff.id).delete();
  await campus.settled();
  expect(await ada.inRecords(campus.store)).toEqual({});
  await expectNoneInFiles(ada);
});
