import { FormteamsError, messageOf } from '../../src/errors.js';
import { checkFormat, type Database, shutOut, tableOf } from '../../src/ports/migrations/database.js';
import { type Query, type StoredRecord, storeFormat } from '../../src/ports/store.js';
import { busyCode, type Connection, connect, firstValue, resultCode, type Statement } from './connection.js';
import { copiesOf } from './copies.js';
import { groupCommit } from './group-commit.js';
import { createIfNew, formatOf, readState, saveProgress } from './schema.js';
import { createScrubber, indexSuffix } from './scrub.js';

const columns = 'id, version, scope, tag, at, body';
const busy = 'The database is busy. Try again in a moment.';
/** By SQLite's result code. */
const outages: Record<number, string> = {
  [busyCode]: busy,
  8: 'The database cannot be written to. Its owner should check the permissions of the data folder.',
  10: "The database's disk has failed or is full. Try again once its owner has checked it.",
  13: "The database's disk is full. Try again once its owner has made room.",
};

function openConnection(path: string, newest: number): Connection {
  let db: Connection | undefined;
  try {
    db = connect(path);
    createIfNew(db, newest);
    checkFormat(formatOf(db), newest, path);
    db.exec('PRAGMA journal_mode = WAL');
    // FULL syncs the log on each commit, so a confirmed nomination survives a power cut.
    db.exec('PRAGMA synchronous = FULL');
    // Erased grades and nominations are overwritten, not left in free pages.
    db.exec('PRAGMA secure_delete = ON');
    return db;
  } catch (cause) {
    db?.close();
    if (cause instanceof FormteamsError) throw cause;
    const fix = 'Check that FORMTEAMS_DATA is a folder that you may write to, or restore a backup.';
    throw new FormteamsError('bad-input', `Cannot open ${path}: ${messageOf(cause)}. ${fix}`, { cause });
  }
}

/** The index is named because, without statistics, SQLite prefers scanning a whole collection in id order. */
function selection(table: string, suffix: string, { scope, tag, until, since, after }: Query): string {
  const index =
    scope !== undefined ? 'by_scope' : tag !== undefined ? 'by_tag' : until !== undefined ? 'by_time' : null;
  return [
    `FROM ${table} ${index ? `INDEXED BY ${index}${suffix}` : ''} WHERE collection = @collection`,
    scope !== undefined && 'scope = @scope',
    tag !== undefined && 'tag = @tag',
    until !== undefined && 'at <= @until',
    since !== undefined && 'at >= @since',
    after !== undefined && 'id > @after',
  ]
    .filter(Boolean)
    .join(' AND ');
}

export function openSqliteStore(path: string, newest: number = storeFormat): Database {
  const db = openConnection(path, newest);
  let format = formatOf(db);
  const table = (): string => tableOf(format);
  const statements = new Map<string, Statement>();
  const sql = (text: string): Statement => {
    const statement = statements.get(text) ?? db.prepare(text);
    statement.setAllowUnknownNamedParameters(true);
    statements.set(text, statement);
    return statement;
  };

  function explain(cause: unknown): never {
    const code = resultCode(cause);
    const outage = outages[code];
    if (outage) throw new FormteamsError('unavailable', outage, { cause });
    throw code !== 0 && formatOf(db) > format ? shutOut(cause) : cause;
  }
  async function run<T>(work: () => T): Promise<T> {
    try {
      return work();
    } catch (error) {
      return explain(error);
    }
  }
  let suffix = indexSuffix(db, table());
  /** A scrub, in any process, changes the names of the indexes. */
  function select<T>(query: Query, read: (from: string) => T): T {
    try {
      return read(selection(table(), suffix, query));
    } catch (error) {
      const tried = suffix;
      suffix = indexSuffix(db, table());
      if (suffix === tried) throw error;
      return read(selection(table(), suffix, query));
    }
  }
  const commits = groupCommit(db);
  const scrubber = createScrubber(db, table);
  function scrub(): Promise<void> {
    commits.flush();
    return scrubber.scrub().catch(explain);
  }
  const write = <T>(change: () => T): Promise<T> => commits.write(change).catch(explain);
  const one = (): string => `FROM ${table()} WHERE collection = ? AND id = ?`;

  return {
    async insert(collection, records) {
      if (records.length === 0) return 0;
      return write(() => {
        const insert = sql(
          `INSERT INTO ${table()} (collection, ${columns})
           VALUES (@collection, @id, @version, @scope, @tag, @at, @body) ON CONFLICT DO NOTHING`,
        );
        return records.reduce((added, record) => added + insert.run({ ...record, collection }).changes, 0);
      });
    },
    get: (collection, id) =>
      run(() => (sql(`SELECT ${columns} ${one()}`).get(collection, id) as StoredRecord | undefined) ?? null),
    version: (collection, id) =>
      run(() => (firstValue(sql(`SELECT version ${one()}`).get(collection, id)) as number | undefined) ?? null),
    find: (collection, query) =>
      run(() => {
        const order = query.until === undefined ? 'id' : 'at, id';
        const values = { ...query, collection, limit: query.limit ?? -1 };
        return select(
          query,
          (from) => sql(`SELECT ${columns} ${from} ORDER BY ${order} LIMIT @limit`).all(values) as StoredRecord[],
        );
      }),
    count: (collection, query) =>
      run(() =>
        select(query, (from) => firstValue(sql(`SELECT count(*) ${from}`).get({ ...query, collection })) as number),
      ),
    replace: (collection, record, expectedVersion) =>
      write(() => {
        const update = sql(
          `UPDATE ${table()} SET version = @version, scope = @scope, tag = @tag, at = @at, body = @body
           WHERE collection = @collection AND id = @id AND version = @expectedVersion`,
        );
        return update.run({ ...record, collection, expectedVersion }).changes === 1;
      }),
    delete: (collection, id) => write(() => sql(`DELETE ${one()}`).run(collection, id).changes === 1),
    collections: () =>
      run(
        () => sql(`SELECT DISTINCT collection FROM ${table()} ORDER BY collection`).all().map(firstValue) as string[],
      ),
    async checkWrites() {
      // Naming the records' table makes it fail once a newer version has upgraded the file.
      await write(() => sql(`UPDATE state SET checks = checks + 1 + (SELECT count(*) FROM ${table()} WHERE 0)`).run());
    },
    async purge() {
      await Promise.all([...copiesOf(path).map((copy) => copy.remove()), scrub()]);
    },
    scrub,
    resumeScrub: () => scrubber.resume().catch(explain),
    async close() {
      scrubber.stop();
      commits.flush();
      db.close();
    },

    state: () =>
      run(() => {
        const state = readState(db, path, newest);
        ({ format } = state);
        return state;
      }),
    saveProgress: (progress, expectedRevision) =>
      run(() => {
        try {
          if (!saveProgress(db, path, newest, progress, expectedRevision)) return false;
        } catch (error) {
          // Another process holds the lock for as long as it takes to copy a large file.
          if (resultCode(error) === busyCode) return false;
          throw error;
        }
        format = newest;
        return true;
      }),
    // `saveProgress` has done it.
    async moveTables() {},
    copies: async () => copiesOf(path),
  };
}
