import { FormteamsError } from '../errors.js';
import { assess } from '../formation/assess.js';
import { gradesOf } from '../formation/grades.js';
import { mean, variance } from '../formation/numbers.js';
import { noRules } from '../formation/settings.js';
import type { Assessment, FormationSettings, Problem, Team } from '../formation/types.js';
import type { RosterReading } from '../roster/reading.js';
import { listed } from '../roster/text.js';
import { type ChiSquare, chiSquareTest, type Proportion, type TTest, welchTest } from './significance.js';

/** A class and its teams. */
export interface Grouping {
  problem: Problem;
  teams: Team[];
}

export interface Comparison {
  given: Assessment;
  compared: Assessment;
  tests: {
    /** Teams with an isolated student. */
    isolation: ChiSquare | null;
    /** Nominators who have a nominee in their team. */
    satisfaction: ChiSquare | null;
    /** How far team means lie from the class mean. */
    grades: TTest | null;
  };
}

/** The teams that the files name, as a problem with as many teams. Students in no team are left out. */
export function groupingOf(reading: RosterReading, settings: FormationSettings): Grouping & { warnings: string[] } {
  const sources = listed(reading.columns.map(({ source }) => source));
  if (reading.teams.length < 2) {
    const found = reading.teams.length === 0 ? 'no column says who is in which team' : 'everyone is in one team';
    throw new FormteamsError('bad-input', `${sources}: ${found}. Pick the teams' column with --team-column.`);
  }
  const placed = new Set(reading.teams.flatMap(({ members }) => members));
  const students = reading.students.filter(({ id }) => placed.has(id));
  const sectionOf = new Map(students.map(({ id, section }) => [id, section]));
  const sectionsIn = (members: string[]): (string | null)[] => [
    ...new Set(members.map((id) => sectionOf.get(id) ?? null)),
  ];
  // If the given teams had to keep within sections, a fair comparison has to as well.
  const bySection =
    sectionsIn([...placed]).length > 1 && reading.teams.every(({ members }) => sectionsIn(members).length === 1);
  const teams = reading.teams.map(({ name, members }, i) => ({
    number: i + 1,
    name,
    section: (bySection ? sectionsIn(members)[0] : null) ?? null,
    members,
  }));
  const outside = reading.students.filter(({ id }) => !placed.has(id)).map(({ name }) => name);
  const teamCount = Math.min(teams.length, Math.max(1, Math.floor(students.length / 2)));
  return {
    problem: { students, settings: { ...settings, teamCount, bySection }, rules: noRules },
    teams,
    warnings: [
      ...reading.warnings,
      ...(outside.length > 0 ? [`Left out, as they are in no team: ${listed(outside)}.`] : []),
    ],
  };
}

/** In standard deviations of the class, so that classes graded on different scales can be compared. */
function distances({ students }: Problem, { teamStats }: Assessment): number[] {
  const grades = gradesOf(students);
  const [centre, deviation] = [mean(grades), Math.sqrt(variance(grades))];
  if (deviation === 0) return [];
  return teamStats.flatMap(({ meanGrade }) => (meanGrade === null ? [] : Math.abs(meanGrade - centre) / deviation));
}

/** The paper's tests (sections II-G and II-H). */
export function compare(a: Grouping, b: Grouping): Comparison {
  const [given, compared] = [assess(a.problem, a.teams), assess(b.problem, b.teams)];
  const isolated = ({ metrics }: Assessment): Proportion => ({ count: metrics.isolatedTeams, of: metrics.teams });
  const satisfied = ({ metrics }: Assessment): Proportion => ({ count: metrics.satisfied, of: metrics.nominators });
  const haveGenders = [a, b].every(({ problem }) => problem.students.some(({ gender }) => gender !== null));
  return {
    given,
    compared,
    tests: {
      isolation: haveGenders ? chiSquareTest(isolated(given), isolated(compared)) : null,
      satisfaction: chiSquareTest(satisfied(given), satisfied(compared)),
      grades: welchTest(distances(a.problem, given), distances(b.problem, compared)),
    },
  };
}
