import { FormteamsError } from '../../../errors.js';
import type { Context } from '../../context.js';
import { audit } from '../../courses/audit.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { longestReason } from './limits.js';
import { changeMarkbook } from './markbook.js';
import { everyoneIn, noSuchStudent, requireMarkedClass } from './marked-class.js';
import { checkScore } from './scores.js';

export interface OverrideRequest {
  /** Null goes back to the mark that is worked out. */
  mark: number | null;
  reason?: string | undefined;
  /** The override that the caller saw, or null for none. A colleague's since then is not replaced. */
  was?: number | null | undefined;
}

/** Gives one student a mark that no score or setting changes. The audit trail gets neither it nor the reason. */
export async function overrideMark(
  context: Context,
  staff: SetStaff,
  memberId: string,
  { mark, reason: typed = '', was }: OverrideRequest,
): Promise<void> {
  if (!everyoneIn(await requireMarkedClass(context, staff)).some(({ id }) => id === memberId)) throw noSuchStudent();
  checkScore(mark);
  const reason = typed.trim();
  if (mark !== null && reason === '')
    throw new FormteamsError('bad-input', 'Give a reason, for your colleagues and in case of an appeal.');
  if (reason.length > longestReason)
    throw new FormteamsError('too-large', `A reason can have ${longestReason} characters. Shorten it.`);
  await changeMarkbook(context, staff.setId, ({ students }) => {
    const entry = students.find(({ id }) => id === memberId) ?? { id: memberId, scores: {} };
    const stored = entry.override?.mark ?? null;
    if (was !== undefined && was !== stored && mark !== stored) {
      const deed = stored === null ? 'removed this override' : `set this mark to ${stored}`;
      throw new FormteamsError('conflict', `A colleague has just ${deed}. Save again to replace that.`);
    }
    const override = mark === null ? undefined : { mark, reason, by: staff.memberId, at: context.now() };
    return { students: [...students.filter((other) => other !== entry), { ...entry, override }], purgedAt: null };
  });
  await audit(context, staff, mark === null ? 'remove-override' : 'override-mark', {
    set: staff.setId,
    member: memberId,
  });
}
