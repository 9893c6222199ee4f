import { FormteamsError } from '../errors.js';
import { parseNumber } from '../roster/numbers.js';
import { quoted } from '../roster/text.js';
import { type Criterion, criteria, type Weights } from './types.js';

/** Equations 13 and 15 of the paper. */
export const paperWeights: Weights = {
  section: 0.35,
  integration: 0.2,
  review: 0.15,
  structure: 0.15,
  participation: 0.15,
};

export const SUM_TOLERANCE = 1e-6;

/** Drops the noise of binary fractions, so that 0.1 + 0.2 is 0.3. */
export function tidy(value: number): number {
  return Number(value.toFixed(10));
}

export function totalWeight(weights: Weights, of: readonly Criterion[] = criteria): number {
  return tidy(of.reduce((sum, criterion) => sum + weights[criterion], 0));
}

/** Reads "0.35" or "35%". */
export function parseWeight(text: string): number | null {
  const value = parseNumber(text);
  return value !== null && text.includes('%') ? tidy(value / 100) : value;
}

/** Reads "section=0.4,review=0.1". */
export function parseWeights(text: string): Partial<Weights> {
  const weights: Partial<Weights> = {};
  for (const pair of text.split(',')) {
    const [name = '', number = ''] = pair.split('=').map((side) => side.trim());
    const criterion = criteria.find((known) => known === name.toLowerCase());
    const weight = parseWeight(number);
    if (!criterion || weight === null) {
      throw new FormteamsError(
        'bad-input',
        `${quoted(pair)} is not a weight. Write them as section=0.4,review=0.1, using the names ${criteria.join(', ')}.`,
      );
    }
    weights[criterion] = weight;
  }
  return weights;
}

/** The paper's weights with these changes, if they make a whole mark. */
export function weightsWith(changes: Partial<Weights> = {}): Weights {
  const weights = { ...paperWeights };
  for (const criterion of criteria) weights[criterion] = changes[criterion] ?? weights[criterion];
  const wrong = criteria.find((criterion) => !(weights[criterion] >= 0 && weights[criterion] <= 1));
  if (wrong) {
    throw new FormteamsError('bad-input', `The weight of ${wrong} is ${weights[wrong]}. Give a number from 0 to 1.`);
  }
  const total = totalWeight(weights);
  if (Math.abs(total - 1) > SUM_TOLERANCE) {
    const all = criteria.map((criterion) => `${criterion} ${weights[criterion]}`).join(', ');
    throw new FormteamsError('bad-input', `The weights sum to ${total} (${all}). Change them so that they sum to 1.`);
  }
  return weights;
}
