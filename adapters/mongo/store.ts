import mongoose, { type Connection, type Model, type QueryFilter } from 'mongoose';
import { FormteamsError, messageOf } from '../../src/errors.js';
import { checkFormat, type Query, type Store, type StoredRecord, storeFormat } from '../../src/ports/store.js';
import { formatSchema, type RecordDocument, recordSchema } from './schema.js';

const { MongoBulkWriteError, MongoNetworkError, MongoServerSelectionError } = mongoose.mongo;
const duplicateKey = 11000;

const idOf = (kind: string, key: string): string => `${kind}/${key}`;

function toDocument(kind: string, { id, ...rest }: StoredRecord): RecordDocument {
  return { _id: idOf(kind, id), kind, key: id, ...rest };
}

function toRecord({ key, version, scope, tag, at, body }: RecordDocument): StoredRecord {
  return { id: key, version, scope, tag, at, body };
}

function filterOf(kind: string, { scope, tag, until, after }: Query): QueryFilter<RecordDocument> {
  return {
    kind,
    ...(scope !== undefined && { scope: { $eq: scope } }),
    ...(tag !== undefined && { tag: { $eq: tag } }),
    ...(until !== undefined && { at: { $lte: until } }),
    ...(after !== undefined && { key: { $gt: after } }),
  };
}

/** An unordered insert goes on past the ids that are taken, and then reports them. */
async function insertNew<T>(model: Model<T>, documents: T[]): Promise<number> {
  try {
    return (await model.insertMany(documents, { ordered: false, lean: true })).length;
  } catch (error) {
    if (!(error instanceof MongoBulkWriteError) || error.result.getWriteConcernError()) throw error;
    const failures = error.result.getWriteErrors();
    if (failures.length === 0 || failures.some(({ code }) => code !== duplicateKey)) throw error;
    return documents.length - failures.length;
  }
}

/** A lost connection is worth retrying. */
function reached<T>(operation: PromiseLike<T>): Promise<T> {
  return Promise.resolve(operation).catch((cause: unknown) => {
    const lost = cause instanceof MongoNetworkError || cause instanceof MongoServerSelectionError;
    throw lost
      ? new FormteamsError('unavailable', 'The database cannot be reached. Try again in a moment.', { cause })
      : cause;
  });
}

async function prepare(connection: Connection): Promise<Model<RecordDocument>> {
  const formats = connection.model('Format', formatSchema);
  await insertNew(formats, [{ _id: 'format', format: storeFormat }]);
  checkFormat((await formats.findById('format').lean().orFail()).format, 'The MongoDB database');
  const records = connection.model('Record', recordSchema);
  await records.createIndexes();
  return records;
}

/** Uses only single-document inserts, updates and deletes, each of which MongoDB makes atomic. */
export async function openMongoStore(uri: string): Promise<Store> {
  const connection = mongoose.createConnection();
  const records = await connection
    .openUri(uri, {
      autoCreate: false,
      autoIndex: false,
      // A confirmed nomination must outlive a failover, and compare-and-set must read the latest version.
      writeConcern: { w: 'majority', journal: true, wtimeoutMS: 20_000 },
      readPreference: 'primary',
      socketTimeoutMS: 30_000,
      ...(!uri.includes('serverSelectionTimeoutMS') && { serverSelectionTimeoutMS: 10_000 }),
    })
    .then(prepare)
    .catch(async (cause: unknown) => {
      await connection.destroy();
      if (cause instanceof FormteamsError) throw cause;
      throw new FormteamsError(
        'bad-input',
        `Cannot open MongoDB (${messageOf(cause)}). Check MONGODB_URI, and that the server is running.`,
        { cause },
      );
    });

  return {
    insert: async (kind, added) =>
      added.length === 0
        ? 0
        : reached(
            insertNew(
              records,
              added.map((record) => toDocument(kind, record)),
            ),
          ),
    async get(kind, key) {
      const document = await reached(records.findById(idOf(kind, key)).lean());
      return document && toRecord(document);
    },
    version: async (kind, key) => (await reached(records.findById(idOf(kind, key), 'version').lean()))?.version ?? null,
    async find(kind, query) {
      const sorted = records.find(filterOf(kind, query)).sort(query.until === undefined ? 'key' : 'at key');
      return (await reached(sorted.limit(query.limit ?? 0).lean())).map(toRecord);
    },
    count: (kind, query) => reached(records.countDocuments(filterOf(kind, query))),
    async replace(kind, { id, ...fields }, expectedVersion) {
      return (
        (await reached(records.updateOne({ _id: idOf(kind, id), version: expectedVersion }, { $set: fields })))
          .matchedCount === 1
      );
    },
    delete: async (kind, key) => (await reached(records.deleteOne({ _id: idOf(kind, key) }))).deletedCount === 1,
    collections: async () => (await reached(records.distinct('kind'))).sort(),
    close: () => connection.destroy(),
  };
}
