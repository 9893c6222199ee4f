import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { FormteamsError, messageOf } from '../errors.js';
import type { Store } from '../ports/store.js';
import type { Config } from './config.js';

export async function openStore({ mongoUri, dataFolder }: Pick<Config, 'mongoUri' | 'dataFolder'>): Promise<Store> {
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
  return (await import('../../adapters/sqlite/store.js')).openSqliteStore(join(dataFolder, 'formteams.sqlite'));
}
