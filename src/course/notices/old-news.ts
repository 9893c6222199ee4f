// Email can be set up on a server that has been running for years. That must not mail a class about what is long past.
import type { TeamSet } from '../team-sets/team-set.js';
import type { Delivery } from './deliveries.js';
import type { StudentNotice } from './notice.js';

const day = 24 * 3_600_000;

/** An open set with no deadline, which the staff have not opened or sent a reminder for in 30 days. */
export const isForgotten = ({ deadline, openedAt, asked, remindedAt }: TeamSet, now: number): boolean =>
  deadline === null && now - Math.max(openedAt ?? 0, asked?.at ?? 0, remindedAt ?? 0) > 30 * day;

export const notEmailed =
  'They were not emailed, since this team set was opened over 30 days ago. A reminder invites them.';

export function isTooOldToEmail(set: TeamSet, notice: StudentNotice, { toldTeam }: Delivery, now: number): boolean {
  // A survey has a deadline, after which nothing is sent.
  if ('surveyId' in notice) return false;
  if (notice.kind === 'invitation') return isForgotten(set, now);
  return notice.kind === 'team' && toldTeam === null && now - (set.publication?.startedAt ?? now) > 7 * day;
}
