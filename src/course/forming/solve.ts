import { FormteamsError, hasCode } from '../../errors.js';
import { type Alternative, alternatives } from '../../formation/alternatives.js';
import { assess } from '../../formation/assess.js';
import { form } from '../../formation/form.js';
import { randomTeams } from '../../formation/random-teams.js';
import { repair } from '../../formation/repair.js';
import { noRules } from '../../formation/settings.js';
import type { Formation, FormationSettings, Metrics, Move, Problem, RepairMode, Team } from '../../formation/types.js';
import { topicVerdict } from '../../reports/times-and-topics.js';

export interface SolveRequest {
  problem: Problem;
  /** The teams to repair, or null to form new ones. */
  previous: Team[] | null;
  /** Teams to take as they are, with no search. */
  given?: Team[];
  mode?: RepairMode | undefined;
  /** Also form the alternatives to the given teams. */
  wantsAlternatives?: boolean;
}

/** One of the results that the staff can choose among: an alternative to formed teams, or a way to repair them. */
export interface Option {
  name: Alternative['name'] | 'as-formed' | RepairMode;
  teams: Team[];
  moves: Move[];
  /** An alternative's settings, with which `form` gives its teams. */
  settings?: FormationSettings;
  /** A repair's own warnings. */
  warnings?: string[];
}

/** What another method makes of the same class, for comparison. */
export interface Baseline {
  metrics: Metrics;
  teamMeans: (number | null)[];
}

export interface Solution extends Formation {
  moves: Move[];
  baselines: { paper: Baseline | null; random: Baseline };
  /** Missing until they have been looked for. */
  options?: Option[] | undefined;
}

function baseline(problem: Problem, teams: Team[]): Baseline {
  const { metrics, teamStats } = assess(problem, teams);
  return { metrics, teamMeans: teamStats.map((team) => team.meanGrade) };
}

/** Null for a class or a size that the paper's method does not cover. */
function paperBaseline(problem: Problem): Baseline | null {
  try {
    return baseline(
      problem,
      form({ ...problem, rules: noRules, settings: { ...problem.settings, method: 'paper' } }).teams,
    );
  } catch (error) {
    if (hasCode(error, 'bad-input')) return null;
    throw error;
  }
}

type Result = Omit<Solution, 'baselines'>;

/** One option is no choice. */
const ifSeveral = (options: Option[]): Option[] => (options.length > 1 ? options : []);

function alternativesTo(problem: Problem, formed: Formation): Option[] {
  const found = alternatives(problem, formed).map(
    ({ name, settings, formation }): Option => ({ name, settings, teams: formation.teams, moves: [] }),
  );
  const asFormed: Option = { name: 'as-formed', settings: problem.settings, teams: formed.teams, moves: [] };
  return ifSeveral(found.some(({ teams }) => teams === formed.teams) ? found : [asFormed, ...found]);
}

/** Repairs both ways, so that the staff can see what moving others would gain. */
function repairedBothWays(problem: Problem, previous: Team[], mode: RepairMode): Result {
  const asked = repair(problem, previous, { mode });
  const options = (['newcomers', 'aims'] as const).flatMap((name): Option[] => {
    try {
      const { teams, moves, warnings } = name === mode ? asked : repair(problem, previous, { mode: name });
      const isSame = name !== mode && JSON.stringify(moves) === JSON.stringify(asked.moves);
      return isSame ? [] : [{ name, teams, moves, warnings }];
    } catch (error) {
      if (error instanceof FormteamsError) return [];
      throw error;
    }
  });
  return { ...asked, options: ifSeveral(options) };
}

function formedAnew(problem: Problem): Result {
  const formed = form(problem);
  const verdict = topicVerdict(formed);
  // The note stays with the draft when students are moved, or an alternative is taken.
  return {
    ...formed,
    warnings: [...(verdict ? [`${verdict} That is of the teams as first formed.`] : []), ...formed.warnings],
    moves: [],
  };
}

function teamsFor({ problem, previous, given, mode = 'aims', wantsAlternatives }: SolveRequest): Result {
  if (!given) return previous ? repairedBothWays(problem, previous, mode) : formedAnew(problem);
  const formed = { ...assess(problem, given), teams: given, warnings: [], curve: [], moves: [] };
  return { ...formed, options: wantsAlternatives ? alternativesTo(problem, formed) : [] };
}

export function solve(request: SolveRequest): Solution {
  const { problem } = request;
  const result = teamsFor(request);
  return { ...result, baselines: { paper: paperBaseline(problem), random: baseline(problem, randomTeams(problem)) } };
}
