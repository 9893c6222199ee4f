import { randomUUID } from 'node:crypto';
import { digest } from '../../digest.js';
import { defineCollection } from '../../ports/collection.js';
import type { AnyStaff, Staff } from '../access/authority.js';
import type { Context } from '../context.js';

export interface AuditEntry {
  id: string;
  courseId: string;
  /** The member id of who did it. */
  by: string;
  action: string;
  /** Ids and counts only. */
  detail: Record<string, string | string[] | number | boolean | null>;
  at: number;
}

export const auditEntries = defineCollection<AuditEntry>('audit', (entry) => ({
  id: entry.id,
  scope: entry.courseId,
  at: entry.at,
}));

/** A message may be handled twice, and its entries then have the same ids. Counts can differ by then, so they play no part. */
function entryId(
  { message }: Context,
  courseId: string,
  action: string,
  { set, member }: AuditEntry['detail'],
): string {
  if (!message) return randomUUID();
  const deed = JSON.stringify([courseId, action, set, member]);
  message.audited.push(deed);
  return digest([message.id, deed, message.audited.filter((other) => other === deed).length]).slice(0, 32);
}

export async function audit(
  context: Context,
  staff: AnyStaff,
  action: string,
  detail: AuditEntry['detail'] = {},
): Promise<void> {
  const { memberId: by, course } = staff;
  const id = entryId(context, course.id, action, detail);
  const entry = { id, courseId: course.id, by, action, detail, at: context.now() };
  if ((await auditEntries.insert(context.store, [entry])) === 0) return;
  // A log cannot be erased, and a student's id can be their student number. The entry says whom it concerned.
  const figures = Object.entries(detail).filter(
    ([name, value]) => name === 'set' || typeof value === 'number' || typeof value === 'boolean',
  );
  context.log.info({ course: course.id, by, action, entry: id, ...Object.fromEntries(figures) }, 'staff action');
}

/** Newest first. */
export async function auditTrail(context: Context, staff: Staff): Promise<AuditEntry[]> {
  return (await auditEntries.find(context.store, { scope: staff.course.id })).sort((a, b) => b.at - a.at);
}
