// secure_delete zeroes a deleted row and a freed page, but not the stale copy that a page keeps of a row that has moved to
// another. VACUUM clears those, and holds the write lock for seconds. So the records are copied to a new table, a few at
// a time, and the old table's pages are freed. Where that stands is in the file, so any process can take the next step.
import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FormteamsError } from '../../src/errors.js';
import { type Connection, emptyLog, firstValue, inTransaction, withPragma } from './connection.js';

/** How long a step holds the process and the write lock, before its commit. */
const stepMs = 5;
/** Few, since one record can be a whole roster. */
const rowsAtOnce = 16;
const mirrors = ['insert', 'update', 'delete'];
/** An index cannot be renamed, so every other table has this after the names of its own. */
const alternate = '_b';

/** The counts are of passes. One that has begun may have copied a row that was deleted afterwards. */
interface Progress {
  wanted: number;
  begun: number;
  finished: number;
  /** The key of the last record copied. */
  collection: string;
  id: string;
}

const has = (db: Connection, name: string): boolean =>
  db.prepare('SELECT 1 FROM sqlite_schema WHERE name = ?').get(name) !== undefined;

const progressOf = (db: Connection): Progress | null =>
  has(db, 'scrub') ? (db.prepare('SELECT * FROM scrub').get() as Progress) : null;

const definitionsOf = (db: Connection, type: 'table' | 'index', table: string): { name: string; sql: string }[] =>
  db
    .prepare('SELECT name, sql FROM sqlite_schema WHERE type = ? AND tbl_name = ? AND sql IS NOT NULL')
    .all(type, table);

/** What follows the names of a table's indexes at present. */
export const indexSuffix = (db: Connection, table: string): string =>
  definitionsOf(db, 'index', table).some(({ name }) => name.endsWith(alternate)) ? alternate : '';

/** A copy that filled the disk would stop every other write. */
function checkRoom(db: Connection): void {
  const path = db.location();
  if (!path) return;
  const pragma = (name: string): number => firstValue(db.prepare(`PRAGMA ${name}`).get()) as number;
  const needed = (pragma('page_count') - 2 * pragma('freelist_count')) * pragma('page_size') * 1.1;
  const { bavail, bsize } = statfsSync(dirname(path));
  if (bavail * bsize >= needed) return;
  throw new FormteamsError(
    'unavailable',
    `The database's disk needs ${Math.ceil(needed / 2 ** 20)} MB free to clear what is left of deleted records. Its owner should make room.`,
  );
}

function begin(db: Connection, table: string): void {
  checkRoom(db);
  const wasAlternate = indexSuffix(db, table) === alternate;
  const fromBracket = (sql: string): string => sql.slice(sql.indexOf('('));
  for (const { sql } of definitionsOf(db, 'table', table)) db.exec(`CREATE TABLE scrub_new ${fromBracket(sql)}`);
  for (const { name, sql } of definitionsOf(db, 'index', table)) {
    const next = wasAlternate ? name.slice(0, -alternate.length) : name + alternate;
    db.exec(`CREATE INDEX ${next} ON scrub_new ${fromBracket(sql)}`);
  }
  const remove = 'DELETE FROM scrub_new WHERE collection = OLD.collection AND id = OLD.id;';
  const add = `INSERT INTO scrub_new SELECT * FROM ${table} WHERE rowid = NEW.rowid;`;
  for (const change of mirrors) {
    db.exec(`CREATE TRIGGER scrub_${change} AFTER ${change} ON ${table}
             BEGIN ${change === 'insert' ? '' : remove} ${change === 'delete' ? '' : add} END`);
  }
  db.exec("UPDATE scrub SET begun = begun + 1, collection = '', id = ''");
}

/** Repeats `work` for the length of a step. False when there was nothing left for it to do. */
function forOneStep(work: () => boolean): boolean {
  const end = performance.now() + stepMs;
  while (work()) if (performance.now() >= end) return true;
  return false;
}

function copy(db: Connection, table: string, progress: Progress): void {
  const next = `FROM ${table} WHERE (collection, id) > (?, ?) ORDER BY collection, id LIMIT ${rowsAtOnce}`;
  const insert = db.prepare(`INSERT OR IGNORE INTO scrub_new SELECT * ${next}`);
  const keys = db.prepare(`SELECT collection, id ${next}`);
  let { collection, id } = progress;
  const hasMore = forOneStep(() => {
    const last = keys.all(collection, id).at(-1) as Pick<Progress, 'collection' | 'id'> | undefined;
    if (!last) return false;
    insert.run(collection, id);
    ({ collection, id } = last);
    return true;
  });
  db.prepare('UPDATE scrub SET collection = ?, id = ?').run(collection, id);
  if (hasMore) return;
  for (const change of mirrors) db.exec(`DROP TRIGGER scrub_${change}`);
  db.exec(`ALTER TABLE ${table} RENAME TO scrub_old; ALTER TABLE scrub_new RENAME TO ${table}`);
}

/** Dropping a full table would zero all its pages in one go. */
function free(db: Connection): void {
  const remove = db.prepare(
    `DELETE FROM scrub_old WHERE rowid IN (SELECT rowid FROM scrub_old ORDER BY collection, id LIMIT ${rowsAtOnce})`,
  );
  if (!forOneStep(() => remove.run().changes > 0)) db.exec('DROP TABLE scrub_old; UPDATE scrub SET finished = begun');
}

function step(db: Connection, table: string): void {
  const progress = progressOf(db);
  if (!progress || progress.finished >= progress.wanted) return;
  if (has(db, 'scrub_old')) free(db);
  else if (has(db, 'scrub_new')) copy(db, table, progress);
  else begin(db, table);
}

/** For an upgrade, whose changes to the table a half-made copy would lack. The caller holds the write lock. */
export function finishScrub(db: Connection, table: string): void {
  while (has(db, 'scrub_new') || has(db, 'scrub_old')) step(db, table);
}

export interface Scrubber {
  /** Resolves when a pass that began after this call has finished, or the store is closed. */
  scrub(): Promise<void>;
  /** Finishes the passes that were asked for, here or by a process that has ended. */
  resume(): Promise<void>;
  stop(): void;
}

export function createScrubber(db: Connection, table: () => string): Scrubber {
  let isStopped = false;
  let running: Promise<void> | null = null;

  /** Rests for twice as long as it worked, so that requests and other processes have their turn. */
  async function stepAndRest(): Promise<void> {
    const start = performance.now();
    // A step that a power cut loses is taken again, so it need not wait for the disk.
    withPragma(db, 'synchronous', 'NORMAL', () => inTransaction(db, () => step(db, table())));
    await sleep(2 * (performance.now() - start));
  }

  /** However many wait, one step is taken at a time. */
  async function reach(pass: number): Promise<void> {
    while (!isStopped && (progressOf(db)?.finished ?? pass) < pass) {
      running ??= stepAndRest().finally(() => {
        running = null;
      });
      await running;
    }
    // A reader, such as a backup, keeps the log in use.
    while (!isStopped && !emptyLog(db)) await sleep(200);
  }

  return {
    async scrub() {
      const pass = inTransaction(db, () => {
        if (!has(db, 'scrub')) {
          db.exec(`CREATE TABLE scrub (wanted INTEGER, begun INTEGER, finished INTEGER, collection TEXT, id TEXT) STRICT;
                   INSERT INTO scrub VALUES (0, 0, 0, '', '')`);
        }
        return firstValue(db.prepare('UPDATE scrub SET wanted = begun + 1 RETURNING wanted').all()[0]) as number;
      });
      // Nearly all that is left is in the log, and need not wait for the pass.
      emptyLog(db);
      await reach(pass);
    },
    async resume() {
      const progress = progressOf(db);
      if (!progress) return;
      if (progress.finished < progress.wanted) await reach(progress.wanted);
      else emptyLog(db);
    },
    stop() {
      isStopped = true;
    },
  };
}
