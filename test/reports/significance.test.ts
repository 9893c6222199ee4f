import { expect, test } from 'vitest';
import { chiSquareTest, welchTest } from '../../src/reports/significance.js';

// The expected values are SciPy's: chi2_contingency(correction=False), fisher_exact and ttest_ind(equal_var=False).
const near = (value) => expect.closeTo(value, 5);

test('II-G: chi-square for two proportions', () => {
  const result = chiSquareTest({ count: 12, of: 20 }, { count: 2, of: 20 });
  expect(result).toEqual({ chiSquare: near(10.989011), df: 1, p: near(0.000917), exactP: null });
});

test("small counts also get Fisher's exact test", () => {
  const result = chiSquareTest({ count: 4, of: 6 }, { count: 0, of: 7 });
  expect(result).toEqual({ chiSquare: near(6.740741), df: 1, p: near(0.009424), exactP: near(0.020979) });
});

test('II-G: t-test for two samples', () => {
  const result = welchTest([0.9, 0.2, 0.5, 1.4, 0.7], [0.1, 0.05, 0.2, 0.12]);
  expect(result).toEqual({ t: near(3.053051), df: near(4.190796), p: near(0.035665) });
});

test('data without variation are not tested', () => {
  expect(chiSquareTest({ count: 0, of: 5 }, { count: 0, of: 5 })).toBeNull();
  expect(welchTest([1, 1], [1, 1])).toBeNull();
  expect(welchTest([1], [1, 2])).toBeNull();
});
