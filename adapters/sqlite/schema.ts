import { checkFormat, type DatabaseState, type Progress, tableOf } from '../../src/ports/migrations/database.js';
import { type Connection, firstValue, inTransaction } from './connection.js';
import { keepCopy } from './copies.js';
import { finishScrub } from './scrub.js';

/**
 * Entry `n` takes the tables from format `n` to `n + 1`, beside renaming the records. A released entry never changes.
 * From format 2 on, the name of an index of the records must end in the table's `indexSuffix`.
 */
const changes = [
  `CREATE TABLE records (
     collection TEXT NOT NULL,
     id TEXT NOT NULL,
     version INTEGER NOT NULL,
     scope TEXT,
     tag TEXT,
     at REAL,
     body TEXT NOT NULL,
     PRIMARY KEY (collection, id)
   ) STRICT;
   CREATE INDEX by_scope ON records (collection, scope, tag);
   CREATE INDEX by_tag ON records (collection, tag, at, id);
   CREATE INDEX by_time ON records (collection, at);`,
  `CREATE TABLE state (revision INTEGER NOT NULL, progress TEXT, checks INTEGER NOT NULL) STRICT;
   INSERT INTO state VALUES (0, NULL, 0);`,
];

export const formatOf = (db: Connection): number => firstValue(db.prepare('PRAGMA user_version').get()) as number;

function changeTables(db: Connection, from: number, to: number): void {
  for (let format = from; format < to; format++) {
    if (format > 0) db.exec(`ALTER TABLE ${tableOf(format)} RENAME TO ${tableOf(format + 1)}`);
    const change = changes[format];
    if (change) db.exec(change);
  }
  db.exec(`PRAGMA user_version = ${to}`);
}

export function createIfNew(db: Connection, format: number): void {
  if (formatOf(db) !== 0) return;
  inTransaction(db, () => {
    if (formatOf(db) === 0) changeTables(db, 0, format);
  });
}

export function readState(db: Connection, path: string, newest: number): DatabaseState {
  const format = formatOf(db);
  checkFormat(format, newest, path);
  if (format === 1) return { format, revision: 0, progress: null };
  const row = db.prepare('SELECT revision, progress FROM state').get() as { revision: number; progress: string | null };
  return { format, revision: row.revision, progress: JSON.parse(row.progress ?? 'null') as Progress | null };
}

/** The copy, the change of tables and the first note of progress happen under one lock, and commit together. */
export function saveProgress(
  db: Connection,
  path: string,
  newest: number,
  progress: Progress,
  expectedRevision: number,
): boolean {
  return inTransaction(db, () => {
    const { format, revision } = readState(db, path, newest);
    if (revision !== expectedRevision) return false;
    if (format < newest) {
      finishScrub(db, tableOf(format));
      keepCopy(path, format);
      changeTables(db, format, newest);
    }
    db.prepare('UPDATE state SET revision = revision + 1, progress = ?').run(JSON.stringify(progress));
    return true;
  });
}
