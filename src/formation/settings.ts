import { FormteamsError } from '../errors.js';
import { teamCountFor } from './sizes.js';
import type { FormationSettings, Gender, Rules } from './types.js';

export const defaultSettings: FormationSettings = {
  method: 'best',
  size: 6,
  teamCount: null,
  seed: 1,
  isolation: 'auto',
  protectNonbinary: false,
  gradeSpread: 0.09,
  bySection: false,
  spreadBy: [],
  groupBy: [],
};

export const noRules: Rules = { apart: [], together: [], pins: [], locked: [], earlier: [] };

/** Throws `bad-input`, listing everything that is wrong. */
export function checkSettings(settings: FormationSettings): void {
  const { method, size, teamCount, seed, isolation, gradeSpread, spreadBy, groupBy } = settings;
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

function usualSize({ size, teamCount }: FormationSettings, studentCount: number): number {
  if (teamCount !== null) return Math.round(studentCount / teamCount);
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
