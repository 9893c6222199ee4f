import type { Context } from '../context.js';
import type { PublishedTeam, TeamSet } from '../team-sets/team-set.js';
import { type TeamRoom, teamRoomId, teamRooms } from './rooms.js';

const stoppedAt = new WeakMap<TeamSet, number>();

/**
 * Whether the records of all these teams' rooms pass. It is asked after each room's job, so it starts at the one that
 * did not pass last time, and a class costs about two reads a room in all.
 */
export async function everyRoom(
  { store }: Context,
  set: TeamSet,
  teams: readonly PublishedTeam[],
  passes: (record: TeamRoom | null) => boolean,
): Promise<boolean> {
  const start = stoppedAt.get(set) ?? 0;
  for (let step = 0; step < teams.length; step++) {
    const index = (start + step) % teams.length;
    const team = teams[index];
    if (!team || passes(await teamRooms.get(store, teamRoomId(set.id, team.key)))) continue;
    stoppedAt.set(set, index);
    return false;
  }
  return true;
}
