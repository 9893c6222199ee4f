import type { Feature } from '../feature.js';
import { type AuditEntry, auditEntries } from './audit.js';

/** Sections and teams are numbered, and so are the rows that some students have as their id. */
const listsOfOtherThings = ['sections', 'teams'];

/** A member's id can be their student number. What was done, by whom and when all stay. */
function entryWithout(entry: AuditEntry, memberId: string): AuditEntry {
  const without = (id: string): string => (id === memberId ? 'erased' : id);
  const detail = Object.entries(entry.detail).map(([name, value]) => {
    if (name === 'account') return [name, entry.detail.member === memberId ? 'erased' : value];
    if (typeof value === 'string') return [name, without(value)];
    return [name, Array.isArray(value) && !listsOfOtherThings.includes(name) ? value.map(without) : value];
  });
  return { ...entry, by: without(entry.by), detail: Object.fromEntries(detail) };
}

export const coursesFeature: Feature = {
  ofCourse: [auditEntries],
  async eraseFromCourse({ store }, { course, member }) {
    const entries = await auditEntries.find(store, { scope: course.id });
    const naming = entries.filter((entry) => JSON.stringify(entryWithout(entry, member.id)) !== JSON.stringify(entry));
    await Promise.all(
      naming.map(({ id }) => auditEntries.update(store, id, (entry) => entry && entryWithout(entry, member.id))),
    );
  },
};
