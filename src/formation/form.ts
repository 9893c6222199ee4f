import { FormteamsError } from '../errors.js';
import { counted } from '../roster/text.js';
import { topicMetrics } from './aims/topics.js';
import { assessWithCause } from './assess.js';
import { type Graph, mutualKept, preferenceGraph } from './graph.js';
import { layOut } from './layout.js';
import { sum } from './numbers.js';
import { outOfFour, twoPhases } from './paper/two-phases.js';
import { type Plan, runPlan } from './plan.js';
import { type Placement, type Pool, planPools, sizeNotes, teamsOf, withLocked } from './pools.js';
import { refuseContradictions } from './rules/contradictions.js';
import { place } from './rules/place.js';
import { tidy } from './tidy.js';
import { giveTopics } from './topics/afterwards.js';
import { type TopicPool, topicPools } from './topics/pools.js';
import { hasTopics } from './topics/topic.js';
import type { Formation, Problem, Team } from './types.js';
import { placeName } from './wording.js';

const causes = {
  best: 'The search found no better way that keeps the aims above this one.',
  paper: "The paper's method does not revisit its triads. The default method does.",
};

const stoppedByTheClock = 'The solver of topics ran out of time, so the same seed may give other teams another time.';

/**
 * Forms teams. The same problem always gives the same teams. `onProgress` gets a share that rises to 1.
 * A problem with topics needs `await prepare(problem)` first.
 */
export function form(problem: Problem, onProgress?: (share: number) => void): Formation {
  return runPlan(planForming(problem), onProgress);
}

/** Does all of `form` but the searches. */
export function planForming(given: Problem): Plan<Formation> {
  const { problem, warnings } = tidy(given);
  const { settings, rules } = problem;
  refuseContradictions(problem);
  if (hasTopics(settings)) return planWithTopics(problem, warnings);
  const pools = planPools(problem).filter(({ students }) => students.length > 0);
  for (const pool of pools) place(pool, rules, []);
  const starts = pools.map((pool) => {
    const graph = preferenceGraph(pool.students);
    const { placement, curve } = twoPhases(problem, pool, graph, outOfFour(pool.students));
    return { pool, graph, curve, paper: place(pool, rules, placement) };
  });

  const finish = (searched: Placement[]): Formation => {
    const results = starts.map((start, i) => ({ ...start, final: searched[i] ?? start.paper }));
    const teams = withLocked(
      problem,
      results.flatMap(({ pool, final }) => teamsOf(pool, final)),
    );
    return {
      teams,
      ...assessWithCause(problem, teams, causes[settings.method]),
      warnings: [
        ...warnings,
        ...results.flatMap(({ pool, graph, paper, final }) => mutualNotes(pool, graph, paper, final)),
        ...sizeNotes(problem, pools),
        ...(settings.method === 'paper' ? paperNotes(problem) : []),
      ],
      curve: (starts[0]?.curve ?? []).map((point, i) => ({
        ...point,
        energy: sum(starts.map(({ curve }) => curve[i]?.energy ?? 0)),
      })),
    };
  };
  const tasks = settings.method === 'paper' ? [] : starts.map(({ pool, paper }) => ({ problem, pool, paper }));
  return { tasks, finish };
}

/** The allocation takes the place of the paper's two phases, as the start of the search. */
function planWithTopics(tidied: Problem, warnings: string[]): Plan<Formation> {
  if (tidied.settings.method === 'paper') {
    throw new FormteamsError(
      'bad-input',
      "The paper's method has no topics. Use the default method, or form the teams first and give them topics afterwards.",
    );
  }
  const locked = giveTopics(tidied, tidied.rules.locked).teams;
  const problem = { ...tidied, rules: { ...tidied.rules, locked } };
  const { pools, byTopicsAlone, ending } = topicPools(problem);
  const teamsFrom = (some: TopicPool[], placements: Placement[] = []): Team[] =>
    withLocked(
      problem,
      some.flatMap(({ pool, start }, i) => teamsOf(pool, placements[i] ?? start)),
    );
  // A locked team with no topic picks before the others, which need not be best for all.
  const isProven = ending === 'proof' && locked.every(({ topic }, i) => topic === tidied.rules.locked[i]?.topic);
  const figuresOf = (teams: Team[]): { unranked: number; rankSum: number } => {
    const { unranked = 0, rankSum = 0 } = topicMetrics(layOut(problem, teams)).topics ?? {};
    return { unranked, rankSum };
  };
  return {
    tasks: pools.map(({ pool, start }) => ({ problem, pool, paper: start })),
    finish(searched) {
      const teams = teamsFrom(pools, searched);
      const [allocated, final] = [figuresOf(teamsFrom(byTopicsAlone)), figuresOf(teams)];
      const isBettered = (final.unranked - allocated.unranked || final.rankSum - allocated.rankSum) < 0;
      return {
        teams,
        ...assessWithCause(problem, teams, causes.best),
        warnings: ending === 'time' ? [...warnings, stoppedByTheClock] : warnings,
        curve: [],
        bestTopics: { ...(isBettered ? final : allocated), isProven: isProven && !isBettered },
      };
    },
  };
}

function mutualNotes({ section }: Pool, graph: Graph, paper: Placement, final: Placement): string[] {
  const [kept, paperKept] = [mutualKept(graph, final), mutualKept(graph, paper)];
  if (kept >= paperKept) return [];
  return [
    `Higher aims let ${placeName(section)} keep ${counted(kept, 'mutual pair')} together, where the paper's method keeps ${paperKept}.`,
  ];
}

function paperNotes({ settings, rules }: Problem): string[] {
  const notes: string[] = [];
  if (rules.apart.length + rules.together.length + rules.pins.length > 0) {
    notes.push("The paper's method has no rules, so students were moved afterwards where a rule required it.");
  }
  if (rules.earlier.length + settings.spreadBy.length + settings.groupBy.length > 0) {
    notes.push("The paper's method ignores earlier teams and other columns. The default method uses them.");
  }
  if (settings.meet) notes.push("The paper's method ignores meeting times. The default method uses them.");
  if (settings.preferMixed) notes.push("The paper's method cannot prefer mixed teams. The default method does.");
  return notes;
}
