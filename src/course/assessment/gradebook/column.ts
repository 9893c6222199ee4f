// A team set has one column, which it knows by a key that the LMS keeps with it.
import { hasCode, NotYet } from '../../../errors.js';
import type { GradeColumn, GradeService } from '../../../ports/lms.js';
import type { Context } from '../../context.js';
import { getLmsState } from '../../lms/state.js';
import type { TeamSet } from '../../team-sets/team-set.js';
import { type GradebookRecord, gradebookRecords } from './record.js';

/** How long an LMS that gave no answer may still be at work on the request. */
const lateAnswerMs = 60_000;

const keyOf = (setId: string): string => `formteams-${setId}`;

export const labelFor = ({ name, isNamed }: TeamSet): string => (isNamed ? name : `Team marks (${name})`);

/**
 * The one that was filled before comes first, since a teacher can duplicate it with its key. A copied or a reset course
 * still has the column of the set whose place this one took.
 */
export async function findColumn(
  context: Context,
  service: GradeService,
  set: TeamSet,
  record: GradebookRecord | null,
): Promise<GradeColumn | null> {
  const { predecessors } = await getLmsState(context, set.courseId);
  const columns = await service.columns();
  const byKey = [set.id, ...(predecessors[set.id] ?? [])].flatMap((id) =>
    columns.filter(({ key }) => key === keyOf(id)),
  );
  return columns.find(({ id }) => id === record?.columnId) ?? byKey[0] ?? null;
}

/** Looks first, and notes that it is about to ask, so that no crash or lost answer leads to a second column. */
export async function makeColumn(
  context: Context,
  service: GradeService,
  set: TeamSet,
  record: GradebookRecord,
): Promise<GradeColumn> {
  const found = await findColumn(context, service, set, record);
  if (found) return found;
  const now = context.now();
  const wait = (): NotYet => new NotYet('The LMS may still be making the column.', lateAnswerMs / 6);
  if (record.askedAt !== null && now < record.askedAt + lateAnswerMs) throw wait();
  const noteAsked = (from: number | null, askedAt: number | null): Promise<GradebookRecord | null> =>
    gradebookRecords.update(context.store, set.id, (latest) =>
      latest?.askedAt === from && latest.columnId === record.columnId ? { ...latest, askedAt } : null,
    );
  if (!(await noteAsked(record.askedAt, now))) throw wait();
  return service.addColumn({ label: record.send.label, key: keyOf(set.id) }).catch(async (error: unknown) => {
    if (hasCode(error, 'refused')) await noteAsked(now, null);
    throw error;
  });
}
