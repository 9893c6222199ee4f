import { nameWithTopic } from '../../formation/topics/topic.js';
import type { Room } from '../../ports/chat.js';
import type { Enrolled } from '../access/authority.js';
import type { Context } from '../context.js';
import { teamOf } from '../forming/drafts.js';
import { getRoster } from '../people/roster.js';
import { liveSetsOf, type TeamSet } from '../team-sets/team-set.js';
import { roomOf } from './rooms.js';

/** Safe to show to the student: it holds names and nothing else about anyone. */
export interface MyTeam {
  setId: string;
  setName: string;
  number: number;
  name: string;
  /** In order of name, since the solver's order could hint at who chose whom. */
  teammates: string[];
  room: Room | null;
}

export async function myTeam(context: Context, { course, member }: Enrolled, set: TeamSet): Promise<MyTeam | null> {
  const team = teamOf(set.publication?.teams ?? [], member.id);
  if (!team) return null;
  const { byId } = await getRoster(context, course.id);
  const others = team.members
    .flatMap((id) => byId.get(id) ?? [])
    .filter(({ id, dropped }) => id !== member.id && !dropped);
  return {
    setId: set.id,
    setName: set.name,
    number: team.number,
    name: nameWithTopic(team),
    teammates: others.map(({ name }) => name).sort((a, b) => a.localeCompare(b)),
    room: await roomOf(context, set.id, team),
  };
}

/** The student's team in each live set, oldest first. */
export async function myTeams(context: Context, student: Enrolled): Promise<MyTeam[]> {
  const sets = await liveSetsOf(context, student.course.id);
  return (await Promise.all(sets.map((set) => myTeam(context, student, set)))).filter((team) => team !== null);
}
