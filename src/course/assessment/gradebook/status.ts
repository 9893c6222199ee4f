import { groupBy } from '../../../collections.js';
import type { Context } from '../../context.js';
import { advice, whyNoGradeService } from '../../lms/advice.js';
import { getRoster } from '../../people/roster.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { getSet } from '../../team-sets/team-set.js';
import { studentMarks } from '../marks/student-marks.js';
import { currentRecord } from './job.js';
import { requireGradebookLink } from './preview.js';
import { type Failure, isSameMark } from './record.js';

export interface SendReport {
  /** Null while it runs. */
  finishedAt: number | null;
  label: string;
  total: number;
  sent: number;
  /** Those not yet tried. */
  waiting: number;
  failures: { reason: string; students: string[] }[];
  /** Why it ended early, or until then why it is waiting. */
  problem: string | null;
}

export interface GradebookStatus {
  /** Why no mark can be sent, and what to do. */
  obstacle: string | null;
  latest: SendReport | null;
  /** How many students have a mark other than the one that was sent, or that is on its way. */
  unsent: number;
}

const reasons = (lms: string): Record<Failure, string> => {
  const edited = `Their grade was changed in ${lms} after the preview, and was kept`;
  return {
    'not-enrolled': `They are not enrolled as a student in ${lms}`,
    locked: `Their grade, or the whole column, is locked in ${lms}`,
    edited,
    outdated: edited,
    altered: `The mark was taken, but ${lms} now holds another grade`,
    other: `${lms} refused the mark, as it does in a closed grading period`,
  };
};

/** It calls nothing outside. */
export async function gradebookStatus(context: Context, staff: SetStaff): Promise<GradebookStatus> {
  const link = requireGradebookLink(staff);
  const obstacle = link.lineItemsUrl ? null : whyNoGradeService(link);
  const record = await currentRecord(context, staff.setId);
  if (!record) return { obstacle, latest: null, unsent: 0 };

  const { finishedAt, label, problem } = record.send;
  const { byId } = await getRoster(context, staff.course.id);
  const items = record.send.items.filter(({ memberId }) => staff.sees(memberId));
  const words = reasons(link.product === 'other' ? 'the LMS' : advice[link.product].name);
  const failed = items.flatMap(({ memberId, outcome }) =>
    outcome === 'sent' || outcome === 'waiting' ? [] : [{ reason: words[outcome], name: byId.get(memberId)?.name }],
  );
  const failures = [...groupBy(failed, ({ reason }) => reason)].map(([reason, all]) => ({
    reason,
    students: all.flatMap(({ name }) => name ?? []),
  }));
  const sent = items.filter(({ outcome }) => outcome === 'sent').length;
  const waiting = items.length - sent - failed.length;

  const known = new Map([
    ...Object.entries(record.sent),
    ...items.map(({ memberId, mark }) => [memberId, mark] as const),
  ]);
  const marks = finishedAt === null ? [] : await studentMarks(context, await getSet(context, staff.setId));
  const unsent = marks.filter(
    ({ memberId, mark }) => mark !== null && staff.sees(memberId) && !isSameMark(mark, known.get(memberId)),
  ).length;
  return { obstacle, latest: { finishedAt, label, total: items.length, sent, waiting, failures, problem }, unsent };
}
