import { cpSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { openMongoStore } from '../../adapters/mongo/store.js';
import { restoreBackup } from '../../src/app/backup.js';
import { openStore } from '../../src/app/store.js';
import { startFakeMongo } from '../fakes/mongo.js';
import { scratchFolder } from '../support/cli.js';

/** The ways in which a fixture's folder becomes a store. */
export function waysToOpen(fixture) {
  async function restored(store) {
    await restoreBackup(store, `${fixture}/backup.jsonl.gz`);
    return store;
  }
  return {
    'the SQLite file'() {
      const dataFolder = scratchFolder();
      cpSync(`${fixture}/formteams.sqlite`, `${dataFolder}/formteams.sqlite`);
      return openStore({ dataFolder });
    },
    'the backup, in SQLite': async () => restored(await openStore({ dataFolder: scratchFolder() })),
    async 'the backup, in MongoDB'() {
      const mongo = await startFakeMongo();
      onTestFinished(mongo.stop);
      return restored(await openMongoStore(mongo.uri()));
    },
  };
}
