import { groupBy } from '../../collections.js';
import { range } from '../numbers.js';
import type { Pool } from '../pools.js';
import type { PossibleTeam } from '../search/regroup.js';
import type { Problem, Topic } from '../types.js';
import type { AllocatedTeam } from './allocate.js';
import { isOpenTo } from './topic.js';

/**
 * For each pool, the teams that were allocated to it and some empty ones that it may open. Pools are searched apart, so
 * a topic's unused teams are dealt out beforehand, first to the pool that wants it most.
 */
export function possibleTeams(
  { settings }: Problem,
  pools: readonly Pool[],
  topics: readonly Topic[],
  allocated: readonly AllocatedTeam[],
): PossibleTeam[][] {
  // More teams would always seem to spread a column better.
  const isCountFixed = settings.teamCount !== null || settings.spreadBy.length > 0;
  const shares = pools.map((pool) => ({
    pool,
    teams: [] as PossibleTeam[],
    wishes: groupBy(
      pool.students.flatMap((student) => student.topics ?? []),
      (name) => name,
    ),
  }));
  const byTopic = groupBy(allocated, ({ offer }) => offer.topic);
  for (const topic of topics) {
    const running = byTopic.get(topic) ?? [];
    const wanted = ({ wishes }: (typeof shares)[number]): number => wishes.get(topic.name)?.length ?? 0;
    let unused = isCountFixed ? 0 : topic.teams - running.length;
    for (const { pool, teams } of shares.toSorted((a, b) => wanted(b) - wanted(a))) {
      const own = running.filter(({ offer }) => offer.section === pool.section);
      const isOpen = pool.students.some(({ section }) => isOpenTo(topic, section));
      const more = isOpen ? Math.min(unused, Math.max(1, own.length)) : 0;
      unused -= more;
      teams.push(
        ...own.map((team) => ({
          topic,
          members: team.members,
          mustRun: isCountFixed || (topic.required === true && team === running[0]),
        })),
        ...range(more).map(() => ({ topic, members: [], mustRun: false })),
      );
    }
  }
  return shares.map(({ teams }) => teams);
}
