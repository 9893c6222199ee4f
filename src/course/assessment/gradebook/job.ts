import { FormteamsError, hasCode, NotYet } from '../../../errors.js';
import { defineJob } from '../../../jobs/job.js';
import type { GradeColumn, GradeService } from '../../../ports/lms.js';
import type { Context } from '../../context.js';
import { getCourse } from '../../courses/course.js';
import { Deleted } from '../../courses/deleted.js';
import { requireLink } from '../../lms/api.js';
import { getRoster } from '../../people/roster.js';
import { getSet, type TeamSet } from '../../team-sets/team-set.js';
import { makeColumn } from './column.js';
import {
  type GradebookRecord,
  gradebookRecords,
  type Item,
  isSameMark,
  isSending,
  type Send,
  without,
} from './record.js';

/** A class goes in parts, each a job at the back of the queue, so that other courses' work gets its turn. */
const partSize = 50;
const partMs = 5000;
/** About two minutes. After that the staff are told, and can try again. */
const attemptsInOutage = 9;

interface Part {
  setId: string;
  run: number;
  part: number;
  /** The first part only stores this, so that marks do not linger in the queue. */
  record?: GradebookRecord;
}

const groupOf = (setId: string): string => `${setId}:gradebook`;

export const sendJob = defineJob<Part>('send-marks', ({ setId, run, part }) => ({
  id: `${setId}:${run}:${part}`,
  queue: 'lms',
  group: groupOf(setId),
  order: part,
}));

/** Stores a send and starts it, without anyone who has been erased since the preview. It can be repeated. */
export async function begin(context: Context, record: GradebookRecord): Promise<void> {
  const { byId } = await getRoster(context, (await getSet(context, record.setId)).courseId);
  const { setId, send } = record;
  await gradebookRecords.update(context.store, setId, (stored) =>
    (stored?.send.run ?? 0) < send.run ? without(record, (id) => !byId.has(id)) : null,
  );
  await context.queue.add([sendJob.request({ setId, run: send.run, part: 1 })]);
}

type Outcomes = Map<string, Item['outcome']>;

/** Items are matched by member, so one who was erased meanwhile is not written back. */
async function note(
  context: Context,
  part: Pick<Part, 'setId' | 'run'>,
  change: Partial<Send>,
  outcomes: Outcomes = new Map(),
): Promise<void> {
  await gradebookRecords.update(context.store, part.setId, (record) => {
    if (record?.send.run !== part.run || !isSending(record)) return null;
    const items = record.send.items.map((item) => ({ ...item, outcome: outcomes.get(item.memberId) ?? item.outcome }));
    const taken = items.flatMap(({ memberId, mark, outcome }) => (outcome === 'sent' ? [[memberId, mark]] : []));
    return {
      ...record,
      ...(change.column && { columnId: change.column.id, askedAt: null }),
      sent: { ...record.sent, ...Object.fromEntries(taken) },
      send: { ...record.send, ...change, items },
    };
  });
}

/** A send that has lost its job is ended here. It would otherwise hold up the next for ever. */
export async function currentRecord(context: Context, setId: string): Promise<GradebookRecord | null> {
  const record = await gradebookRecords.get(context.store, setId);
  if (!record || !isSending(record) || (await context.queue.unfinished('lms', groupOf(setId))) > 0) return record;
  await note(context, { setId, run: record.send.run }, { finishedAt: context.now(), problem: 'It was interrupted.' });
  return gradebookRecords.get(context.store, setId);
}

/** Reads the entry first where there is one to replace, or where an earlier try may have got through. */
async function sendOne(
  service: GradeService,
  { column, at, isRepeat }: { column: GradeColumn; at: number; isRepeat: boolean },
  { subject, mark, replaces }: Item,
): Promise<Item['outcome']> {
  const [entry] = replaces || isRepeat ? await service.entries(column, subject) : [];
  if (isSameMark(entry?.mark, mark)) return 'sent';
  if (entry && !(replaces && isSameMark(entry.mark, replaces.mark))) return 'edited';
  // The LMS's clock may be ahead of ours.
  const score = { subject, mark, at: Math.max(at, (entry?.at ?? 0) + 1000), feedback: entry?.feedback ?? null };
  return (await service.post(column, score)) ?? 'sent';
}

/** Reads the column back, since an LMS may cut a mark down to its own range, or refuse a repeat of one that it took. */
async function confirmed(service: GradeService, column: GradeColumn, items: Item[]): Promise<Outcomes> {
  const entries = items.length > 0 ? await service.entries(column) : [];
  const held = new Map(entries.map(({ subject, mark }) => [subject, mark]));
  return new Map(
    items.map(({ memberId, subject, mark, outcome }) => [
      memberId,
      isSameMark(held.get(subject), mark) ? 'sent' : outcome === 'sent' ? 'altered' : outcome,
    ]),
  );
}

/** Adds to `outcomes` as it goes, so that a failure loses none. Gives what else has changed. */
async function sendPart(
  context: Context,
  { set, record, isRepeat }: { set: TeamSet; record: GradebookRecord; isRepeat: boolean },
  outcomes: Outcomes,
): Promise<Partial<Send>> {
  const service = await context.lms.gradeService(requireLink(await getCourse(context, set.courseId)));
  const { column, at, items } = record.send;
  if (!column) return { column: await makeColumn(context, service, set, record) };
  const waiting = items.filter(({ outcome }) => outcome === 'waiting');
  if (waiting.length === 0) {
    for (const [memberId, outcome] of await confirmed(service, column, items)) outcomes.set(memberId, outcome);
    return { finishedAt: context.now() };
  }
  const end = context.now() + partMs;
  // One at a time, as Canvas asks.
  for (const item of waiting.slice(0, partSize)) {
    outcomes.set(item.memberId, await sendOne(service, { column, at, isRepeat }, item));
    // A repeat goes at least as far as the try before it can have, since the next part does not look first.
    if (!isRepeat && context.now() >= end) break;
  }
  return {};
}

export const sendHandler = sendJob.handledBy<Context>({
  async run(context, part, { attempt }) {
    const { setId, run } = part;
    const set = await getSet(context, setId);
    if (part.record) return begin(context, part.record);
    const record = await gradebookRecords.get(context.store, setId);
    if (record?.send.run !== run || !isSending(record)) return;
    const outcomes: Outcomes = new Map();
    const change = await sendPart(context, { set, record, isRepeat: attempt > 1 }, outcomes).catch(
      async (error: unknown): Promise<Partial<Send>> => {
        if (!(error instanceof FormteamsError) || error instanceof Deleted) throw error;
        const mayPass = error instanceof NotYet || outcomes.size > 0 || attempt < attemptsInOutage;
        // Refused credentials end it too, or marks that are weeks old would go out when they are mended.
        if (!hasCode(error, 'unavailable') || !mayPass) return { finishedAt: context.now(), problem: error.message };
        await note(context, part, { problem: error.message }, outcomes);
        throw error;
      },
    );
    await note(context, part, { problem: null, ...change }, outcomes);
    if (!change.finishedAt) await context.queue.add([sendJob.request({ setId, run, part: part.part + 1 })]);
  },
  async failed(context, part, problem) {
    if (part.record) await begin(context, part.record);
    await note(context, part, { finishedAt: context.now(), problem });
  },
});
