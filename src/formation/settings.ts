import { FormteamsError } from '../errors.js';
import { mean } from './numbers.js';
import { teamCountFor } from './sizes.js';
import { timeZoneNamed, unknownZone } from './times/zones.js';
import { withFormerNames } from './topics/renames.js';
import { topicFaults } from './topics/topic.js';
import type { FormationSettings, Gender, Rules } from './types.js';

export const defaultSettings: FormationSettings = {
  method: 'best',
  size: 6,
  teamCount: null,
  seed: 1,
  isolation: 'auto',
  protectNonbinary: false,
  gradeSpread: 0.09,
  defaultGradeSpread: 0.09,
  allowOutsiders: false,
  preferMixed: false,
  bySection: false,
  spreadBy: [],
  groupBy: [],
};

export const noRules: Rules = { apart: [], together: [], pins: [], locked: [], earlier: [] };

/** Throws `bad-input`, listing everything that is wrong. */
export function checkSettings(settings: FormationSettings): void {
  const { method, size, teamCount, seed, isolation, gradeSpread, spreadBy, groupBy } = settings;
  const { meet = null, timeZone = null, termStart = null, topics = [] } = settings;
  const checks: [holds: boolean, fault: string][] = [
    [['best', 'paper'].includes(method), `The method must be best or paper, not "${method}".`],
    [
      Number.isInteger(size) && size >= 2 && size <= 12,
      `The team size must be a whole number from 2 to 12, not ${size}. For larger teams, give a number of teams.`,
    ],
    [
      teamCount === null || (Number.isInteger(teamCount) && teamCount >= 1),
      `The number of teams must be a whole number from 1, not ${teamCount}.`,
    ],
    [Number.isSafeInteger(seed), `The seed must be a whole number, not ${seed}.`],
    [
      ['auto', 'both', 'women', 'off'].includes(isolation),
      `The isolation rule must be auto, both, women or off, not "${isolation}".`,
    ],
    [
      Number.isFinite(gradeSpread) && gradeSpread >= 0,
      `The grade spread must be a number from 0, such as 0.09, not ${gradeSpread}.`,
    ],
    [
      meet === null || (meet > 0 && meet <= 12 && Number.isInteger(4 * meet)),
      `A meeting must last from 0.25 to 12 hours, in quarters of an hour, not ${meet}.`,
    ],
    [timeZone === null || timeZoneNamed(timeZone) !== null, unknownZone(timeZone ?? '')],
    [
      termStart === null || (/^\d{4}-\d\d-\d\d$/.test(termStart) && !Number.isNaN(Date.parse(termStart))),
      `The start of term must be a date such as 2027-01-11, not "${termStart}".`,
    ],
    ...topicFaults(topics).map((fault): [boolean, string] => [false, fault]),
    ...spreadBy.map((column): [boolean, string] => [
      !groupBy.includes(column),
      `Teams cannot be both spread and grouped by "${column}". Choose one.`,
    ]),
  ];
  const faults = checks.filter(([holds]) => !holds).map(([, fault]) => fault);
  if (faults.length > 0) throw new FormteamsError('bad-input', faults.join('\n'));
}

/**
 * Resolves `auto`. Protecting both genders in teams of three, or either in pairs, would allow single-gender
 * teams only, so threes protect women alone and pairs nobody.
 */
export function isolationRule(settings: FormationSettings, studentCount: number): 'both' | 'women' | 'off' {
  if (settings.isolation !== 'auto') return settings.isolation;
  const size = usualSize(settings, studentCount);
  if (size <= 2) return 'off';
  return size === 3 ? 'women' : 'both';
}

/** The smaller a team, the more a tight limit on grades dictates who is in it. */
export function defaultGradeLimit(settings: FormationSettings, studentCount: number): number {
  const size = usualSize(settings, studentCount);
  if (size <= 2) return 0.6;
  if (size === 3) return 0.35;
  return size === 4 ? 0.12 : defaultSettings.gradeSpread;
}

export function gradeLimitFollowsSize({ gradeSpread, defaultGradeSpread }: FormationSettings): boolean {
  return gradeSpread === defaultGradeSpread;
}

/** The limit on the spread of team means that holds for a class of this many. */
export function gradeLimit(settings: FormationSettings, studentCount: number): number {
  return gradeLimitFollowsSize(settings) ? defaultGradeLimit(settings, studentCount) : settings.gradeSpread;
}

/** A change of settings. A `gradeSpread` of `auto` goes back to following the team size. */
export type SettingsChange = Partial<Omit<FormationSettings, 'gradeSpread'>> & { gradeSpread?: number | 'auto' };

/**
 * Applies a change. A limit on grades that is given stays as given, and one that follows the size is brought up to
 * date. Without `studentCount`, a number of teams says nothing of their size, so `size` decides.
 */
export function changeSettings(base: FormationSettings, change: SettingsChange, studentCount = 0): FormationSettings {
  const { gradeSpread = gradeLimitFollowsSize(base) ? 'auto' : base.gradeSpread } = change;
  const next = { ...base, ...change, gradeSpread: base.gradeSpread };
  if (change.topics) next.topics = withFormerNames(base.topics ?? [], change.topics);
  if (gradeSpread !== 'auto' && gradeSpread !== change.defaultGradeSpread) {
    return { ...next, gradeSpread, defaultGradeSpread: null };
  }
  const limit = defaultGradeLimit(studentCount > 0 ? next : { ...next, teamCount: null }, studentCount);
  return { ...next, gradeSpread: limit, defaultGradeSpread: limit };
}

function usualSize({ size, teamCount, topics = [] }: FormationSettings, studentCount: number): number {
  if (teamCount !== null) return Math.round(studentCount / teamCount);
  if (topics.length > 0) return Math.round(mean(topics.map(({ min, max }) => (min + max) / 2)));
  if (studentCount <= size) return size;
  return Math.min(size, Math.round(studentCount / teamCountFor(studentCount, size)));
}

/** The genders of which no team should hold exactly one. */
export function protectedGenders(settings: FormationSettings, studentCount: number): Gender[] {
  const rule = isolationRule(settings, studentCount);
  if (rule === 'off') return [];
  const genders: Gender[] = rule === 'both' ? ['woman', 'man'] : ['woman'];
  return settings.protectNonbinary ? [...genders, 'nonbinary'] : genders;
}
