import { meanGrade, spreadOf, teamMeans } from './grades.js';
import { isKept, mutualKept } from './graph.js';
import { type Layout, layOut, loneMembers, type Table } from './layout.js';
import { mean, sum, variance } from './numbers.js';
import { shortfallsOf } from './shortfalls.js';
import type { Assessment, Gender, Metrics, Problem, Student, Team, TeamStats } from './types.js';

/** Measures any set of teams against the aims. Ids that are not students are ignored. */
export function assess(problem: Problem, teams: readonly Team[]): Assessment {
  return assessWithCause(problem, teams, '');
}

/** As `assess`, with a sentence to end each shortfall whose cause the class and the rules do not show. */
export function assessWithCause(problem: Problem, teams: readonly Team[], cause: string): Assessment {
  const layout = layOut(problem, teams);
  const { graph, tableOf, tables, students } = layout;
  const got = graph.named.map((chosen, student) => chosen.filter((other) => isKept([student, other], tableOf)).length);
  const teamStats = tables.map((table) => statsOf(layout, table, got));
  const shortfalls = shortfallsOf(layout, cause);
  const sizes = teamStats.map(({ size }) => size).sort((a, b) => a - b);
  const nominators = graph.named.filter((chosen) => chosen.length > 0).length;
  const satisfied = got.filter((nominees) => nominees > 0).length;
  const metrics: Metrics = {
    students: students.length,
    teams: tables.length,
    minSize: sizes[0] ?? 0,
    maxSize: sizes.at(-1) ?? 0,
    nominators,
    satisfied,
    satisfaction: nominators > 0 ? satisfied / nominators : null,
    nominations: sum(graph.named.map((chosen) => chosen.length)),
    honoured: sum(got),
    mutualPairs: graph.mutualPairs.length,
    mutualKept: mutualKept(graph, tableOf),
    triangles: graph.triangles.length,
    trianglesKept: graph.triangles.filter((triangle) => isKept(triangle, tableOf)).length,
    isolatedTeams: teamStats.filter(({ isolated }) => isolated.length > 0).length,
    ...gradeMetrics(layout),
    brokenRules: shortfalls.filter(({ aim }) => aim === 'rules').length,
  };
  return { metrics, teamStats, shortfalls };
}

function statsOf({ graph, position, genders }: Layout, { team, members }: Table, got: number[]): TeamStats {
  const headcount = (gender: Gender): number => members.filter((member) => member.gender === gender).length;
  const ids = (students: Student[]): string[] => students.map(({ id }) => id);
  const nominators = members.filter(({ id }) => graph.named[position.get(id) as number]?.length);
  const isSatisfied = ({ id }: Student): boolean => got[position.get(id) as number] !== 0;
  return {
    number: team.number,
    size: members.length,
    meanGrade: meanGrade(members),
    women: headcount('woman'),
    men: headcount('man'),
    nonbinary: headcount('nonbinary'),
    isolated: ids(loneMembers(members, genders)),
    satisfied: ids(nominators.filter(isSatisfied)),
    unsatisfied: ids(nominators.filter((student) => !isSatisfied(student))),
  };
}

function gradeMetrics({ tables, students }: Layout): Pick<Metrics, 'gradeVariance' | 'gradeCv' | 'gradeSpread'> {
  const teams = tables.map(({ members }) => members);
  const means = teamMeans(teams);
  if (means.length === 0) return { gradeVariance: null, gradeCv: null, gradeSpread: null };
  const [centre, gradeVariance] = [Math.abs(mean(means)), variance(means)];
  return {
    gradeVariance,
    gradeCv: centre === 0 ? null : Math.sqrt(gradeVariance) / centre,
    gradeSpread: spreadOf(teams, students),
  };
}
