import { groupBy } from '../../../collections.js';
import { rosterSeenBy } from '../../access/seen.js';
import type { Context } from '../../context.js';
import { advice, whyNoGradeService } from '../../lms/advice.js';
import { studentLabels } from '../../people/labels.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { getSet } from '../../team-sets/team-set.js';
import { studentMarks } from '../marks/student-marks.js';
import { currentRecord } from './job.js';
import { requireGradebookLink } from './preview.js';
import { type Failure, isSameMark, type LeftOut, without } from './record.js';

/** By name. */
export interface Students {
  reason: string;
  students: string[];
}

export interface SendReport {
  /** Null while it runs. */
  finishedAt: number | null;
  label: string;
  total: number;
  sent: number;
  /** Those not yet tried. */
  waiting: number;
  failures: Students[];
  /** Those with a mark who, as the preview said, are not in the total. */
  leftOut: Students[];
  /** Why it ended early, or until then why it is waiting. */
  problem: string | null;
}

export interface GradebookStatus {
  /** Why no mark can be sent, and what to do. */
  obstacle: string | null;
  latest: SendReport | null;
  /** How many students have been given a new mark since the latest send. */
  unsent: number;
}

type Reason = Failure | LeftOut['why'];

const reasons = (lms: string): Record<Reason, string> => {
  const edited = `The grade was changed in ${lms} after the preview, and was kept`;
  return {
    'not-enrolled': `Not enrolled as a student in ${lms}`,
    locked: `The grade, or the whole column, is locked in ${lms}`,
    absent: `Not in ${lms}, so not sent`,
    kept: `The grade in ${lms} was kept`,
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

  const { sent, send } = without(record, (id) => !staff.sees(id));
  const { finishedAt, label, problem, items, leftOut } = send;
  const labels = studentLabels(await rosterSeenBy(context, staff));
  const words = reasons(link.product === 'other' ? 'the LMS' : advice[link.product].name);
  const named = (list: { memberId: string; why: Reason }[]): Students[] =>
    [...groupBy(list, ({ why }) => words[why])].map(([reason, all]) => ({
      reason,
      students: all.flatMap(({ memberId }) => labels.get(memberId) ?? []),
    }));
  const failed = items.flatMap(({ memberId, outcome: why }) =>
    why === 'sent' || why === 'waiting' ? [] : { memberId, why },
  );
  const waiting = items.filter(({ outcome }) => outcome === 'waiting').length;
  const counts = { total: items.length, sent: items.length - failed.length - waiting, waiting };
  const latest = { finishedAt, label, ...counts, failures: named(failed), leftOut: named(leftOut), problem };

  const known = new Map(Object.entries(sent));
  for (const { memberId, mark } of [...items, ...leftOut]) known.set(memberId, mark);
  const marks = finishedAt === null ? [] : await studentMarks(context, await getSet(context, staff.setId));
  const unsent = marks.filter(
    ({ memberId, mark }) => mark !== null && staff.sees(memberId) && !isSameMark(mark, known.get(memberId)),
  );
  return { obstacle, latest, unsent: unsent.length };
}
