import type { Explanation, Formation, Metrics, Move, Problem, TeamStats } from '../../formation/types.js';
import { warningLines } from '../../reports/reading-text.js';
import { printable, textTable } from '../../reports/text-table.js';
import { counted } from '../../roster/text.js';

export interface Outcome extends Formation {
  moves?: Move[];
  explanations?: Explanation[];
}

/** The teams for staff to read on a terminal. The summary comes last, where a long list leaves the eye. */
export function describeOutcome(problem: Problem, outcome: Outcome, formerNames: Map<string, string>): string {
  const names = new Map([...formerNames, ...problem.students.map(({ id, name }) => [id, name || id] as const)]);
  const nameOf = (id: string): string => names.get(id) ?? id;
  const { teams, teamStats, metrics, shortfalls, warnings, moves, explanations = [] } = outcome;
  const reasons = new Map(explanations.map((one) => [one.studentId, one.reasons.join(' ')]));

  const blocks = teams.map(({ name, section, members }, i) => {
    const stats = teamStats[i] as TeamStats;
    const note = (id: string): string => reasons.get(id) ?? (stats.unsatisfied.includes(id) ? '(no nominee here)' : '');
    return [
      `${name}${section === null ? '' : `, section ${section}`}: ${teamSummary(stats)}`,
      ...textTable(
        members.map((id) => [id, nameOf(id), note(id)]),
        '  ',
      ),
    ];
  });
  if (moves) blocks.push(moveLines(moves, nameOf));
  blocks.push(metricLines(metrics, problem));
  if (shortfalls.length > 0) blocks.push(['Aims not met:', ...shortfalls.map(({ message }) => `  ${message}`)]);
  const lines = [...blocks.flatMap((block) => ['', ...block]).slice(1), ...warningLines(warnings)];
  return lines.map(printable).join('\n');
}

function teamSummary({ size, meanGrade, women, men, nonbinary }: TeamStats): string {
  return [
    counted(size, 'student'),
    women > 0 && counted(women, 'woman', 'women'),
    men > 0 && counted(men, 'man', 'men'),
    nonbinary > 0 && `${nonbinary} non-binary`,
    meanGrade !== null && `mean grade ${meanGrade.toFixed(2)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function moveLines(moves: Move[], nameOf: (id: string) => string): string[] {
  const described = ({ from, to }: Move): string => {
    if (from === null) return `joins team ${to}`;
    return to === null ? `has left team ${from}` : `moves from team ${from} to team ${to}`;
  };
  if (moves.length === 0) return ['Nobody joined, left or moved.'];
  const rows = moves.map((move) => [move.studentId, nameOf(move.studentId), described(move)]);
  return ['Changes:', ...textTable(rows, '  ')];
}

function metricLines(metrics: Metrics, { settings }: Problem): string[] {
  const { students, teams, minSize, maxSize, satisfaction, gradeVariance, gradeCv, gradeSpread } = metrics;
  const figure = (value: number): string => String(Number(value.toPrecision(3)));
  const rows: string[][] = [];
  if (satisfaction !== null) {
    rows.push(
      [
        'Nominators with a nominee',
        `${metrics.satisfied} of ${metrics.nominators} (${(100 * satisfaction).toFixed(1)}%)`,
      ],
      ['Nominations honoured', `${metrics.honoured} of ${metrics.nominations}`],
      ['Mutual pairs kept', `${metrics.mutualKept} of ${metrics.mutualPairs}`],
      ['Triangles kept', `${metrics.trianglesKept} of ${metrics.triangles}`],
    );
  }
  rows.push(['Teams with an isolated student', String(metrics.isolatedTeams)]);
  if (gradeVariance !== null) rows.push(['Variance of team means', figure(gradeVariance)]);
  if (gradeCv !== null) rows.push(['Coefficient of variation', `${figure(100 * gradeCv)}%`]);
  if (gradeSpread !== null) {
    const limit = `limit ${settings.gradeSpread}${settings.bySection ? ' within each section' : ''}`;
    rows.push(['Grade spread', `${figure(gradeSpread)} of the students' own (${limit})`]);
  }
  const sizes = minSize === maxSize ? minSize : `${minSize} to ${maxSize}`;
  const heading = `${counted(students, 'student')} in ${counted(teams, 'team')} of ${sizes}`;
  return [`${heading} (method ${settings.method}, seed ${settings.seed}):`, ...textTable(rows, '  ')];
}
