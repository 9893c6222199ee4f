import type { Store } from '../ports/store.js';
import type { Backlog } from './backlog.js';
import { type Job, jobs } from './job.js';

/** Gives the due jobs that the backlog lacks, earliest first. */
export type DueReader = (now: number) => Promise<Job[]>;

/** A job is dated a moment before it can be read. */
const overlapMs = 1000;
/** Looking back on every look would read each new job six times. */
const lookBackEveryMs = 2000;

/** A minute, or for a long backlog as long as keeps the reading to 50 jobs a second. */
const rereadAfterMs = (backlog: number): number => Math.max(60_000, backlog * 20);

/**
 * While jobs wait, it reads only what has come due since its last look. Now and then it reads all, for a job that was
 * stored slowly, or by a replica whose clock is behind and which then died.
 */
export function createDueReader(store: Store, queue: string, backlog: Backlog): DueReader {
  let lookedAt = 0;
  let lookedBackAt = 0;
  let readAllAt = 0;
  return async (now) => {
    const readsAll = backlog.size() === 0 || now - readAllAt >= rereadAfterMs(backlog.size());
    const looksBack = readsAll || now - lookedBackAt >= lookBackEveryMs;
    const since = looksBack ? Math.min(lookedBackAt, now) - overlapMs : Math.min(lookedAt, now);
    const query = { tag: queue, until: now, ...(!readsAll && { since }) };
    const records = await store.find(jobs.name, query);
    lookedAt = now;
    if (looksBack) lookedBackAt = now;
    if (readsAll) readAllAt = now;
    return records.filter(({ id }) => !backlog.has(id)).map(({ body }) => JSON.parse(body) as Job);
  };
}
