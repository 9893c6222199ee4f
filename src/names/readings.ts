import { otherFormsOf } from './nicknames.js';
import { isPinyin } from './pinyin.js';
import { createTypoSearch, ONE_TYPO, TWO_TYPOS } from './typos.js';

/** What it takes to read a typed word as a word of the roster. */
export interface Reading {
  cost: number;
  /** The typed word could as well be the name of someone outside the class. */
  isDoubtful: boolean;
  isGivenOnly?: boolean;
}

const NICKNAME = 0.4;
const SHORTENING = 0.9;
const REAL_NAME = 0.3;

/** Returns a look-up of the roster's words that a typed word may stand for. */
export function createReader(
  vocabulary: ReadonlyMap<string, unknown>,
  singleWords: ReadonlySet<string>,
): (typed: string, isAlone: boolean) => Map<string, Reading> {
  const searchTypos = createTypoSearch(vocabulary.keys());
  const byStart = new Map<string, string[]>();
  for (const word of singleWords) {
    const shelf = byStart.get(word.slice(0, 3)) ?? [];
    byStart.set(word.slice(0, 3), shelf);
    shelf.push(word);
  }

  return (typed, isAlone) => {
    const readings = new Map<string, Reading>();
    const offer = (word: string, reading: Reading): void => {
      if (reading.cost < (readings.get(word)?.cost ?? Number.POSITIVE_INFINITY)) readings.set(word, reading);
    };
    if (vocabulary.has(typed)) offer(typed, { cost: 0, isDoubtful: false });
    // "Student 12" is no misspelling of "Student 13".
    if (/[^a-z]/.test(typed) || (isAlone && typed.length < 2)) return readings;

    for (const form of otherFormsOf(typed)) {
      if (vocabulary.has(form)) offer(form, { cost: NICKNAME, isDoubtful: false, isGivenOnly: true });
    }

    // Daniela is more often another person than a slip for Daniel, and so is Zhu for Hu.
    const isName = vocabulary.has(typed) || otherFormsOf(typed).size > 0;
    const soundsChinese = isPinyin(typed);
    const offerGuess = (word: string, cost: number, isFar: boolean): void => {
      const isOtherName = isName || (soundsChinese && isPinyin(word));
      offer(word, { cost: cost + (isName ? REAL_NAME : 0), isDoubtful: isOtherName || isFar });
    };
    for (const word of byStart.get(typed.slice(0, 3)) ?? []) {
      if (word.startsWith(typed)) offerGuess(word, SHORTENING + (word.length - typed.length) / 10, false);
    }
    if (isAlone && typed.length < 3) return readings;
    const limit = typed.length < (isAlone ? 6 : 2) ? ONE_TYPO : TWO_TYPOS;
    for (const [word, cost] of searchTypos(typed, limit)) {
      const length = Math.max(word.length, typed.length);
      const lettersNeeded = (cost > ONE_TYPO ? 6 : 3) + (isAlone ? 2 : 0);
      if (length > (cost > ONE_TYPO ? 3 : 1)) offerGuess(word, cost, length < lettersNeeded);
    }
    return readings;
  };
}
