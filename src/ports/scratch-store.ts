import type { Query, Store, StoredRecord } from './store.js';

function fits(record: StoredRecord, { scope, tag, until, since, after }: Query): boolean {
  return (
    (scope === undefined || record.scope === scope) &&
    (tag === undefined || record.tag === tag) &&
    (until === undefined || (record.at !== null && record.at <= until)) &&
    (since === undefined || (record.at !== null && record.at >= since)) &&
    (after === undefined || record.id > after)
  );
}

/** Reads through to `base`, and keeps its own writes in memory, so that nothing done with it is stored. */
export function scratchStore(base: Store): Store {
  /** Null marks a deleted record. */
  const written = new Map<string, Map<string, StoredRecord | null>>();
  const own = (name: string): Map<string, StoredRecord | null> =>
    written.get(name) ?? (written.set(name, new Map()).get(name) as Map<string, StoredRecord | null>);
  const store: Store = {
    get: async (name, id) => (own(name).has(id) ? (own(name).get(id) ?? null) : base.get(name, id)),
    version: async (name, id) => (own(name).has(id) ? (own(name).get(id)?.version ?? null) : base.version(name, id)),
    async insert(name, records) {
      let added = 0;
      for (const record of records) {
        if ((await store.version(name, record.id)) !== null) continue;
        own(name).set(record.id, record);
        added++;
      }
      return added;
    },
    async replace(name, record, expectedVersion) {
      if ((await store.version(name, record.id)) !== expectedVersion) return false;
      own(name).set(record.id, record);
      return true;
    },
    async delete(name, id) {
      const wasThere = (await store.version(name, id)) !== null;
      own(name).set(id, null);
      return wasThere;
    },
    async find(name, { limit, ...query }) {
      const stored = (await base.find(name, query)).filter(({ id }) => !own(name).has(id));
      const changed = [...own(name).values()].flatMap((record) => (record && fits(record, query) ? record : []));
      const byTime = (a: StoredRecord, b: StoredRecord): number =>
        query.until === undefined ? 0 : (a.at ?? 0) - (b.at ?? 0);
      return [...stored, ...changed].sort((a, b) => byTime(a, b) || (a.id < b.id ? -1 : 1)).slice(0, limit);
    },
    count: async (name, query) => (await store.find(name, query)).length,
    collections: () => base.collections(),
    checkWrites: async () => {},
    purge: async () => {},
    close: async () => {},
  };
  return store;
}
