import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { FormteamsError, messageOf } from '../errors.js';
import type { Store } from '../ports/store.js';
import type { Config } from './config.js';

type Where = Pick<Config, 'mongoUri' | 'dataFolder'>;

/** Stands in the store while a restore is under way. */
export const restoreMarker = {
  collection: 'restore',
  record: { id: 'unfinished', version: 1, scope: null, tag: null, at: null, body: '{}' },
};

export const sqlitePath = (dataFolder: string): string => join(dataFolder, 'formteams.sqlite');

export async function openStoreForRestore({ mongoUri, dataFolder }: Where): Promise<Store> {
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

export async function openStore(where: Where): Promise<Store> {
  const store = await openStoreForRestore(where);
  if ((await store.version(restoreMarker.collection, restoreMarker.record.id)) === null) return store;
  await store.close();
  throw new FormteamsError(
    'wrong-state',
    'A restore into this store did not finish. Run formteams restore again with the same file.',
  );
}
