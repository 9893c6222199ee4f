import type { Store } from './store.js';

/** What it gives is shared between callers until the record changes, so it is read-only, and can key a WeakMap. */
export type CachedRead<T> = (store: Store, id: string) => Promise<T | null>;

/**
 * Reads a large record at the cost of one small read while it is unchanged. It keeps those used last, up to `mostChars`
 * of their JSON. It relies on a record's version only growing, so an id must not come back once it is deleted.
 */
export function cachedRead<Stored, T>(
  collection: string,
  mostChars: number,
  prepare: (stored: Stored, version: number) => T,
): CachedRead<T> {
  type Cache = { chars: number; entries: Map<string, { version: number; chars: number; value: T }> };
  const caches = new WeakMap<Store, Cache>();

  function forget(cache: Cache, id: string): void {
    cache.chars -= cache.entries.get(id)?.chars ?? 0;
    cache.entries.delete(id);
  }

  return async (store, id) => {
    const cache = caches.get(store) ?? { chars: 0, entries: new Map() };
    caches.set(store, cache);
    const version = await store.version(collection, id);
    let entry = cache.entries.get(id);
    if (entry?.version !== version) {
      const record = await store.get(collection, id);
      entry = record && {
        version: record.version,
        chars: record.body.length,
        value: prepare(JSON.parse(record.body) as Stored, record.version),
      };
    }
    forget(cache, id);
    if (!entry) return null;
    for (const oldest of cache.entries.keys()) {
      if (cache.chars + entry.chars <= mostChars) break;
      forget(cache, oldest);
    }
    cache.entries.set(id, entry);
    cache.chars += entry.chars;
    return entry.value;
  };
}
