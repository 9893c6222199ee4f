import type { Advice } from '../../formation/advice.js';
import type { Alternative } from '../../formation/alternatives.js';
import { gradeLimit } from '../../formation/settings.js';
import { nameWithTopic } from '../../formation/topics/topic.js';
import type { Explanation, Formation, Metrics, Move, Problem, TeamStats } from '../../formation/types.js';
import { warningLines } from '../../reports/reading-text.js';
import { type GroupSatisfaction, satisfactionByGroup } from '../../reports/satisfaction.js';
import { printable, textTable } from '../../reports/text-table.js';
import { meetingText, topicLines } from '../../reports/times-and-topics.js';
import { counted } from '../../roster/text.js';
import { flagsFor } from './form-flags.js';

export interface Outcome extends Formation {
  moves?: Move[];
  explanations?: Explanation[];
  advice?: Advice[];
  alternatives?: Alternative[];
}

/** The teams for staff to read on a terminal. The summary comes last, where a long list leaves the eye. */
export function describeOutcome(problem: Problem, outcome: Outcome, formerNames: Map<string, string>): string {
  const names = new Map([...formerNames, ...problem.students.map(({ id, name }) => [id, name || id] as const)]);
  const nameOf = (id: string): string => names.get(id) ?? id;
  const {
    teams,
    teamStats,
    metrics,
    shortfalls,
    warnings,
    moves,
    explanations = [],
    advice = [],
    alternatives,
  } = outcome;
  const reasons = new Map(explanations.map((one) => [one.studentId, one.reasons.join(' ')]));

  const blocks = teams.map((team, i) => {
    const { section, members, topic } = team;
    const stats = teamStats[i] as TeamStats;
    const note = (id: string): string =>
      reasons.get(id) ??
      (stats.outsider === id ? '(the one outsider)' : stats.unsatisfied.includes(id) ? '(no nominee here)' : '');
    return [
      `${nameWithTopic(team)}${section === null ? '' : `, section ${section}`}${topic ? ',' : ':'} ${teamSummary(stats)}`,
      ...(stats.meeting ? [`  ${meetingText(stats.meeting)}`] : []),
      ...textTable(
        members.map((id) => [id, nameOf(id), note(id)]),
        '  ',
      ),
    ];
  });
  if (moves) blocks.push(moveLines(moves, nameOf));
  if (advice.length > 0)
    blocks.push(advice.map(({ because, to, change }) => `${because} ${to}, use ${flagsFor(change)}.`));
  blocks.push(metricLines(metrics, problem));
  if (metrics.topics) blocks.push(topicLines(outcome));
  const groups = satisfactionByGroup(problem, outcome);
  if (groups.length > 0) blocks.push(groupLines(groups));
  if (alternatives) blocks.push(alternativeLines(alternatives));
  if (shortfalls.length > 0) blocks.push(['Aims not met:', ...shortfalls.map(({ message }) => `  ${message}`)]);
  const lines = [...blocks.flatMap((block) => ['', ...block]).slice(1), ...warningLines(warnings)];
  return lines.map(printable).join('\n');
}

function genderCounts(women: number, men: number, nonbinary: number): string[] {
  return [
    women > 0 && counted(women, 'woman', 'women'),
    men > 0 && counted(men, 'man', 'men'),
    nonbinary > 0 && `${nonbinary} non-binary`,
  ].filter((part) => part !== false);
}

function teamSummary({ size, meanGrade, women, men, nonbinary }: TeamStats): string {
  const grade = meanGrade === null ? [] : [`mean grade ${meanGrade.toFixed(2)}`];
  return [counted(size, 'student'), ...genderCounts(women, men, nonbinary), ...grade].join(', ');
}

function groupLines(groups: GroupSatisfaction[]): string[] {
  const rows = groups.map(({ label, satisfied, nominators }) => [label, `${satisfied} of ${nominators}`]);
  return ['Nominators with a nominee, by group (small groups are left out):', ...textTable(rows, '  ')];
}

function alternativeLines(alternatives: Alternative[]): string[] {
  if (alternatives.length < 2) return ['Other settings give this class no really different teams.'];
  const labels = new Set(alternatives.flatMap(({ figures }) => figures.map(({ label }) => label)));
  const valuesOf = (label: string): string[] =>
    alternatives.map(({ figures }) => figures.find((figure) => figure.label === label)?.value ?? '-');
  const table = [['', ...alternatives.map(({ title }) => title)], ...[...labels].map((row) => [row, ...valuesOf(row)])];
  const ways = alternatives.map(({ title, change }) => [`${title}:`, flagsFor(change) || 'the teams above']);
  return ['Alternatives:', ...textTable(table, '  '), '', ...textTable(ways, '  ')];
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
  const { lowestMean, highestMean } = metrics;
  const figure = (value: number): string => String(Number(value.toPrecision(3)));
  const rows: string[][] = [];
  if (satisfaction !== null) {
    rows.push(
      [
        'Nominators with a nominee',
        `${metrics.satisfied} of ${metrics.nominators} (${(100 * satisfaction).toFixed(1)}%)`,
      ],
      ['Students who nominated', `${metrics.nominators} of ${students}`],
      ['Nominations honoured', `${metrics.honoured} of ${metrics.nominations}`],
      ['Mutual pairs kept', `${metrics.mutualKept} of ${metrics.mutualPairs}`],
    );
    if (maxSize >= 3) rows.push(['Triangles kept', `${metrics.trianglesKept} of ${metrics.triangles}`]);
    if (maxSize >= 4) rows.push(['Teams with one outsider', String(metrics.outsiderTeams)]);
  }
  if (metrics.teamsThatCannotMeet !== undefined)
    rows.push(['Teams that cannot meet', `${metrics.teamsThatCannotMeet} of ${teams}`]);
  rows.push(['Teams with an isolated student', String(metrics.isolatedTeams)]);
  const alone = genderCounts(metrics.alone.woman, metrics.alone.man, metrics.alone.nonbinary);
  if (alone.length > 0) rows.push(['Alone in their gender, protected or not', alone.join(', ')]);
  if (metrics.oneGenderTeams > 0) rows.push(['Teams of one gender', `${metrics.oneGenderTeams} of ${teams}`]);
  if (lowestMean !== null && highestMean !== null) {
    rows.push(['Team means', `${lowestMean.toFixed(2)} to ${highestMean.toFixed(2)}`]);
  }
  if (gradeVariance !== null) rows.push(['Variance of team means', figure(gradeVariance)]);
  if (gradeCv !== null) rows.push(['Coefficient of variation', `${figure(100 * gradeCv)}%`]);
  if (gradeSpread !== null) {
    const limit = `limit ${gradeLimit(settings, students)}${settings.bySection ? ' within each section' : ''}`;
    rows.push(['Grade spread', `${figure(gradeSpread)} of the students' own (${limit})`]);
  }
  const sizes = minSize === maxSize ? minSize : `${minSize} to ${maxSize}`;
  const heading = `${counted(students, 'student')} in ${counted(teams, 'team')} of ${sizes}`;
  return [`${heading} (method ${settings.method}, seed ${settings.seed}):`, ...textTable(rows, '  ')];
}
