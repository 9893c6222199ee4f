import { groupBy } from '../collections.js';
import { assess } from '../formation/assess.js';
import { mean } from '../formation/numbers.js';
import { seededRandom, shuffled } from '../formation/random.js';
import type { Assessment, Problem, Team } from '../formation/types.js';

export interface Measure {
  label: string;
  isShare?: boolean;
  /** Null where the class has no data for it. */
  of(assessment: Assessment): number | null;
  meaning: string;
}

const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
const hasGenders = ({ teamStats }: Assessment): boolean => teamStats.some((t) => t.women + t.men + t.nonbinary > 0);

export const measures: Measure[] = [
  {
    label: 'Students with someone they asked for',
    isShare: true,
    of: ({ metrics }) => metrics.satisfaction,
    meaning: 'Of those who nominated. Higher is better.',
  },
  {
    label: 'Nominations met',
    isShare: true,
    of: ({ metrics }) => ratio(metrics.honoured, metrics.nominations),
    meaning: 'Higher is better.',
  },
  {
    label: 'Mutual pairs kept together',
    isShare: true,
    of: ({ metrics }) => ratio(metrics.mutualKept, metrics.mutualPairs),
    meaning: 'Two students who named each other. Higher is better.',
  },
  {
    label: 'Triangles kept together',
    isShare: true,
    of: ({ metrics }) => ratio(metrics.trianglesKept, metrics.triangles),
    meaning: 'Three students who all named each other. Higher is better.',
  },
  {
    label: 'Teams with an isolated student',
    of: (assessment) => (hasGenders(assessment) ? assessment.metrics.isolatedTeams : null),
    meaning: 'Someone is the only one of a protected gender. Lower is better.',
  },
  {
    label: 'Teams of one gender',
    of: (assessment) =>
      hasGenders(assessment) ? assessment.teamStats.filter((t) => Math.max(t.women, t.men) === t.size).length : null,
    meaning: 'All women or all men. Not an aim.',
  },
  {
    label: 'Gap between best and worst team mean',
    of: ({ teamStats }) => {
      const means = teamStats.flatMap(({ meanGrade }) => meanGrade ?? []);
      return means.length > 0 ? Math.max(...means) - Math.min(...means) : null;
    },
    meaning: "On the grades' own scale. Lower is better.",
  },
  {
    label: 'Variance of team means',
    of: ({ metrics }) => metrics.gradeVariance,
    meaning: "On the grades' own scale. Lower is better.",
  },
  {
    label: 'Coefficient of variation of team means',
    isShare: true,
    of: ({ metrics }) => metrics.gradeCv,
    meaning: 'Their standard deviation over their mean. Lower is better.',
  },
  {
    label: 'Spread of team means',
    isShare: true,
    of: ({ metrics }) => metrics.gradeSpread,
    meaning: "Their standard deviation over the students' own. Lower is better.",
  },
];

/** The same students dealt at random into teams of the same sizes and sections. A large class needs fewer deals. */
export function randomDeals(problem: Problem, teams: readonly Team[]): Assessment[] {
  const random = seededRandom(problem.settings.seed);
  const sections = [...groupBy(teams, ({ section }) => section).values()];
  const deal = (section: Team[]): Team[] => {
    const pack = shuffled(section.flatMap(({ members }) => members).sort(), random);
    return section.map((team) => ({ ...team, members: pack.splice(-team.members.length, team.members.length) }));
  };
  const deals = Math.max(1, Math.min(50, Math.floor(10_000 / problem.students.length)));
  return Array.from({ length: deals }, () => assess(problem, sections.flatMap(deal)));
}

export function meanOf(measure: Measure, assessments: readonly Assessment[]): number | null {
  const values = assessments.flatMap((assessment) => measure.of(assessment) ?? []);
  return values.length > 0 ? mean(values) : null;
}

export function rounded(value: number): number {
  return Number(Math.abs(value) >= 10 ? value.toFixed(2) : value.toPrecision(3));
}
