import { FormteamsError } from '../../../errors.js';
import type { MarkedTeam, Member } from '../../../marks/types.js';
import type { Context } from '../../context.js';
import { getRoster } from '../../people/roster.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { studentsOf } from '../../team-sets/students.js';
import { getSet, type TeamSet } from '../../team-sets/team-set.js';

export interface KeyedTeam extends MarkedTeam {
  key: number;
}

/** Who can be marked. Students who have dropped cannot, but their scores stay in case they return. */
export interface MarkedClass {
  set: TeamSet;
  teams: KeyedTeam[];
  /** Those who came after the last Publish. */
  unplaced: Member[];
}

export const nothingToMark = (): FormteamsError =>
  new FormteamsError('wrong-state', 'There are no published teams to mark. Publish them first.');

export async function markedClassOf(
  context: Context,
  set: TeamSet,
  sees: (memberId: string) => boolean = () => true,
): Promise<MarkedClass> {
  const roster = await getRoster(context, set.courseId);
  const present = (ids: readonly string[]): Member[] =>
    ids
      .flatMap((id) => roster.byId.get(id) ?? [])
      .filter(({ id, dropped }) => !dropped && sees(id))
      .map(({ id, name, email, lmsIds }) => ({ id, name, email, lmsIds }));
  const published = set.publication?.teams ?? [];
  const placed = new Set(published.flatMap(({ members }) => members));
  const expected = set.publication ? studentsOf(set, roster) : [];
  return {
    set,
    teams: published.map(({ key, name, members }) => ({ key, name, members: present(members) })),
    unplaced: present(expected.map(({ id }) => id).filter((id) => !placed.has(id))),
  };
}

/** An archived set is marked like any other. */
export async function requireMarkedClass(context: Context, staff: SetStaff): Promise<MarkedClass> {
  const set = await getSet(context, staff.setId);
  if (!set.publication) throw nothingToMark();
  return markedClassOf(context, set, staff.sees);
}

export const everyoneIn = ({ teams, unplaced }: MarkedClass): Member[] => [
  ...teams.flatMap(({ members }) => members),
  ...unplaced,
];

export const noSuchStudent = (): FormteamsError =>
  new FormteamsError('not-found', 'That student is not in this team set. Load the page again.');
