import { FormteamsError } from '../errors.js';
import type { Query, Store, StoredRecord } from './store.js';

export type Keys = Pick<StoredRecord, 'id'> & Partial<Pick<StoredRecord, 'scope' | 'tag' | 'at'>>;

/** A typed view of one collection of the store. */
export interface Collection<T> {
  readonly name: string;
  get(store: Store, id: string): Promise<T | null>;
  find(store: Store, query: Query): Promise<T[]>;
  /** Adds the values whose ids are free, and says how many that was. */
  insert(store: Store, values: readonly T[]): Promise<number>;
  /**
   * Reads, changes and writes back, again if someone else wrote in between, so `change` must have no effects.
   * It gets null for a missing record, and returns null to write nothing. The result is what was written.
   */
  update<Next extends T | null>(store: Store, id: string, change: (current: T | null) => Next): Promise<Next>;
  put(store: Store, value: T): Promise<void>;
  delete(store: Store, id: string): Promise<boolean>;
  deleteAll(store: Store, query: Query): Promise<number>;
}

const maxTries = 200;

export function defineCollection<T>(name: string, keysOf: (value: T) => Keys): Collection<T> {
  const toRecord = (value: T, version: number): StoredRecord => ({
    scope: null,
    tag: null,
    at: null,
    ...keysOf(value),
    version,
    body: JSON.stringify(value),
  });
  const toValue = (record: StoredRecord): T => JSON.parse(record.body) as T;

  const collection: Collection<T> = {
    name,
    async get(store, id) {
      const record = await store.get(name, id);
      return record && toValue(record);
    },
    find: async (store, query) => (await store.find(name, query)).map(toValue),
    insert: (store, values) =>
      store.insert(
        name,
        values.map((value) => toRecord(value, 1)),
      ),
    async update(store, id, change) {
      for (let tries = 0; tries < maxTries; tries++) {
        const record = await store.get(name, id);
        const next = change(record && toValue(record));
        if (next === null) return next;
        const written = record
          ? await store.replace(name, toRecord(next, record.version + 1), record.version)
          : (await store.insert(name, [toRecord(next, 1)])) === 1;
        if (written) return next;
      }
      throw new FormteamsError('unavailable', 'Too many changes arrived at once. Try again in a moment.');
    },
    async put(store, value) {
      await collection.update(store, keysOf(value).id, () => value);
    },
    delete: (store, id) => store.delete(name, id),
    async deleteAll(store, query) {
      const records = await store.find(name, query);
      await Promise.all(records.map(({ id }) => store.delete(name, id)));
      return records.length;
    },
  };
  return collection;
}
