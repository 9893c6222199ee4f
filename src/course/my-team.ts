import type { Room } from '../ports/chat.js';
import type { Enrolled } from './access.js';
import type { Context } from './context.js';
import { teamOf } from './drafts.js';
import { roomOf } from './rooms.js';
import { getRoster } from './roster.js';
import { roundsOf } from './rounds.js';

/** Safe to show to the student: it holds names and nothing else about anyone. */
export interface MyTeam {
  roundId: string;
  roundName: string;
  number: number;
  name: string;
  /** In order of name, since the solver's order could hint at who chose whom. */
  teammates: string[];
  room: Room | null;
}

/** The student's team in the given round, or in the latest that is published. */
export async function myTeam(context: Context, { course, member }: Enrolled, roundId?: string): Promise<MyTeam | null> {
  const all = await roundsOf(context, course.id);
  const round = all.findLast(({ id, publication, archivedAt }) =>
    roundId ? id === roundId : publication !== null && archivedAt === null,
  );
  const team = teamOf(round?.publication?.teams ?? [], member.id);
  if (!round || !team) return null;
  const { byId } = await getRoster(context, course.id);
  const others = team.members
    .flatMap((id) => byId.get(id) ?? [])
    .filter(({ id, dropped }) => id !== member.id && !dropped);
  return {
    roundId: round.id,
    roundName: round.name,
    number: team.number,
    name: team.name,
    teammates: others.map(({ name }) => name).sort((a, b) => a.localeCompare(b)),
    room: await roomOf(context, round.id, team.number),
  };
}
