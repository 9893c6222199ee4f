import type { Context } from '../../context.js';
import type { Feature } from '../../feature.js';
import { sendHandler } from './job.js';
import { gradebookRecords, without } from './record.js';

/** The column stays known, and what the LMS holds stays there. */
async function forget(context: Context, setId: string, isGone: (memberId: string) => boolean): Promise<void> {
  await gradebookRecords.update(context.store, setId, (record) => {
    const next = record && without(record, isGone);
    return JSON.stringify(next) === JSON.stringify(record) ? null : next;
  });
}

export const gradebookFeature: Feature = {
  jobs: [sendHandler],
  ofSet: [gradebookRecords],
  async exportFromSet(context, { member }, set) {
    const record = await gradebookRecords.get(context.store, set.id);
    if (!record) return {};
    const { sent, send } = without(record, (id) => id !== member.id);
    const [[sentMark = null], [item], [left]] = [Object.values(sent), send.items, send.leftOut];
    const latestSend = item
      ? { mark: item.mark, replaces: item.replaces?.mark ?? null, outcome: item.outcome }
      : left && { mark: left.mark, outcome: left.why };
    return { gradebook: { sentMark, latestSend } };
  },
  eraseFromSet: (context, { member }, set) => forget(context, set.id, (id) => id === member.id),
  purgeSet: (context, set) => forget(context, set.id, () => true),
};
