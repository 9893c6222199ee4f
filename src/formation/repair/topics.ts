import { sum } from '../numbers.js';
import { emptyPools, noSuchTeam } from '../pools.js';
import { listsByStudent, unitsOf } from '../rules/units.js';
import { allocate, type Offer, type Party } from '../topics/allocate.js';
import { noAllocation, refuseTooFewPlaces, topicsLeft } from '../topics/capacity.js';
import { tooHard } from '../topics/highs.js';
import { poolWith, rankCosts, type TopicPool } from '../topics/pools.js';
import { mostRanked } from '../topics/topic.js';
import type { Problem, RepairMode, Rules, Student, Team } from '../types.js';
import { newNumbers, sectionOfTeam, withTeamSections } from './pools.js';

/** No rank is worth a move. Sparing a student a topic that they did not rank is worth up to three. */
const moveCost = 2 * mostRanked;
const unrankedCost = 3.5 * moveCost;
const wrongSizeCost = 100 * moveCost;

/** The rules as they bind newcomers, when everyone else is pinned to where they are. */
function aroundSettled(rules: Rules, homeOf: ReadonlyMap<string, number>): Rules {
  const newcomers = (ids: string[]): string[] => ids.filter((id) => !homeOf.has(id));
  const joining = rules.together.flatMap((ids) => {
    const team = ids.map((id) => homeOf.get(id)).find(Boolean);
    return team === undefined ? [] : newcomers(ids).map((studentId) => ({ studentId, team }));
  });
  return {
    ...rules,
    together: rules.together.map(newcomers),
    apart: rules.apart.flatMap((ids) =>
      newcomers(ids).flatMap((id) => ids.flatMap((other) => (other === id ? [] : [[id, other]]))),
    ),
    pins: [...joining, ...rules.pins, ...[...homeOf].map(([studentId, team]) => ({ studentId, team }))],
  };
}

/** The pools of a tidy problem whose earlier teams have topics. A team keeps its topic for as long as it lasts. */
export function topicRepairPools(problem: Problem, previous: readonly Team[], mode: RepairMode): TopicPool[] {
  const movesNobody = mode === 'newcomers';
  if (!movesNobody) refuseTooFewPlaces(problem);
  const present = new Set(problem.students.map(({ id }) => id));
  const locked = new Set(problem.rules.locked.map(({ number }) => number));
  const open = previous.filter(({ number, members }) => !locked.has(number) && members.some((id) => present.has(id)));
  const homeOf = new Map(open.flatMap(({ number, members }) => members.map((id) => [id, number] as const)));
  const rules = movesNobody ? aroundSettled(problem.rules, homeOf) : problem.rules;
  const empty = emptyPools(movesNobody ? withTeamSections(problem, open) : problem).filter(
    ({ students }) => students.length > 0,
  );

  const sectionOf = sectionOfTeam(problem);
  const offers = topicsLeft(problem).flatMap((left): Offer[] => {
    const own = open.filter((team) => team.topic === left.name);
    const topic = movesNobody ? { ...left, teams: Math.max(left.teams, own.length), required: false } : left;
    return [
      ...own.map((team) => ({ topic, section: sectionOf(team), number: team.number })),
      ...(topic.teams > own.length ? empty.map(({ section }) => ({ topic, section })) : []),
    ];
  });
  const pinOf = new Map(rules.pins.map(({ studentId, team }) => [studentId, team]));
  const listsOf = listsByStudent(rules.apart);
  const costsOf = rankCosts(problem, unrankedCost);

  function partyOf(members: Student[], section: string | null): Party {
    const fixedTo = members.map(({ id }) => pinOf.get(id)).find(Boolean);
    if (fixedTo !== undefined && !offers.some((offer) => offer.number === fixedTo && offer.section === section)) {
      throw noSuchTeam(members[0] as Student, fixedTo, 'they cannot join such a team');
    }
    const each = members.map((member) => ({ home: homeOf.get(member.id), ...costsOf([member]) }));
    const away = (one: (typeof each)[number], offer?: Offer): number =>
      ((offer && one.costOf(offer)) ?? one.otherwise) + (one.home === undefined ? 0 : moveCost);
    const otherwise = sum(each.map((one) => away(one)));
    return {
      members,
      section,
      fixedTo,
      keptApartBy: members.flatMap(({ id }) => listsOf.get(id) ?? []),
      otherwise,
      costOf(offer) {
        const cost = sum(
          each.map((one) => (one.home !== undefined && one.home === offer.number ? 0 : away(one, offer))),
        );
        return cost < otherwise ? cost : undefined;
      },
    };
  }

  const found = allocate({
    offers,
    parties: empty.flatMap(({ section, students }) => unitsOf(students, rules).map((unit) => partyOf(unit, section))),
    teamCount: null,
    penalties: { under: movesNobody ? moveCost : wrongSizeCost, over: wrongSizeCost },
    lastResort: Number.POSITIVE_INFINITY,
  });
  if (!found.teams) throw found.ending === 'proof' ? noAllocation(problem) : tooHard();
  const nextNumber = newNumbers(problem, previous);
  const numbered = found.teams.map((team) => ({ ...team, number: team.offer.number ?? nextNumber() }));
  return empty.map((pool) => poolWith(pool, numbered));
}
