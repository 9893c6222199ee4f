import { randomUUID } from 'node:crypto';
import type { QueryFilter } from 'mongoose';
import { FormteamsError } from '../../src/errors.js';
import type { Query, StoredRecord } from '../../src/ports/store.js';
import { type Content, toBody, toContent } from './content.js';
import { insertNew } from './errors.js';
import { fitsOneDocument, join, type Part, split } from './parts.js';
import type { RecordDocument, Records } from './schema.js';

// A record too large for one document is written as parts, which nothing refers to yet, and then as one small document
// that names them. That last write is the atomic one. A part's `tag` is its record's `_id`.

/** Kinds that the adapter keeps for itself start with this. */
export const ownKind = '_';
const partKind = `${ownKind}parts`;
/** Far longer than a write may take. */
const abandonedAfterMs = 10 * 60_000;

export const idOf = (kind: string, key: string): string => `${kind}/${key}`;

export function filterOf(kind: string, { scope, tag, until, since, after }: Query): QueryFilter<RecordDocument> {
  const at = { ...(since !== undefined && { $gte: since }), ...(until !== undefined && { $lte: until }) };
  return {
    kind,
    ...(scope !== undefined && { scope: { $eq: scope } }),
    ...(tag !== undefined && { tag: { $eq: tag } }),
    ...(Object.keys(at).length > 0 && { at }),
    ...(after !== undefined && { key: { $gt: after } }),
  };
}

/** Writes the parts, if the record needs any, and gives the document that is still to be written. */
async function stage(records: Records, kind: string, record: StoredRecord): Promise<RecordDocument> {
  const { id, version, scope, tag, at, body } = record;
  const keys = { _id: idOf(kind, id), kind, key: id, version, scope, tag, at };
  const content = toContent(body);
  if (fitsOneDocument(content)) return { ...keys, ...content };
  const shared = { kind: partKind, version, scope: randomUUID(), tag: keys._id, at: Date.now() };
  const parts = [...split(content)].map((part, index) => {
    const key = `${shared.scope}/${String(index).padStart(6, '0')}`;
    return { _id: idOf(partKind, key), key, ...shared, ...part };
  });
  await insertNew(records, parts);
  return { ...keys, parts: { scope: shared.scope, count: parts.length } };
}

async function dropParts(records: Records, { parts }: Pick<RecordDocument, 'parts'>): Promise<void> {
  if (parts) await records.deleteMany({ kind: partKind, scope: parts.scope });
}

/** Null when the record was deleted while its parts were being read. */
export async function toRecord(records: Records, document: RecordDocument): Promise<StoredRecord | null> {
  const { _id, key, version, scope, tag, at, parts } = document;
  let content: Content = document;
  if (parts) {
    const found = await records.find({ kind: partKind, scope: parts.scope }).sort('key').lean<Part[]>();
    if (found.length < parts.count) {
      const latest = await records.findById(_id).lean();
      if (latest?.parts?.scope !== parts.scope) return latest && toRecord(records, latest);
      throw new FormteamsError('bad-input', `Parts of the record ${_id} are missing from MongoDB. Restore a backup.`);
    }
    content = join(found);
  }
  return { id: key, version, scope, tag, at, body: toBody(content) };
}

export async function findRecords(records: Records, kind: string, query: Query): Promise<StoredRecord[]> {
  const sorted = records.find(filterOf(kind, query)).sort(query.until === undefined ? 'key' : 'at key');
  const documents = await sorted.limit(query.limit ?? 0).lean();
  return (await Promise.all(documents.map((document) => toRecord(records, document)))).filter(
    (found) => found !== null,
  );
}

export async function insertRecords(records: Records, kind: string, added: readonly StoredRecord[]): Promise<number> {
  const refused = await insertNew(records, await Promise.all(added.map((record) => stage(records, kind, record))));
  for (const document of refused) await dropParts(records, document);
  return added.length - refused.length;
}

export async function replaceRecord(
  records: Records,
  kind: string,
  record: StoredRecord,
  expectedVersion: number,
): Promise<boolean> {
  const document = await stage(records, kind, record);
  // Past mongoose's casting, which drops a field named "constructor" or "prototype".
  const old = await records.db
    .collection<RecordDocument>(records.collection.name)
    .findOneAndReplace({ _id: document._id, version: expectedVersion }, document, { projection: { parts: 1 } });
  await dropParts(records, old ?? document);
  return old !== null;
}

export async function deleteRecord(records: Records, kind: string, key: string): Promise<boolean> {
  const old = await records.findOneAndDelete({ _id: idOf(kind, key) }, { projection: { parts: 1 } }).lean();
  if (old) await dropParts(records, old);
  return old !== null;
}

export const kindsOf = async (records: Records): Promise<string[]> =>
  (await records.distinct('kind')).filter((kind) => !kind.startsWith(ownKind)).sort();

/** Removes the parts that a kill left behind, and spares those of a write that may still succeed. */
export async function dropAbandonedParts(records: Records): Promise<void> {
  for (const { _id, version, scope, tag, at } of await records
    .find({ kind: partKind }, 'version scope tag at')
    .lean()) {
    const owner = await records.findById(tag, 'version parts').lean();
    if (owner?.parts?.scope === scope) continue;
    const overtaken = owner ? owner.version >= version : version > 1;
    if (overtaken || Date.now() - (at ?? 0) > abandonedAfterMs) await records.deleteOne({ _id });
  }
}
