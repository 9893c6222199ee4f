import { FormteamsError } from '../../errors.js';

/** One thing on which teammates are rated. */
export interface Criterion {
  name: string;
  /** What each score means, from 1 up. */
  levels: string[];
}

/** As the staff give it. Without levels, it gets general ones. */
export interface GivenCriterion {
  name: string;
  levels?: string[] | undefined;
}

export interface ReviewSettings {
  criteria: Criterion[];
  selfRatings: boolean;
}

export const levelCount = 5;
export const maxCriteria = 6;
export const maxCriterionLength = 60;
/** With its number before it, a level must fit the 75 characters of a Slack option. */
export const maxLevelLength = 70;

export const generalLevels = [
  'Far below what the team needed',
  'Somewhat below what the team needed',
  'What the team needed',
  'More than the team needed',
  'Far more than the team needed',
];

/** Three, so that a team of six fits one Slack form. The middle level is a good teammate, which leaves room above. */
export const defaultCriteria: Criterion[] = [
  {
    name: 'Share of the work',
    levels: [
      'Did little or none of it',
      'Did less than a fair share',
      'Did a fair share, and did it properly',
      'Did a fair share and some more',
      'Did much more, and did it very well',
    ],
  },
  {
    name: 'Reliability',
    levels: [
      'Was often absent or out of reach',
      'Had to be chased, or was often late',
      'Turned up, and delivered on time',
      'Was early, and warned us of problems',
      'Kept the whole team on schedule',
    ],
  },
  {
    name: 'Working together',
    levels: [
      'Made it hard for others to work',
      'Seldom listened or joined in',
      'Listened, and shared their ideas',
      'Helped others when they were stuck',
      'Brought out the best in everyone',
    ],
  },
];

const refused = (reason: string): FormteamsError => new FormteamsError('bad-input', reason);
const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

function checkedCriterion(given: GivenCriterion, index: number): Criterion {
  const name = oneLine(given.name);
  const levels = given.levels?.map(oneLine) ?? [];
  if (name === '' || name.length > maxCriterionLength)
    throw refused(`Give criterion ${index + 1} a name of up to ${maxCriterionLength} characters.`);
  if (levels.every((level) => level === '')) return { name, levels: generalLevels };
  if (levels.length !== levelCount || levels.some((level) => level === '' || level.length > maxLevelLength))
    throw refused(
      `Describe all ${levelCount} levels of "${name}" in up to ${maxLevelLength} characters each, or leave them all empty.`,
    );
  return { name, levels };
}

export function checkedCriteria(given: readonly GivenCriterion[]): Criterion[] {
  if (given.length === 0 || given.length > maxCriteria)
    throw refused(`A peer review has 1 to ${maxCriteria} criteria.`);
  const criteria = given.map(checkedCriterion);
  const names = criteria.map(({ name }) => name.toLowerCase());
  const repeated = criteria.find((_, i) => names.indexOf(names[i] ?? '') !== i);
  if (repeated) throw refused(`Two criteria are called "${repeated.name}". Rename or remove one.`);
  return criteria;
}
