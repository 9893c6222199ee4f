import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseSync } from '@photostructure/sqlite';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import * as connection from '../../adapters/sqlite/connection.js';
import { openSqliteStore } from '../../adapters/sqlite/store.js';
import { storeFormat } from '../../src/ports/store.js';
import { storeContract } from '../contracts/store.js';
import { scratchFolder } from '../support/cli.js';
import { record } from './old-stores.js';

const folder = mkdtempSync(join(tmpdir(), 'formteams-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe('the store contract', () => storeContract(() => openSqliteStore(join(folder, 'contract.sqlite'))));

it('refuses a newer format and leaves the file as it was', () => {
  const path = join(folder, 'newer.sqlite');
  const newer = new DatabaseSync(path);
  newer.exec('PRAGMA user_version = 99');
  newer.close();
  const before = readFileSync(path);
  expect(() => openSqliteStore(path)).toThrow(/format 99.*Upgrade formteams/);
  expect(readFileSync(path)).toEqual(before);
});

it('names a file that is no database', () => {
  const path = join(folder, 'text.sqlite');
  writeFileSync(path, 'These are my notes, and not a database at all.');
  expect(() => openSqliteStore(path)).toThrow(/Cannot open .*text.sqlite.*not a database/);
});

it('leaves nothing of a deleted or replaced record in any file after a purge', async () => {
  const data = scratchFolder();
  const [store, replica] = [1, 2].map(() => openSqliteStore(join(data, 'data.sqlite')));
  onTestFinished(() => Promise.all([store.close(), replica.close()]));
  const email = 'ada@example.edu';
  const holding = () => readdirSync(data).filter((file) => readFileSync(join(data, file)).includes(email));
  // Records that grow and go make the rest move between pages.
  const people = Array.from({ length: 3000 }, (_, i) =>
    record(String((i * 7919) % 3001), `${i % 3 ? '' : email}${'x'.repeat((i * 37) % 600)}`),
  );
  await replica.insert('people', [record('a', email.repeat(2000), { tag: email }), ...people]);
  await store.replace('people', record('a', 'erased', { version: 2 }), 1);
  await Promise.all(people.map((each) => store.replace('people', { ...each, body: each.body.repeat(2) }, 1)));
  await Promise.all(people.filter(({ body }) => body.includes(email)).map(({ id }) => store.delete('people', id)));
  expect(holding()).toContain('data.sqlite-wal');
  await store.purge();
  expect(holding()).toEqual([]);
});

describe('a purge of a large file', () => {
  const email = 'ada@example.edu';
  const rows = Array.from({ length: 6000 }, (_, i) =>
    record(String((i * 7919) % 6007), `${i % 3 ? '' : email}${'x'.repeat((i * 37) % 600)}`, { scope: `s${i % 7}` }),
  );
  const kept = rows.filter(({ body }) => !body.includes(email));

  /** Deleted records have left copies in the file itself, which neither secure_delete nor a checkpoint clears. */
  async function withRemains() {
    const data = scratchFolder();
    const path = join(data, 'data.sqlite');
    const open = () => {
      const store = openSqliteStore(path);
      onTestFinished(() => store.close().catch(() => {}));
      return store;
    };
    const first = open();
    await first.insert('people', rows);
    await Promise.all(rows.map((each) => first.replace('people', { ...each, body: each.body.repeat(2) }, 1)));
    await Promise.all(rows.filter(({ body }) => body.includes(email)).map(({ id }) => first.delete('people', id)));
    await first.close();
    const db = connection.connect(path);
    connection.emptyLog(db);
    db.close();
    const holding = (text = email) => readdirSync(data).filter((file) => readFileSync(join(data, file)).includes(text));
    expect(holding()).toEqual(['data.sqlite']);
    return { path, open, holding };
  }

  it('lets this process and another read and write meanwhile, and loses none of it', async () => {
    const { open, holding } = await withRemains();
    const stores = [open(), open()];
    const expected = new Map((await stores[0].find('people', {})).map((each) => [each.id, { ...each }]));
    let isDone = false;
    const purged = stores[0].purge().finally(() => {
      isDone = true;
    });
    let turns = 0;
    for (; !isDone && turns < kept.length / 2; turns++) {
      const store = stores[turns % 2];
      const [changed, gone] = [kept[turns * 2].id, kept[turns * 2 + 1].id];
      const added = record(`${turns % 2 ? '' : 'z'}0-${turns}`, turns, { scope: 's1' });
      expected.set(added.id, added).set(changed, record(changed, 'changed', { version: 2, scope: 's1' }));
      expected.delete(gone);
      const results = await Promise.all([
        store.insert('people', [added, expected.get(changed)]),
        store.replace('people', expected.get(changed), 1),
        store.delete('people', gone),
      ]);
      expect(results).toEqual([1, true, true]);
      const inScope = [...expected.values()].filter(({ scope }) => scope === 's1');
      expect(await store.count('people', { scope: 's1' })).toBe(inScope.length);
    }
    await purged;
    expect(turns).toBeGreaterThan(3);
    for (const store of stores)
      expect(new Map((await store.find('people', {})).map((each) => [each.id, { ...each }]))).toEqual(expected);
    expect(holding()).toEqual([]);
  });

  it('starts over for what is deleted while it runs', async () => {
    const { open, holding } = await withRemains();
    const store = open();
    const first = store.purge();
    await sleep(30);
    await Promise.all(kept.map(({ id }) => store.delete('people', id)));
    await Promise.all([first, store.purge()]);
    expect(holding('xxxxxxxx')).toEqual([]);
  });

  it('is finished by the next process when this one stops', async () => {
    const { open, holding } = await withRemains();
    const stopped = open();
    await Promise.all([stopped.purge(), stopped.close()]);
    const next = open();
    expect(holding()).toContain('data.sqlite');
    await next.resumeScrub();
    expect([holding(), await next.count('people', {})]).toEqual([[], kept.length]);
  });

  it('is finished before an upgrade copies and changes the table', async () => {
    const { path, open, holding } = await withRemains();
    const stopped = open();
    await Promise.all([stopped.purge(), stopped.close()]);
    const newer = openSqliteStore(path, storeFormat + 1);
    onTestFinished(() => newer.close());
    await newer.saveProgress({}, 0);
    await newer.resumeScrub();
    const inScope = kept.filter(({ scope }) => scope === 's1');
    expect([holding(), await newer.count('people', { scope: 's1' })]).toEqual([[], inScope.length]);
  });

  it('waits for a reader, such as a backup, without holding up writes', async () => {
    const { path, open, holding } = await withRemains();
    const [store, reader] = [open(), new DatabaseSync(path)];
    reader.exec('BEGIN; SELECT count(*) FROM state');
    const purged = store.purge().then(() => 'purged');
    expect(await Promise.race([purged, store.checkWrites().then(() => sleep(300, 'waiting'))])).toBe('waiting');
    reader.close();
    await purged;
    expect(holding()).toEqual([]);
  });
});

it('reports a lock that is not given up as worth retrying', async () => {
  const path = join(folder, 'busy.sqlite');
  vi.spyOn(connection, 'connect').mockImplementationOnce(() => new DatabaseSync(path, { timeout: 0 }));
  const store = openSqliteStore(path);
  const other = new DatabaseSync(path);
  other.exec('BEGIN IMMEDIATE');
  await expect(store.checkWrites()).rejects.toMatchObject({ code: 'unavailable' });
  await expect(store.purge()).rejects.toMatchObject({ code: 'unavailable' });
  other.close();
  await store.checkWrites();
  await store.close();
});

it.skipIf(process.platform === 'win32')('reports a disk that takes no more as worth retrying, and still reads', () => {
  const program = `
    import { openSqliteStore } from './dist/adapters/sqlite/store.js';
    const store = openSqliteStore(process.argv[1]);
    await store.insert('things', [${JSON.stringify(record('a', 1))}]);
    let error;
    while (!error) error = await store.checkWrites().catch((thrown) => thrown);
    console.log(error.code, await store.count('things', {}));`;
  const limited = 'trap "" XFSZ; ulimit -f 400; exec "$0" --input-type=module -e "$1" "$2"';
  const args = ['-c', limited, process.execPath, program, join(folder, 'full.sqlite')];
  expect(spawnSync('sh', args, { encoding: 'utf8', timeout: 30_000 }).stdout).toBe('unavailable 1\n');
});
