import { distance } from 'fastest-levenshtein';

// Dropping, doubling or swapping a letter can go only one way at each place, so it explains a word better than
// a stray letter, which could have been any of 26.
const SLIP = 0.8;
const STRAY = 1.1;
export const ONE_TYPO = STRAY;
export const TWO_TYPOS = 2 * STRAY + 0.05;

/** The cost of the cheapest typing mistakes that turn `meant` into `typed`. */
export function typoCost(typed: string, meant: string): number {
  const width = meant.length + 1;
  const costs: number[] = [];
  const at = (i: number, j: number): number => costs[i * width + j] ?? 0;
  for (let j = 0; j < width; j++) costs.push(j * SLIP);
  for (let i = 0; i < typed.length; i++) {
    const extra = typed[i] === typed[i - 1] ? SLIP : STRAY;
    costs.push(at(i, 0) + extra);
    for (let j = 0; j < meant.length; j++) {
      let cost = Math.min(at(i, j) + (typed[i] === meant[j] ? 0 : STRAY), at(i, j + 1) + extra, at(i + 1, j) + SLIP);
      if (typed[i] === meant[j - 1] && typed[i - 1] === meant[j]) cost = Math.min(cost, at(i - 1, j - 1) + SLIP);
      // A swap may also straddle a letter that was dropped or added.
      if (typed[i] === meant[j - 2] && typed[i - 1] === meant[j]) cost = Math.min(cost, at(i - 1, j - 2) + 2 * SLIP);
      if (typed[i] === meant[j - 1] && typed[i - 2] === meant[j]) cost = Math.min(cost, at(i - 2, j - 1) + 2 * SLIP);
      costs.push(cost);
    }
  }
  return at(typed.length, meant.length);
}

function letterSet(word: string): number {
  let letters = 0;
  for (let i = 0; i < word.length; i++) letters |= 1 << (word.charCodeAt(i) & 31);
  return letters;
}

function hasOverTwoBits(bits: number): boolean {
  const lessOne = bits & (bits - 1);
  return (lessOne & (lessOne - 1)) !== 0;
}

/** Returns a search for the words that cost at most `limit`, which is at most `TWO_TYPOS`. */
export function createTypoSearch(words: Iterable<string>): (typed: string, limit: number) => Map<string, number> {
  const byLength: { words: string[]; letters: number[] }[] = [];
  for (const word of words) {
    const shelf = byLength[word.length] ?? { words: [], letters: [] };
    byLength[word.length] = shelf;
    shelf.words.push(word);
    shelf.letters.push(letterSet(word));
  }

  return (typed, limit) => {
    const found = new Map<string, number>();
    const typedLetters = letterSet(typed);
    const typos = Math.floor(limit / SLIP);
    for (const shelf of byLength.slice(Math.max(0, typed.length - typos), typed.length + typos + 1)) {
      if (!shelf) continue;
      for (let i = 0; i < shelf.letters.length; i++) {
        // Two cheap tests spare nearly every word the full comparison. A typo adds at most one letter and loses at
        // most one, and is at most two Levenshtein edits, which a swap is.
        const letters = shelf.letters[i] ?? 0;
        if (hasOverTwoBits(letters & ~typedLetters) || hasOverTwoBits(typedLetters & ~letters)) continue;
        const word = shelf.words[i] ?? '';
        const swaps = letters === typedLetters ? typos : typos - 1;
        if (distance(typed, word) > typos + swaps) continue;
        const cost = typoCost(typed, word);
        if (cost <= limit) found.set(word, cost);
      }
    }
    return found;
  };
}
