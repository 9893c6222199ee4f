export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The population variance, as in the paper's equation 9. Exactly 0 for equal values, and for none. */
export function variance(values: readonly number[]): number {
  if (values.every((value) => value === values[0])) return 0;
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 2));
}

/** `total` in `parts` whole shares within one of each other, the larger first. */
export function evenShares(total: number, parts: number): number[] {
  return range(parts).map((i) => Math.floor(total / parts) + (i < total % parts ? 1 : 0));
}
