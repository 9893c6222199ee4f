import { FormteamsError } from '../../../errors.js';
import type { Context } from '../../context.js';
import { audit } from '../../courses/audit.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { changeMarkbook } from './markbook.js';
import { requireMarkedClass } from './marked-class.js';

/** Agrees that these students get the mark of the team that they are in now. `team` is the key that the caller saw. */
export async function confirmMoves(
  context: Context,
  staff: SetStaff,
  moves: readonly { member: string; team: number }[],
): Promise<void> {
  const { teams } = await requireMarkedClass(context, staff);
  const keyOf = new Map(teams.flatMap(({ key, members }) => members.map(({ id }) => [id, key] as const)));
  if (moves.some(({ member, team }) => keyOf.get(member) !== team))
    throw new FormteamsError('conflict', 'The teams have changed again since you saw them. Look at them again.');
  const ids = new Set(moves.map(({ member }) => member));
  await changeMarkbook(context, staff.setId, (book) => ({
    teams: book.teams.map((entry) => ({
      ...entry,
      members: [...entry.members.filter((id) => !ids.has(id)), ...[...ids].filter((id) => keyOf.get(id) === entry.key)],
    })),
  }));
  await audit(context, staff, 'confirm-moves', { set: staff.setId, members: [...ids], students: ids.size });
}
