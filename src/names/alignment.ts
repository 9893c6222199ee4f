import { isPinyin } from './pinyin.js';
import type { Reading } from './readings.js';
import { type Spelling, shortKeys, wholeKeys } from './spelling.js';

/** Some of a name's words, joined. Bit `i` of `mask` stands for word `i`. */
export interface Part {
  key: string;
  mask: number;
  isTurned: boolean;
}

export interface ListedName extends Spelling {
  parts: Part[];
}

/** The typed words from `start` up to `end`, joined, with the parts of names that they may stand for. */
export interface Run {
  start: number;
  end: number;
  readings: ReadonlyMap<string, Reading>;
}

export interface Fit {
  cost: number;
  isDoubtful: boolean;
}

export const MAX_WORDS = 8;
const COST = {
  initial: 0.3,
  innerInitial: 0.4,
  turned: 0.15,
  wordLeftOut: 0.05,
  halfOfDoubleName: 0.15,
  noGivenName: 0.35,
  noFamilyName: 0.2,
  extraWord: 1.5,
};
const MAX_COST = 3;

function maskOf(start: number, end: number): number {
  return (1 << end) - (1 << start);
}

/** Joining words makes spacing irrelevant: "Jia Wei", "Jia-Wei" and "Jiawei" share a part. */
export function partsOf(spelling: Spelling): Part[] {
  const { words, givenEnd, familyStart } = spelling;
  const count = Math.min(words.length, MAX_WORDS);
  const parts: Part[] = [];
  for (let start = 0; start < count; start++) {
    let key = '';
    for (let end = start + 1; end <= count; end++) {
      key += words[end - 1];
      parts.push({ key, mask: maskOf(start, end), isTurned: false });
    }
  }
  const all = maskOf(0, count);
  for (const key of wholeKeys(spelling).slice(1)) parts.push({ key, mask: all, isTurned: true });
  const outer = all & ~maskOf(givenEnd, familyStart);
  for (const [i, key] of shortKeys(spelling).entries()) parts.push({ key, mask: outer, isTurned: i > 0 });
  return parts;
}

interface Progress extends Fit {
  /** The next typed word. */
  at: number;
  used: number;
  isTurned: boolean;
  hasExtraWord: boolean;
}

/** The cheapest way to explain every typed word by a different part of this name, if there is one. */
export function align(typed: readonly string[], runs: readonly Run[], name: ListedName): Fit | undefined {
  const given = maskOf(0, name.givenEnd);
  const family = maskOf(name.familyStart, name.words.length);
  let best: Fit | undefined;

  function finish({ cost, isDoubtful, used, isTurned, hasExtraWord }: Progress): void {
    const hasGiven = (used & given) !== 0;
    const hasFamily = (used & family) !== 0;
    if (hasExtraWord && !(hasGiven && hasFamily)) return;
    const isHalved = (used & given) !== given || (used & family) !== family;
    const total =
      cost +
      (isTurned ? COST.turned : 0) +
      (hasGiven ? 0 : COST.noGivenName) +
      (hasFamily ? 0 : COST.noFamilyName) +
      (hasGiven && hasFamily && isHalved ? COST.halfOfDoubleName : 0) +
      (used === maskOf(0, name.words.length) ? 0 : COST.wordLeftOut);
    // Few people go by their middle name, so "Olivia Martin" may well not be Charlotte Olivia Martin.
    const goesByMiddle = !hasGiven && hasFamily && (used & ~family) !== 0;
    if (total <= MAX_COST && (!best || total < best.cost))
      best = { cost: total, isDoubtful: isDoubtful || goesByMiddle };
  }

  function take(from: Progress, end: number, part: Omit<Part, 'key'>, fit: Fit): void {
    if ((from.used & part.mask) !== 0) return;
    advance({
      at: end,
      used: from.used | part.mask,
      cost: from.cost + fit.cost,
      isDoubtful: from.isDoubtful || fit.isDoubtful,
      isTurned: from.isTurned || part.isTurned || part.mask < from.used,
      hasExtraWord: from.hasExtraWord,
    });
  }

  function advance(from: Progress): void {
    if (from.cost > (best?.cost ?? MAX_COST)) return;
    const word = typed[from.at];
    if (word === undefined) {
      finish(from);
      return;
    }
    for (const { start, end, readings } of runs) {
      if (start !== from.at) continue;
      for (const part of name.parts) {
        const reading = readings.get(part.key);
        if (!reading || (reading.isGivenOnly && (part.mask & family) !== 0)) continue;
        // Joined words share so many letters with the next name along that only a slip is trusted.
        const isBlurred = end - start > 1 && reading.cost > 0;
        take(from, end, part, isBlurred ? { cost: reading.cost + 0.5, isDoubtful: true } : reading);
      }
    }
    for (const [i, listed] of name.words.entries()) {
      const isInitial = word.length === 1 ? listed[0] === word : listed === word[0] && i > 0;
      if (!isInitial || /\d/.test(word)) continue;
      const isOuter = word.length === 1 && (i === 0 || i === name.familyStart);
      const cost = COST.initial + (isOuter ? 0 : COST.innerInitial) + listed.length / 1000;
      const isDoubtful = word.length > 1 && i >= name.familyStart;
      take(from, from.at + 1, { mask: 1 << i, isTurned: false }, { cost, isDoubtful });
    }
    if (typed.length > 2 && !from.hasExtraWord) {
      // A middle name that the roster lacks is common. Any other extra word may belong to another person.
      const isMiddle = from.at > 0 && from.at < typed.length - 1 && !isPinyin(word);
      const isDoubtful = from.isDoubtful || !isMiddle;
      advance({ ...from, at: from.at + 1, cost: from.cost + COST.extraWord, isDoubtful, hasExtraWord: true });
    }
  }

  advance({ at: 0, used: 0, cost: 0, isDoubtful: false, isTurned: false, hasExtraWord: false });
  return best;
}
