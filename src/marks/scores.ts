import { parseNumber } from '../roster/numbers.js';
import { tidy } from './weights.js';

export const isScore = (value: number): boolean => value >= 0 && value <= 100;

/** A number from 0 to 100, or else null. No score reaches a thousand, so a comma is always a decimal mark. */
export function parseScore(text: string): number | null {
  const score = parseNumber(text, text.includes(',') ? ',' : '.');
  return score !== null && isScore(score) ? score : null;
}

/** Gradebooks keep two decimals. Halves round up, as they do in a spreadsheet. */
export function rounded(mark: number): number {
  return Math.round(tidy(mark * 100)) / 100;
}
