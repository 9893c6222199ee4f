import { digest } from '../../../digest.js';
import { FormteamsError } from '../../../errors.js';
import type { ColumnEntry, GradeColumn, LmsLink } from '../../../ports/lms.js';
import { rosterSeenBy } from '../../access/seen.js';
import type { Context } from '../../context.js';
import { memberIdOf } from '../../lms/ids.js';
import { getLmsState } from '../../lms/state.js';
import { studentLabels } from '../../people/labels.js';
import type { Member } from '../../people/member.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { getSet, setsOf, type TeamSet } from '../../team-sets/team-set.js';
import { markWarnings, studentMarks } from '../marks/student-marks.js';
import { findColumn, labelFor } from './column.js';
import { currentRecord } from './job.js';
import { requireGradeEditor } from './permission.js';
import { type GradebookRecord, isSameMark, isSending } from './record.js';

/** `edited`: the LMS has a grade that formteams did not put there. `absent`: it does not list the student. */
export type RowState = 'new' | 'changed' | 'unchanged' | 'edited' | 'unmarked' | 'absent';

export interface Row {
  memberId: string;
  name: string;
  state: RowState;
  /** Both out of 100. */
  mark: number | null;
  inLms: number | null;
  hasFeedback: boolean;
}

export interface Preview {
  /** Sending takes this back, and refuses if it no longer holds. */
  seen: string;
  column: { label: string; maximum: number; state: 'new' | 'deleted' | 'existing' };
  rows: Row[];
  /** Why the marks may not be final. */
  warnings: string[];
}

export interface PlannedRow extends Row {
  subject: string | null;
  hasEntry: boolean;
  /** Whether `inLms` came from formteams. */
  isOurs: boolean;
}

export interface Plan {
  seen: string;
  label: string;
  column: GradeColumn | null;
  rows: PlannedRow[];
  record: GradebookRecord | null;
}

export function requireGradebookLink({ course }: SetStaff): LmsLink {
  if (course.lms) return course.lms;
  throw new FormteamsError('bad-input', 'This course is not connected to an LMS. Download the marks instead.');
}

export const alreadySending = (): FormteamsError =>
  new FormteamsError('wrong-state', 'Marks are being sent to the gradebook. Wait until that has finished.');

async function requireNotSucceeded(context: Context, set: TeamSet): Promise<void> {
  const { predecessors } = await getLmsState(context, set.courseId);
  if (!(await setsOf(context, set.courseId)).some(({ id }) => predecessors[id]?.includes(set.id))) return;
  throw new FormteamsError(
    'wrong-state',
    "This team set is an earlier class's, and its column is now the new class's.",
  );
}

/** Gives a member's LTI user id, if the LMS lists them. Where it shares no roster, those who have launched count. */
async function enrolment(context: Context, link: LmsLink): Promise<(member: Member) => string | null> {
  if (link.membershipsUrl === null)
    return ({ id, lmsMemberId, lmsIds, launch }) =>
      lmsMemberId ?? (launch || lmsIds.moodle || lmsIds.canvas ? id : null);
  const subjects = new Map((await context.lms.roster(link)).map(({ subject }) => [memberIdOf(subject), subject]));
  return ({ id, lmsMemberId }) => subjects.get(lmsMemberId ?? id) ?? null;
}

const rounded = (mark: number | null): number | null => (mark === null ? null : Math.round(mark * 100) / 100);

function stateOf({ mark, inLms, subject, hasEntry, isOurs }: Omit<PlannedRow, 'state'>, wasSent: boolean): RowState {
  if (mark === null) return 'unmarked';
  if (subject === null) return 'absent';
  if (isSameMark(mark, inLms)) return 'unchanged';
  if (isOurs) return 'changed';
  return hasEntry || wasSent ? 'edited' : 'new';
}

/** Compares the marks with what the LMS holds at this moment. It changes nothing. */
export async function planMarks(context: Context, staff: SetStaff): Promise<Plan> {
  const link = requireGradebookLink(staff);
  const set = await getSet(context, staff.setId);
  const service = await context.lms.gradeService(link);
  await requireGradeEditor(context, staff, link);
  await requireNotSucceeded(context, set);
  const record = await currentRecord(context, set.id);
  if (isSending(record)) throw alreadySending();
  const column = await findColumn(context, service, set, record);
  const [subjectOf, entries] = await Promise.all([enrolment(context, link), column ? service.entries(column) : []]);

  // The LMS may have taken a while, so the marks are read last.
  const marks = new Map((await studentMarks(context, set)).map(({ memberId, mark }) => [memberId, mark]));
  const roster = await rosterSeenBy(context, staff);
  const labels = studentLabels(roster);
  const known = column?.id === record?.columnId ? record : null;
  const sent = new Map(Object.entries(known?.sent ?? {}));
  // A score whose answer was lost may have arrived all the same.
  const tried = new Map(known?.send.items.map(({ memberId, mark }) => [memberId, mark]));
  const bySubject = new Map<string | null, ColumnEntry>(entries.map((entry) => [entry.subject, entry]));

  function rowOf(member: Member): PlannedRow {
    const memberId = member.id;
    const name = labels.get(memberId) ?? member.name;
    const subject = subjectOf(member);
    const entry = bySubject.get(subject);
    const [mark, inLms] = [rounded(marks.get(memberId) ?? null), entry?.mark ?? null];
    const isOurs = inLms !== null && [mark, sent.get(memberId), tried.get(memberId)].some((m) => isSameMark(m, inLms));
    const hasFeedback = Boolean(entry?.feedback);
    const row = { memberId, name, mark, inLms, hasFeedback, subject, hasEntry: entry !== undefined, isOurs };
    return { ...row, state: stateOf(row, sent.has(memberId)) };
  }
  const rows = roster.members
    .filter(({ id }) => marks.has(id) || sent.has(id))
    .map(rowOf)
    // Someone who has left the set is shown only while the gradebook keeps a grade of theirs.
    .filter(({ memberId, inLms }) => marks.has(memberId) || inLms !== null);
  const label = column?.label ?? labelFor(set);
  const shown = rows.map(({ memberId, state, mark, inLms }) => [memberId, state, mark, inLms]);
  return { seen: digest([record?.send.run, column?.id, label, shown]), label, column, rows, record };
}

export async function previewMarks(context: Context, staff: SetStaff): Promise<Preview> {
  const { seen, label, column, rows, record } = await planMarks(context, staff);
  const state = column ? 'existing' : record?.columnId ? 'deleted' : 'new';
  return {
    seen,
    warnings: await markWarnings(context, await getSet(context, staff.setId)),
    column: { label, maximum: column?.maximum ?? 100, state },
    rows: rows.map(({ memberId, name, state, mark, inLms, hasFeedback }) => ({
      memberId,
      name,
      state,
      mark,
      inLms: rounded(inLms),
      hasFeedback,
    })),
  };
}
