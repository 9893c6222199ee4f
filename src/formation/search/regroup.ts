import type { Aim } from '../aims/aim.js';
import { aims } from '../aims/all.js';
import { firmRules } from '../aims/firm-rules.js';
import { meetingTimes } from '../aims/meeting.js';
import { satisfied } from '../aims/nominations.js';
import { bestTopics, bestTopicsLater, rankedTopics, topicLimits } from '../aims/topics.js';
import { triangles } from '../aims/triangles.js';
import { preferenceGraph } from '../graph.js';
import { sum } from '../numbers.js';
import type { Pool } from '../pools.js';
import type { Problem, Student, Topic } from '../types.js';
import { thresholds } from './anneal.js';
import { BestSeen } from './best-seen.js';
import { type Cost, TeamCost } from './costs.js';
import { LocalPrices } from './local-prices.js';
import { buildModel } from './model.js';
import { RandomIntegers } from './random-integers.js';
import { Scorecard } from './scorecard.js';
import { forbidden } from './stages.js';
import { Transfers } from './transfers.js';

/** A team that a topic has room for. With no members it does not run. */
export interface PossibleTeam {
  topic: Topic;
  members: Student[];
  mustRun: boolean;
}

/** The aims that the allocation knows nothing of, and a topic that was ranked: all that rank above the sum of ranks. */
const aboveRanks = aims.slice(aims.indexOf(topicLimits) + 1, aims.indexOf(bestTopics));

const byTopicsAlone = [rankedTopics, bestTopics, bestTopicsLater];

/** Prices and temperatures are in steps down a student's list. `most` is the lowest aim's, and grows with each above it. */
const localPrice = { least: 0.6, most: 12, perAim: 5 };
const cold = 0.12;
const coolingSteps = 1000;

/**
 * Meets the aims that outrank the sum of ranks, and gives up as few ranks as it can for them. Unlike the usual search it
 * passes through teams of the wrong size, which lets it make chains of moves and open or close a team. It returns the
 * teams that run, which are never worse than those given. `isProven` says that by topics alone those cannot be bettered.
 */
export function regroup(problem: Problem, pool: Pool, teams: PossibleTeam[], isProven: boolean): PossibleTeam[] {
  const { length } = pool.students;
  const work = Math.min(800 * length ** 2, (1_000_000 / problem.students.length + 4000) * length);
  const hasFriends = problem.settings.friendsFirst && pool.students.some(({ nominations }) => nominations.length > 0);
  const pursued = [...aboveRanks, ...(hasFriends ? [triangles, satisfied] : []), bestTopics, bestTopicsLater];
  const usual = { problem, pool, random: new RandomIntegers(problem.settings.seed), pursued, held: [], hot: 0.25 };
  const misses = (some: PossibleTeam[], among: Aim[]): number =>
    sum([...scorecardOf(problem, pool, some, among).totals]);
  const unsettled = pursued.filter((aim) => !isProven || !byTopicsAlone.includes(aim));
  if (misses(teams, unsettled) === 0) return teams.filter(({ members }) => members.length > 0);

  const opened = walk(teams, { ...usual, work: 0.65 * work, hot: 0.35 });
  // Where sizes leave no slack, a walk that has opened a team too many may never close it again.
  const found = walk(allKept(opened), { ...usual, work: 0.35 * work });
  const stuck = misses(found, [meetingTimes]);
  if (stuck === 0) return found;
  // Someone who is seldom free needs several teammates changed, and no step but the last gains anything.
  const meeting = walk(allKept(found), { ...usual, work: 0.2 * work, pursued: [meetingTimes] });
  if (misses(meeting, [meetingTimes]) === stuck) return found;
  return walk(allKept(meeting), { ...usual, work, hot: 0.35, held: [meetingTimes] });
}

const allKept = (teams: PossibleTeam[]): PossibleTeam[] => teams.map((team) => ({ ...team, mustRun: true }));

/** Its cost is how many students each team is from a size that it may have. */
function rightSizes(teams: readonly PossibleTeam[]): Aim {
  const least = Int32Array.from(teams, ({ topic }) => topic.min);
  const most = Int32Array.from(teams, ({ topic }) => topic.max);
  const mustRun = Uint8Array.from(teams, (team) => Number(team.mustRun));
  return {
    name: 'rightSizes',
    cost: (state) =>
      new TeamCost(state, (team) => {
        const size = state.size[team]!;
        const short = least[team]! - size;
        if (short <= 0) return Math.max(0, size - most[team]!);
        return mustRun[team] ? short : Math.min(size, short);
      }),
  };
}

interface Walk {
  problem: Problem;
  pool: Pool;
  random: RandomIntegers;
  /** The aims below the sizes, in order. */
  pursued: Aim[];
  /** Those that are at their highest price from the start. */
  held: Aim[];
  /** In draws of an exchange. */
  work: number;
  hot: number;
}

function scorecardOf(problem: Problem, pool: Pool, teams: PossibleTeam[], order: Aim[]): Scorecard {
  const teamOf = new Map(teams.flatMap(({ members }, team) => members.map((member) => [member, team] as const)));
  const withRoom = {
    ...pool,
    numbers: [...teams.keys()],
    topics: teams.map(({ topic }) => topic.name),
    sizes: teams.map(({ topic }) => ({ min: 0, max: topic.max + 1 })),
  };
  const model = buildModel(problem, withRoom, preferenceGraph(pool.students));
  const start = pool.students.map((student) => teamOf.get(student)!);
  return new Scorecard(order, model, start, { grades: 0, mutual: 0 });
}

/** The teams that run in the best placement that one cooling passes through. */
function walk(teams: PossibleTeam[], given: Walk): PossibleTeam[] {
  const { problem, pool, random, pursued, work, hot } = given;
  const sizes = rightSizes(teams);
  const card = scorecardOf(problem, pool, teams, [firmRules, topicLimits, sizes, ...pursued]);
  const { state } = card;
  const best = new BestSeen(card);
  const transfers = new Transfers(state, random, pursued.includes(satisfied));
  const { local, costs, prices } = pricesFor(card, [sizes, ...aboveRanks], given);

  for (let step = 1; step <= coolingSteps && best.totals.some(Boolean); step++) {
    const share = step / coolingSteps;
    const temperature = hot * (cold / hot) ** share;
    // In the last tenth every price rises to its most, which settles what cannot be mended in the order of the aims.
    const strictness = 3 ** share * 1000 ** Math.max(0, 10 * share - 9);
    transfers.troubled.length = 0;
    for (const one of local) one.adjust(strictness, transfers.troubled);
    for (let left = work / coolingSteps; left > 0; left--) {
      const exchange = transfers.draw();
      if (!exchange) continue;
      state.begin(exchange);
      let change = 0;
      for (let i = 0; i < costs.length; i++) change += prices[i]! * costs[i]!.change(exchange);
      for (let i = 0; i < local.length; i++) change += local[i]!.change(exchange);
      if (change > temperature * thresholds[random.below(thresholds.length)]!) state.undo(exchange);
      else {
        card.keep(exchange);
        best.follow(card, exchange);
      }
    }
  }
  const found = teams.map((team): PossibleTeam => ({ ...team, members: [] }));
  for (const [student, team] of best.placement.entries()) found[team]!.members.push(pool.students[student]!);
  return found.filter(({ members }) => members.length > 0);
}

/** The `firm` aims have local prices, and each of the rest has one. */
function pricesFor(
  card: Scorecard,
  firm: Aim[],
  { pool, pursued, held }: Walk,
): { local: LocalPrices[]; costs: Cost[]; prices: Float64Array } {
  const costOf = (aim: Aim): Cost => card.costs[card.aims.indexOf(aim)]!;
  // A topic that was not ranked adds nothing to the sum of ranks, so it must cost more than a last choice.
  const pastLast = 1 + pool.students.reduce((most, { topics = [] }) => Math.max(most, topics.length), 0);
  const priced = firm.filter((aim) => card.aims.includes(aim));
  const local = priced.map((aim, i) => {
    const most = Math.max(localPrice.most, pastLast) * localPrice.perAim ** (priced.length - 1 - i);
    const least = held.includes(aim) ? most : aim === rankedTopics ? pastLast : localPrice.least;
    return new LocalPrices(card.state, costOf(aim), least, most);
  });
  const fixed = new Map([
    [firmRules, forbidden],
    [topicLimits, forbidden],
    [triangles, 2],
    [bestTopicsLater, pursued.includes(satisfied) ? 0.1 : 1],
  ]);
  const others = card.aims.filter((aim) => !firm.includes(aim));
  return { local, costs: others.map(costOf), prices: Float64Array.from(others, (aim) => fixed.get(aim) ?? 1) };
}
