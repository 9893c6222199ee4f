import { align, type Fit, type ListedName, MAX_WORDS, partsOf, type Run } from './alignment.js';
import { otherFormsOf } from './nicknames.js';
import { pinyinSpellings } from './pinyin.js';
import { createReader } from './readings.js';
import { HANZI, type Spelling } from './spelling.js';

export interface Listing {
  id: string;
  spellings: Spelling[];
}

export interface Found extends Fit {
  id: string;
}

export interface Search {
  /** Everyone whom the typed name may mean, best first. */
  find(typed: readonly Spelling[]): Found[];
  roleOf(word: string): 'given' | 'family' | null;
}

interface Entry extends ListedName {
  id: string;
  /** The characters, when this is the pinyin of a name listed in hanzi. */
  hanzi: string | undefined;
}

const RARER_READING = 0.2;

function hanziOf({ words }: Spelling): string | undefined {
  return HANZI.test(words[0] ?? '') ? words.join('') : undefined;
}

function isInitial(typed: string | undefined, { words }: Spelling): boolean {
  return typed?.length === 1 && words.some((word) => word[0] === typed);
}

/** The forgiving search. It takes longer to build than the exact indexes, so it waits until a name needs it. */
export function createSearch(listings: readonly Listing[]): Search {
  const holders = new Map<string, Entry[]>();
  const givenNames = new Set<string>();
  const familyNames = new Set<string>();
  const singleWords = new Set<string>();
  for (const { id, spellings } of listings) {
    const hanzi = spellings.map(hanziOf).find((characters) => characters !== undefined);
    for (const spelling of [...spellings.filter((s) => !hanziOf(s)), ...(hanzi ? pinyinSpellings(hanzi) : [])]) {
      const { words, givenEnd, familyStart } = spelling;
      const entry = { words, givenEnd, familyStart, id, hanzi, parts: partsOf(spelling) };
      for (const { key } of entry.parts) {
        const others = holders.get(key);
        if (others) others.push(entry);
        else holders.set(key, [entry]);
      }
      givenNames.add(words.slice(0, givenEnd).join(''));
      if (givenEnd < familyStart) givenNames.add(words.slice(0, givenEnd + 1).join(''));
      familyNames.add(words.slice(familyStart).join(''));
      for (const word of words.slice(familyStart)) familyNames.add(word);
      for (const word of words) singleWords.add(word);
    }
  }
  const read = createReader(holders, singleWords);

  function* fits(words: readonly string[]): Generator<[Entry, Fit]> {
    if (words.length > MAX_WORDS) return;
    const runs: Run[] = [];
    // Counting the typed words that an entry explains spares most holders of a common name the full alignment.
    const explained = new Map<Entry, number>();
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1; end <= words.length; end++) {
        const readings = read(words.slice(start, end).join(''), words.length === 1);
        if (readings.size > 0) runs.push({ start, end, readings });
        const mask = (1 << end) - (1 << start);
        for (const key of readings.keys()) {
          for (const entry of holders.get(key) ?? []) explained.set(entry, (explained.get(entry) ?? 0) | mask);
        }
      }
    }
    // "Jun Chen" is more often a Chen from outside the class than the Junchen who is in it.
    const hasFamilyName = words.length === 2 && words.some((word) => familyNames.has(word));
    const spare = words.length > 2 ? 1 : 0;
    for (const [entry, mask] of explained) {
      let unexplained = 0;
      for (let i = 0; i < words.length; i++) if ((mask & (1 << i)) === 0 && !isInitial(words[i], entry)) unexplained++;
      const fit = unexplained <= spare ? align(words, runs, entry) : undefined;
      const isGivenNameOnly = hasFamilyName && entry.words[0] === words.join('');
      if (fit) yield [entry, isGivenNameOnly ? { ...fit, isDoubtful: true } : fit];
    }
  }

  /** Characters are chosen from a list, not mistyped letter by letter, so only their exact sound counts. */
  function* fitsBySound(hanzi: string): Generator<[Entry, Fit]> {
    for (const [i, { words }] of pinyinSpellings(hanzi).entries()) {
      const key = [...words].reverse().join('');
      for (const entry of holders.get(key) ?? []) {
        const isHomophone = entry.hanzi !== undefined && !entry.hanzi.includes(hanzi);
        const isFamilyLast = entry.words.at(-1) === words.at(-1);
        const cost = (i > 0 ? RARER_READING : 0) + (isHomophone ? 1 : 0) + (isFamilyLast ? 0 : 0.1);
        const isPart = entry.words.join('').length > key.length;
        yield [entry, { cost: cost + (isPart ? 0.7 : 0), isDoubtful: isHomophone }];
      }
    }
  }

  return {
    find(typed) {
      const best = new Map<string, Found>();
      for (const spelling of typed) {
        const hanzi = hanziOf(spelling);
        for (const [{ id }, fit] of hanzi ? fitsBySound(hanzi) : fits(spelling.words)) {
          if (fit.cost < (best.get(id)?.cost ?? Number.POSITIVE_INFINITY)) best.set(id, { id, ...fit });
        }
      }
      return [...best.values()].sort((a, b) => a.cost - b.cost);
    },
    roleOf(word) {
      if (familyNames.has(word)) return 'family';
      return [word, ...otherFormsOf(word)].some((form) => givenNames.has(form)) ? 'given' : null;
    },
  };
}
