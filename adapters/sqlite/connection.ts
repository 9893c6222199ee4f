import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from '@photostructure/sqlite';

export type Connection = DatabaseSyncInstance;
export type Statement = StatementSyncInstance;

export const connect = (path: string): Connection => new DatabaseSync(path, { timeout: 10_000 });

/** Takes the write lock at the start, so that what `change` reads cannot go stale before it writes. */
export function inTransaction<T>(db: Connection, change: () => T): T {
  db.exec('BEGIN IMMEDIATE');
  try {
    const result = change();
    db.exec('COMMIT');
    return result;
  } catch (error) {
    // SQLite rolls back by itself after some errors, such as a full disk.
    if (db.isTransaction) db.exec('ROLLBACK');
    throw error;
  }
}

/** The first column of the first row. */
export const firstValue = (row: unknown): unknown => Object.values(row ?? {})[0];

/** SQLite's primary result code, if the error is SQLite's. */
export const resultCode = (error: unknown): number => ((error as { errcode?: number } | null)?.errcode ?? 0) & 0xff;

export const busyCode = 5;

export function withPragma<T>(db: Connection, name: string, value: string | number, work: () => T): T {
  const usual = firstValue(db.prepare(`PRAGMA ${name}`).get());
  db.exec(`PRAGMA ${name} = ${value}`);
  try {
    return work();
  } finally {
    db.exec(`PRAGMA ${name} = ${usual}`);
  }
}

/** Moves the write-ahead log into the file and empties it. False, without waiting, when another process is using it. */
export const emptyLog = (db: Connection): boolean =>
  withPragma(db, 'busy_timeout', 0, () => firstValue(db.prepare('PRAGMA wal_checkpoint(TRUNCATE)').get()) === 0);
