import type { Context } from '../../context.js';
import type { Feature } from '../../feature.js';
import { sendHandler } from './job.js';
import { gradebookRecords } from './record.js';

/** The column stays known, and what the LMS holds stays there. */
async function forget(context: Context, setId: string, isGone: (memberId: string) => boolean): Promise<void> {
  await gradebookRecords.update(context.store, setId, (record) => {
    if (!record) return null;
    const sent = Object.fromEntries(Object.entries(record.sent).filter(([id]) => !isGone(id)));
    const items = record.send.items.filter(({ memberId }) => !isGone(memberId));
    const next = { ...record, sent, send: { ...record.send, items } };
    return JSON.stringify(next) === JSON.stringify(record) ? null : next;
  });
}

export const gradebookFeature: Feature = {
  jobs: [sendHandler],
  ofSet: [gradebookRecords],
  async exportFromSet(context, { member }, set) {
    const record = await gradebookRecords.get(context.store, set.id);
    const sentMark = new Map(Object.entries(record?.sent ?? {})).get(member.id) ?? null;
    const item = record?.send.items.find(({ memberId }) => memberId === member.id);
    if (sentMark === null && !item) return {};
    const latestSend = item && { mark: item.mark, replaces: item.replaces?.mark ?? null, outcome: item.outcome };
    return { gradebook: { sentMark, latestSend } };
  },
  eraseFromSet: (context, { member }, set) => forget(context, set.id, (id) => id === member.id),
  purgeSet: (context, set) => forget(context, set.id, () => true),
};
