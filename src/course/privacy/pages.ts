import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Query, Store, StoredRecord } from '../../ports/store.js';

/** Reads a long list `limit` records at a time, and lets requests in between. */
export async function* pagesOf(
  store: Store,
  collection: string,
  query: Pick<Query, 'scope'> & { limit: number },
): AsyncGenerator<StoredRecord[]> {
  for (let page = await store.find(collection, query); page.length > 0; ) {
    yield page;
    if (page.length < query.limit) return;
    await nextTurn();
    page = await store.find(collection, { ...query, after: page.at(-1)?.id });
  }
}
