// What export, erasure, retention and deletion do to the records of the bot and the adapters.
import { isDeepStrictEqual } from 'node:util';
import type { StoredRecord } from '../../ports/store.js';
import type { Context, Expired, SideCollection } from '../context.js';
import type { Subject } from '../feature.js';
import { identities } from '../people/identities.js';
import type { Roster } from '../people/roster.js';
import type { Mentions } from './mentions.js';
import { pagesOf } from './pages.js';

export interface SideRecord extends StoredRecord {
  collection: SideCollection;
}

async function* eachSideRecord({ store, sideRecords }: Context, courseId: string): AsyncGenerator<SideRecord> {
  for (const collection of sideRecords.byMember) {
    for await (const page of pagesOf(store, collection.name, { scope: courseId, limit: 25 }))
      yield* page.map((record) => ({ ...record, collection }));
  }
}

export async function sideRecordsOf(context: Context, courseId: string): Promise<SideRecord[]> {
  const found: SideRecord[] = [];
  for await (const record of eachSideRecord(context, courseId)) found.push(record);
  return found;
}

const ownerOf = ({ id, scope, tag }: StoredRecord): string => tag ?? id.slice(`${scope}:`.length);

export const belongsTo = (record: StoredRecord, memberId: string): boolean => ownerOf(record) === memberId;

export async function deleteSideRecords(context: Context, records: readonly SideRecord[]): Promise<void> {
  await Promise.all(records.map(({ collection, id }) => context.store.delete(collection.name, id)));
}

/** Null deletes the record. */
async function rewrite(
  { store }: Context,
  { collection, id }: SideRecord,
  change: (value: unknown) => unknown,
): Promise<void> {
  for (;;) {
    const record = await store.get(collection.name, id);
    if (!record) return;
    const value = change(JSON.parse(record.body));
    if (value === null) return void (await store.delete(collection.name, id));
    const next = { ...record, version: record.version + 1, body: JSON.stringify(value) };
    if (next.body === record.body || (await store.replace(collection.name, next, record.version))) return;
  }
}

/** Staff, past or present. What they were shown or sent can tell of a student without naming them. */
export const mayHaveSeenAll = ({ byId }: Roster, memberId: string): boolean => byId.get(memberId)?.role !== 'student';

/** Deletes the downloads that wait in a chat platform's own records. They go by account, whatever their course. */
export async function dropDownloads(context: Context, courseId: string, roster: Roster): Promise<void> {
  const linked = await identities.find(context.store, { scope: courseId });
  const userIds = linked.filter(({ memberId }) => mayHaveSeenAll(roster, memberId)).map(({ userId }) => userId);
  await context.sideRecords.dropDownloads(context.store, userIds);
}

/** The staff's conversations start afresh, without their files, and so do those of classmates that mention the student. */
export async function eraseSideRecords(
  context: Context,
  { course, member, roster }: Subject,
  mentions: Mentions,
): Promise<void> {
  const records: SideRecord[] = [];
  const affected = new Set([member.id]);
  for await (const record of eachSideRecord(context, course.id)) {
    const owner = ownerOf(record);
    records.push({ ...record, body: '' });
    if (affected.has(owner)) continue;
    // Only staff send or get a file, but they may have become a student since.
    if (mayHaveSeenAll(roster, owner) || record.body.includes('"base64":') || mentions(JSON.parse(record.body)))
      affected.add(owner);
  }
  await Promise.all(
    records
      .filter((record) => affected.has(ownerOf(record)))
      .map((record) =>
        rewrite(context, record, (value) =>
          belongsTo(record, member.id) ? null : (record.collection.emptied?.(value) ?? null),
        ),
      ),
  );
  await dropDownloads(context, course.id, roster);
}

/** For a course that stays in use. */
export async function purgeSideRecords(context: Context, courseId: string, expired: Expired): Promise<void> {
  for await (const record of eachSideRecord(context, courseId)) {
    const { purged } = record.collection;
    const value: unknown = JSON.parse(record.body);
    if (purged && !isDeepStrictEqual(purged(value, expired), value))
      await rewrite(context, record, (latest) => purged(latest, expired));
  }
}
