import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FormteamsError, messageOf } from '../errors.js';
import type { Database } from '../ports/migrations/database.js';
import { type MigrateOptions, migrate } from '../ports/migrations/migrate.js';
import type { Config } from './config.js';

type Where = Pick<Config, 'mongoUri' | 'dataFolder'>;

const hourMs = 3_600_000;
const copyLifeMs = 7 * 24 * hourMs;

/** Stands in the store while a restore is under way. */
export const restoreMarker = {
  collection: 'restore',
  record: { id: 'unfinished', version: 1, scope: null, tag: null, at: null, body: '{}' },
};

export const migrateDefaults: MigrateOptions = { now: Date.now, sleep, tell: (message) => console.error(message) };

export const sqlitePath = (dataFolder: string): string => join(dataFolder, 'formteams.sqlite');

/** Leaves the data in the format that it has. */
export async function openDatabase({ mongoUri, dataFolder }: Where): Promise<Database> {
  if (mongoUri) return (await import('../../adapters/mongo/store.js')).openMongoStore(mongoUri);
  try {
    mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
  } catch (cause) {
    throw new FormteamsError(
      'bad-input',
      `Cannot use the data folder (${messageOf(cause)}). Set FORMTEAMS_DATA to a folder that you may write to.`,
      { cause },
    );
  }
  return (await import('../../adapters/sqlite/store.js')).openSqliteStore(sqlitePath(dataFolder));
}

export async function checkNotRestoring(database: Database): Promise<void> {
  const { collection, record } = restoreMarker;
  // Another replica may upgrade the store at this very moment. Reading the state finds its new tables.
  const find = (): Promise<number | null> => database.version(collection, record.id);
  if ((await find().catch(() => database.state().then(find))) === null) return;
  throw new FormteamsError(
    'wrong-state',
    'A restore into this store did not finish. Run formteams restore again with the same file.',
  );
}

/** Retention does not reach into the copy that an upgrade keeps, so the whole copy has an end. */
async function expireCopies(database: Database, { now, tell }: MigrateOptions): Promise<() => void> {
  const { progress } = await database.state();
  const copies = await database.copies();
  if (!progress || copies.length === 0) return () => {};
  const end = progress.savedAt + copyLifeMs;
  const remove = async (): Promise<void> => {
    if (now() < end) return;
    await Promise.all(copies.map((copy) => copy.remove()));
    clearInterval(timer);
  };
  const failed = (error: unknown): void =>
    tell(`Could not delete the data from before the upgrade: ${messageOf(error)}`);
  const timer = setInterval(() => remove().catch(failed), hourMs).unref();
  await remove().catch(failed);
  if (now() < end) {
    const day = new Date(end).toISOString().slice(0, 10);
    for (const { name } of copies)
      tell(
        `The data from before the upgrade is kept in ${name}. It holds grades and nominations, and is deleted on ${day}, or as soon as anyone is erased.`,
      );
  }
  return () => clearInterval(timer);
}

function keepScrubbing(database: Database, { tell }: MigrateOptions): () => void {
  const failed = (error: unknown): void => tell(`Could not clear what is left of deleted records: ${messageOf(error)}`);
  const timer = setInterval(() => database.resumeScrub?.().catch(failed), 60_000).unref();
  return () => clearInterval(timer);
}

/** Opens the store for use, after upgrading it if it is of an older format. */
export async function openStore(where: Where, overrides: Partial<MigrateOptions> = {}): Promise<Database> {
  const options = { ...migrateDefaults, ...overrides };
  const database = await openDatabase(where);
  try {
    await checkNotRestoring(database);
    await migrate(database, options);
    const stopExpiring = await expireCopies(database, options);
    const stopScrubbing = keepScrubbing(database, options);
    return {
      ...database,
      close() {
        stopExpiring();
        stopScrubbing();
        return database.close();
      },
    };
  } catch (error) {
    await database.close();
    throw error;
  }
}
