import { groupBy } from '../../collections.js';
import { sum } from '../numbers.js';
import { emptyPools, type Placement, type Pool, unusedNumbers } from '../pools.js';
import { seededRandom, shuffled } from '../random.js';
import { listsByStudent, unitsOf } from '../rules/units.js';
import { regroup } from '../search/regroup.js';
import type { Problem, Student } from '../types.js';
import { type Allocated, type AllocatedTeam, allocate, type Offer, type Party, type Request } from './allocate.js';
import { noAllocation, refuseTooFewPlaces, topicsLeft } from './capacity.js';
import { type Ending, tooHard } from './highs.js';
import { possibleTeams } from './possible-teams.js';
import { mostRanked, ranksOf, topicsByName } from './topic.js';

/** A pool whose teams have topics, with a placement that keeps their limits and the rules. */
export interface TopicPool {
  pool: Pool;
  start: Placement;
}

/** Prices a group's topics: each member's rank, or `unranked`. It is free for one who did not answer. */
export function rankCosts(
  problem: Problem,
  unranked: number,
): (members: Student[]) => Pick<Party, 'costOf' | 'otherwise'> {
  const topics = topicsByName(problem.settings);
  return (members) => {
    const answers = members.map((member) => ranksOf(member, topics)).filter(({ size }) => size > 0);
    return {
      costOf: ({ topic: { name } }) =>
        answers.some((ranks) => ranks.has(name)) ? sum(answers.map((ranks) => ranks.get(name) ?? unranked)) : undefined,
      otherwise: unranked * answers.length,
    };
  };
}

/** More than any sum of ranks, so that one unranked topic fewer is always worth it. */
export function unrankedCost({ students }: Problem): number {
  return 1 + sum(students.map(({ topics = [] }) => Math.min(mostRanked, topics.length)));
}

export function poolWith(empty: Pool, all: (AllocatedTeam & { number: number })[]): TopicPool {
  const teams = all.filter(({ offer }) => offer.section === empty.section).sort((a, b) => a.number - b.number);
  const teamOf = new Map(teams.flatMap(({ members }, team) => members.map(({ id }) => [id, team] as const)));
  return {
    pool: {
      ...empty,
      numbers: teams.map(({ number }) => number),
      topics: teams.map(({ offer }) => offer.topic.name),
      sizes: teams.map(({ offer: { topic }, members: { length } }) => ({
        min: Math.min(topic.min, length),
        max: Math.max(topic.max, length),
      })),
    },
    start: empty.students.map(({ id }) => teamOf.get(id) as number),
  };
}

/** Where HiGHS gives up with no teams at all, it only picks topics in demand and keeps the rules. The search does the rest. */
function allocateSomehow(request: Request): Allocated {
  const best = allocate(request);
  if (best.teams || best.ending === 'proof') return best;
  const parties = request.parties.map((party) => ({ ...party, costOf: () => undefined, otherwise: 0 }));
  const bySection = groupBy(request.parties, ({ section }) => section);
  const offers = request.offers.map((offer) => {
    const takers = (bySection.get(offer.section) ?? []).filter((party) => party.costOf(offer) !== undefined);
    return { ...offer, worth: Math.min(offer.topic.max, takers.length) };
  });
  const any = allocate({ ...request, offers, parties });
  return any.teams ? { ...any, ending: best.ending } : any;
}

interface TopicPools {
  pools: TopicPool[];
  /** The best teams found by topics and rules alone. */
  byTopicsAlone: TopicPool[];
  /** With `proof`, none are better than those. */
  ending: Ending;
}

/**
 * Decides which topics run, and with how many teams: so that the fewest get one that they did not rank, and then so
 * that the sum of ranks is least, as far as the aims between and above those two allow. The problem must be tidy.
 */
export function topicPools(problem: Problem): TopicPools {
  refuseTooFewPlaces(problem);
  const { settings, rules } = problem;
  const empty = emptyPools(problem).filter(({ students }) => students.length > 0);
  const pinOf = new Map(rules.pins.map(({ studentId, team }) => [studentId, team]));
  const pinnedAlike = [...groupBy(pinOf.keys(), (id) => pinOf.get(id)).values()];
  const listsOf = listsByStudent(rules.apart);
  const lastResort = unrankedCost(problem);
  const costsOf = rankCosts(problem, lastResort);
  const parties = empty.flatMap(({ section, students }) =>
    // Among equally good allocations, nobody should lose every time for their place in the list.
    unitsOf(shuffled(students, seededRandom(settings.seed)), {
      ...rules,
      together: [...rules.together, ...pinnedAlike],
    }).map(
      (members): Party => ({
        members,
        section,
        // A pin says only who is in which team. That team's topic is still open.
        keptApartBy: [
          ...members.flatMap(({ id }) => listsOf.get(id) ?? []),
          ...(members.some(({ id }) => pinOf.has(id)) ? ['pin'] : []),
        ],
        ...costsOf(members),
      }),
    ),
  );
  const topics = topicsLeft(problem).filter(({ teams }) => teams > 0);
  const offers = topics.flatMap((topic) => empty.map(({ section }): Offer => ({ topic, section })));
  const teamCount = settings.teamCount === null ? null : settings.teamCount - rules.locked.length;
  const { teams: found, ending } = allocateSomehow({ offers, parties, teamCount, lastResort });
  if (!found) throw ending === 'proof' ? noAllocation(problem) : tooHard();

  const poolsOf = (teams: AllocatedTeam[]): TopicPool[] => {
    const nextNumber = unusedNumbers([...rules.locked, ...rules.pins.map(({ team }) => ({ number: team }))]);
    const numbered = empty
      .flatMap(({ section }) => teams.filter(({ offer }) => offer.section === section))
      .map((team) => ({ ...team, number: team.members.map(({ id }) => pinOf.get(id)).find(Boolean) ?? nextNumber() }));
    return empty.map((pool) => poolWith(pool, numbered));
  };
  const possible = possibleTeams(problem, empty, topics, found);
  const regrouped = empty.flatMap((pool, i) =>
    regroup(problem, pool, possible[i] ?? [], ending === 'proof').map(({ topic, members }) => ({
      offer: { topic, section: pool.section },
      members,
    })),
  );
  return { pools: poolsOf(regrouped), byTopicsAlone: poolsOf(found), ending };
}
