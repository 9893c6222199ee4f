import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import { FormteamsError, messageOf } from '../errors.js';
import { checkFormat, type Store, type StoredRecord, storeFormat } from '../ports/store.js';
import { restoreMarker } from './store.js';

// A backup is gzipped JSON lines: a header, then one line for each record. Gzip's checksum shows a cut or damaged file.
const header = z.object({ formteams: z.literal('backup'), format: z.number() });
const line = z.object({
  collection: z.string(),
  id: z.string(),
  version: z.number(),
  scope: z.string().nullable(),
  tag: z.string().nullable(),
  at: z.number().nullable(),
  body: z.string(),
});

const pageSize = 200;

/** JSON leaves Unicode's line and paragraph separators as they are, and newer versions of Node end a line at them. */
const toLine = (value: object): string =>
  `${JSON.stringify(value).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`;

export async function writeBackup(store: Store, path: string): Promise<number> {
  let count = 0;
  async function* lines(): AsyncGenerator<string> {
    yield toLine({ formteams: 'backup', format: storeFormat });
    for (const collection of await store.collections()) {
      let page = await store.find(collection, { limit: pageSize });
      while (page.length > 0) {
        count += page.length;
        for (const record of page) yield toLine({ collection, ...record });
        page = await store.find(collection, { limit: pageSize, after: page.at(-1)?.id });
      }
    }
  }
  const partial = `${path}.partial`;
  try {
    await pipeline(lines, createGzip(), createWriteStream(partial, { mode: 0o600, flush: true }));
    await rename(partial, path);
    return count;
  } catch (cause) {
    await rm(partial, { force: true });
    throw new FormteamsError(
      'bad-input',
      `Could not write ${path} (${messageOf(cause)}). Choose a folder that exists and has room.`,
      { cause },
    );
  }
}

async function* recordsIn(path: string): AsyncGenerator<z.infer<typeof line>> {
  const unzipped = createGunzip();
  createReadStream(path)
    .on('error', (error) => unzipped.destroy(error))
    .pipe(unzipped);
  let format: number | undefined;
  try {
    for await (const text of createInterface({ input: unzipped })) {
      if (format !== undefined) {
        yield line.parse(JSON.parse(text));
        continue;
      }
      ({ format } = header.parse(JSON.parse(text)));
      checkFormat(format, path);
    }
    if (format === undefined) throw new Error('it is empty');
  } catch (cause) {
    if (cause instanceof FormteamsError) throw cause;
    const detail =
      cause instanceof z.ZodError || cause instanceof SyntaxError ? 'it holds something else' : messageOf(cause);
    throw new FormteamsError('bad-input', `${path} is not a whole formteams backup (${detail}). Nothing was changed.`, {
      cause,
    });
  }
}

/** Fills an empty store. The file is read through once before anything is written. */
export async function restoreBackup(store: Store, path: string): Promise<number> {
  let count = 0;
  for await (const _record of recordsIn(path)) count++;
  const { collection: marks, record: mark } = restoreMarker;
  const resuming = (await store.version(marks, mark.id)) !== null;
  if (!resuming && (await store.collections()).length > 0) {
    throw new FormteamsError(
      'wrong-state',
      'This store already holds data. Restore into an empty one: point FORMTEAMS_DATA or MONGODB_URI somewhere new.',
    );
  }

  await store.insert(marks, [mark]);
  let batch: { collection: string; records: StoredRecord[] } = { collection: '', records: [] };
  for await (const { collection, ...record } of recordsIn(path)) {
    if (collection !== batch.collection || batch.records.length === pageSize) {
      await store.insert(batch.collection, batch.records);
      batch = { collection, records: [] };
    }
    batch.records.push(record);
  }
  await store.insert(batch.collection, batch.records);
  await store.delete(marks, mark.id);
  return count;
}
