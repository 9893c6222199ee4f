/** Draws a number in [0, 1). */
export type Random = () => number;

/** A xorshift generator. The seed is hashed first, so that neighbouring seeds give unrelated runs. */
export function seededRandom(seed: number): Random {
  let mixed = Math.imul((seed | 0) ^ Math.floor(seed / 2 ** 32) ^ 0x5bd1e995, 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  // A typed array keeps the state unboxed, which the search's inner loop needs.
  const state = Int32Array.of(mixed ^ (mixed >>> 13) || 1);
  return () => {
    let x = state[0] as number;
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    state[0] = x;
    return (Math.imul(x, 0x2c1b3c6d) >>> 2) / 2 ** 30;
  };
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [result[i], result[j]] = [result[j] as T, result[i] as T];
  }
  return result;
}
