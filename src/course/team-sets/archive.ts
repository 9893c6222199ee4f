import { FormteamsError } from '../../errors.js';
import { endSurveys } from '../assessment/end-surveys.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { notArchived } from '../publishing/archive-rooms.js';
import type { SetStaff } from './set-staff.js';
import { changeSet, getSet, isLive, type TeamSet } from './team-set.js';

/**
 * Ends a set and archives its rooms, which a bot cannot undo. The staff can still read it, download it and mark it.
 * Asked again, it tries the rooms that failed.
 */
export async function archiveSet(context: Context, staff: SetStaff): Promise<TeamSet> {
  const before = await getSet(context, staff.setId);
  const wasLive = isLive(before);
  const failed = await notArchived(context, staff.course, before);
  const isRetry = failed.some(({ isRetrying }) => !isRetrying);
  const set = await changeSet(context, staff.setId, (latest) => {
    const { state } = latest;
    if (!isLive(latest)) return isRetry ? { archiveRetries: (latest.archiveRetries ?? 0) + 1 } : null;
    if (state === 'publishing')
      throw new FormteamsError(
        'wrong-state',
        'Teams are being published. Archive the team set when that has finished.',
      );
    return { archivedAt: context.now(), task: null, state: state === 'collecting' ? 'closed' : state };
  });
  await endSurveys(context, set.id);
  if (wasLive || isRetry || context.message?.isRepeat) await audit(context, staff, 'archive', { set: set.id });
  return set;
}
