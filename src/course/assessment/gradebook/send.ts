import { FormteamsError } from '../../../errors.js';
import type { Context } from '../../context.js';
import { audit } from '../../courses/audit.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { begin, sendJob } from './job.js';
import { alreadySending, type Plan, planMarks } from './preview.js';
import { type GradebookRecord, gradebookRecords, type Item, type LeftOut } from './record.js';

export interface SendRequest {
  /** From the preview. */
  seen: string;
  /** The students whose grade was changed in the LMS, and is to be replaced all the same. */
  replace?: string[] | undefined;
  /** Makes the column and sends no mark, so that it can be hidden first. */
  columnOnly?: boolean | undefined;
}

function itemsOf({ rows }: Plan, replace: ReadonlySet<string>): Item[] {
  const edited = new Set(rows.flatMap(({ memberId, state }) => (state === 'edited' ? [memberId] : [])));
  if ([...replace].some((id) => !edited.has(id)))
    throw new FormteamsError('bad-input', 'replace: name only students whom the preview shows as "edited".');
  return rows.flatMap(({ memberId, subject, state, mark, inLms, hasEntry }): Item[] => {
    const isWanted = state === 'new' || state === 'changed' || replace.has(memberId);
    if (!isWanted || subject === null || mark === null) return [];
    return [{ memberId, subject, mark, replaces: hasEntry ? { mark: inLms } : null, outcome: 'waiting' }];
  });
}

function leftOutOf({ rows }: Plan, items: Item[]): LeftOut[] {
  const going = new Set(items.map(({ memberId }) => memberId));
  return rows.flatMap(({ memberId, state, mark }): LeftOut[] =>
    mark === null || going.has(memberId) || (state !== 'absent' && state !== 'edited')
      ? []
      : [{ memberId, mark, why: state === 'absent' ? 'absent' : 'kept' }],
  );
}

function recordFor(context: Context, setId: string, plan: Plan, items: Item[]): GradebookRecord {
  const { seen, label, column, rows, record } = plan;
  const ours = rows.flatMap(({ memberId, isOurs, inLms }) => (isOurs && inLms !== null ? [[memberId, inLms]] : []));
  // Moodle compares dates in whole seconds, and refuses one that is no later than the last.
  const at = Math.max(context.now(), (record?.send.at ?? 0) + 1000);
  const leftOut = leftOutOf(plan, items);
  return {
    setId,
    columnId: column?.id ?? record?.columnId ?? null,
    askedAt: column ? null : (record?.askedAt ?? null),
    sent: { ...(column?.id === record?.columnId && record?.sent), ...Object.fromEntries(ours) },
    send: {
      run: (record?.send.run ?? 0) + 1,
      seen,
      at,
      label,
      column,
      items,
      leftOut,
      finishedAt: null,
      problem: null,
    },
  };
}

/** Starts sending what the preview showed. Asking again with the same preview does nothing more. */
export async function sendMarks(context: Context, staff: SetStaff, request: SendRequest): Promise<void> {
  const { seen, replace = [], columnOnly = false } = request;
  const isBegun = async (): Promise<boolean> =>
    (await gradebookRecords.get(context.store, staff.setId))?.send.seen === seen;
  if (await isBegun()) return;
  const plan = await planMarks(context, staff).catch(async (error: unknown) => {
    if (await isBegun()) return null;
    throw error;
  });
  if (!plan || (await isBegun())) return;
  if (plan.seen !== seen) {
    throw new FormteamsError(
      'conflict',
      'The marks or the gradebook have changed since this preview, so nothing was sent. Check the new preview.',
    );
  }
  const items = columnOnly ? [] : itemsOf(plan, new Set(replace));
  if (columnOnly ? plan.column : items.length === 0)
    throw new FormteamsError('wrong-state', columnOnly ? 'The column is there already.' : 'There is no mark to send.');

  // The job comes first and can store the record itself, so a crash in between leaves nothing half begun.
  const record = recordFor(context, staff.setId, plan, items);
  const job = sendJob.request({ setId: staff.setId, run: record.send.run, part: 0, record });
  if ((await context.queue.add([job])) === 0) {
    if (await isBegun()) return;
    throw alreadySending();
  }
  const detail = { set: staff.setId, students: items.length, replaced: columnOnly ? 0 : replace.length };
  await Promise.all([begin(context, record), audit(context, staff, 'send-marks', detail)]);
}
