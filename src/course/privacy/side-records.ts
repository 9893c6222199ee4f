import type { StoredRecord } from '../../ports/store.js';
import type { Context } from '../context.js';
import { addressKey, type Identity, identities, identityId } from '../identities.js';

/** Collections of the bot and the adapters that hold personal data, and can be deleted at any time without harm. */
export interface SideRecords {
  /** Scoped to a course, and either tagged with a member id or with `course:member` as their id. */
  byMember: string[];
  /** With a chat account's user id as their id. */
  byAccount: string[];
}

export interface SideRecord extends StoredRecord {
  collection: string;
}

export async function sideRecordsOf(context: Context, courseId: string): Promise<SideRecord[]> {
  const found: SideRecord[] = [];
  for (const collection of context.sideRecords.byMember) {
    for (const record of await context.store.find(collection, { scope: courseId }))
      found.push({ ...record, collection });
  }
  return found;
}

export const belongsTo = (record: StoredRecord, memberId: string): boolean =>
  record.tag === null ? record.id === `${record.scope}:${memberId}` : record.tag === memberId;

export async function deleteSideRecords(context: Context, records: readonly SideRecord[]): Promise<void> {
  await Promise.all(records.map(({ collection, id }) => context.store.delete(collection, id)));
}

/** What is kept about the chat account itself goes with its last course. */
export async function forgetIdentity({ store, sideRecords }: Context, identity: Identity): Promise<void> {
  if ((await store.count(identities.name, { tag: addressKey(identity) })) === 1) {
    for (const collection of sideRecords.byAccount) await store.delete(collection, identity.userId);
  }
  await identities.delete(store, identityId(identity.courseId, identity.memberId));
}
