import jStat from 'jstat';
import { mean, range, sum, variance } from '../formation/numbers.js';

export interface Proportion {
  count: number;
  of: number;
}

export interface ChiSquare {
  chiSquare: number;
  df: 1;
  p: number;
  /** Fisher's exact p, given where an expected count under 5 makes the chi-square rough. */
  exactP: number | null;
}

export interface TTest {
  t: number;
  df: number;
  p: number;
}

function fisher(a: Proportion, b: Proportion): number {
  const hits = a.count + b.count;
  const chance = (count: number): number =>
    Math.exp(
      jStat.combinationln(a.of, count) +
        jStat.combinationln(b.of, hits - count) -
        jStat.combinationln(a.of + b.of, hits),
    );
  const possible = range(Math.min(a.of, hits) + 1).filter((count) => hits - count <= b.of);
  return Math.min(1, sum(possible.map(chance).filter((p) => p <= chance(a.count) * (1 + 1e-7))));
}

/** Pearson's test of two proportions, without continuity correction. Null when there is nothing to tell apart. */
export function chiSquareTest(a: Proportion, b: Proportion): ChiSquare | null {
  const total = a.of + b.of;
  const hits = a.count + b.count;
  const margins = a.of * b.of * hits * (total - hits);
  if (margins === 0) return null;
  const chiSquare = (total * (a.count * b.of - b.count * a.of) ** 2) / margins;
  const leastExpected = (Math.min(a.of, b.of) * Math.min(hits, total - hits)) / total;
  const p = Math.max(0, 1 - jStat.chisquare.cdf(chiSquare, 1));
  return { chiSquare, df: 1, p, exactP: leastExpected < 5 ? fisher(a, b) : null };
}

/** Welch's two-sided test, since balanced and unbalanced teams differ in variance above all. */
export function welchTest(a: readonly number[], b: readonly number[]): TTest | null {
  if (a.length < 2 || b.length < 2) return null;
  const [errorA, errorB] = [variance(a) / (a.length - 1), variance(b) / (b.length - 1)];
  if (errorA + errorB < 1e-24) return null;
  const t = (mean(a) - mean(b)) / Math.sqrt(errorA + errorB);
  const df = (errorA + errorB) ** 2 / (errorA ** 2 / (a.length - 1) + errorB ** 2 / (b.length - 1));
  return { t, df, p: Math.min(1, 2 * jStat.studentt.cdf(-Math.abs(t), df)) };
}
