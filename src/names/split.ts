import { COMMON_NAMES, FILLER, LEAD_INS, SIGN_OFFS, SUBJECTS } from './filler.js';
import type { Match, Matcher } from './match.js';
import { type Phrase, phrasesOf, type Token } from './tokens.js';

const MAX_TEXT_LENGTH = 20_000;
const MAX_LOOK_UPS = 250;
const MAX_NAME_WORDS = 6;
const SCORE_PER_WORD = { exact: 3, likely: 2.4, ambiguous: 1.5, none: 0 };
const GIVEN_NAME_SCORE = 1.8;

/** A long paste must not hold up the server, so look-ups are remembered and, in the end, refused. */
function rationed(matcher: Matcher): Matcher {
  const seen = new Map<string, Match>();
  return {
    roleOf: (word) => matcher.roleOf(word),
    match(typed) {
      const known = seen.get(typed);
      if (known || seen.size >= MAX_LOOK_UPS) return known ?? { verdict: 'none', candidates: [] };
      const match = matcher.match(typed);
      seen.set(typed, match);
      return match;
    },
  };
}

function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => text).join(' ');
}

function isCapitalised({ text }: Token): boolean {
  return !/^[\p{Ll}\p{N}]/u.test(text);
}

/** Whether the words from `start` up to `end` stand where a name would: "with ___ please". */
function standsAsName(tokens: readonly Token[], start: number, end: number): boolean {
  const before = tokens[start - 1];
  const after = tokens[end];
  return (!before || LEAD_INS.has(before.word)) && (!after || SIGN_OFFS.has(after.word));
}

/** Decides between "I will work with Tom" and "I'd like Will". */
function isNameWord(tokens: readonly Token[], i: number, matcher: Matcher): boolean {
  const token = tokens[i];
  if (!token || !FILLER.has(token.word)) return true;
  const [before, after] = [tokens[i - 1], tokens[i + 1]];
  const followsName = before !== undefined && !FILLER.has(before.word);
  const precedesName = after !== undefined && !FILLER.has(after.word);
  if (token.word.length === 1) {
    if (token.text.endsWith('.') || (followsName && (!after || precedesName || SIGN_OFFS.has(after.word)))) return true;
    return precedesName && !before && matcher.roleOf(after.text) === 'family';
  }
  if (/['’]/.test(token.text)) return false;

  const isInClass = matcher.roleOf(token.text) !== null;
  if (isInClass || followsName || precedesName || COMMON_NAMES.has(token.word)) {
    for (const [start, end] of [
      [i - 1, i + 1],
      [i, i + 2],
      [i - 2, i + 1],
      [i - 1, i + 2],
      [i, i + 3],
    ] as const) {
      if (start < 0 || end > tokens.length) continue;
      const span = tokens.slice(start, end);
      if (span.length > 2 && span.some((other) => other !== token && FILLER.has(other.word))) continue;
      if (!isInClass && !COMMON_NAMES.has(token.word) && !span.every(isCapitalised)) continue;
      const { verdict } = matcher.match(textOf(span));
      if (verdict === 'exact' || (isInClass && verdict === 'likely' && span.length === 2)) return true;
    }
  }
  if (before && SUBJECTS.has(before.word)) return false;
  // Dropping the "Will" of an outsider called Will Smith would pick some other Smith.
  if (COMMON_NAMES.has(token.word) && precedesName && matcher.roleOf(after.text) !== 'given') return true;
  if (!isInClass) return false;
  if (SUBJECTS.has(token.word) && after && /^(?:is|would)$/.test(after.word)) return false;
  const isMarked = before !== undefined && /^\p{Lu}\p{Ll}/u.test(token.text);
  const isBesideName = COMMON_NAMES.has(token.word) && (followsName ? !after : precedesName);
  return isMarked || isBesideName || standsAsName(tokens, i, i + 1);
}

/** A family name alone scores nothing, or the outsider "Daniel Rossi" would become some Daniel and some Rossi. */
function scoreOf(tokens: readonly Token[], matcher: Matcher): number {
  const text = textOf(tokens);
  if (tokens.length > 1) {
    const isPlausible = tokens.some((token) => matcher.roleOf(token.text)) || matcher.roleOf(text) === 'whole';
    return isPlausible ? SCORE_PER_WORD[matcher.match(text).verdict] * tokens.length : 0;
  }
  const role = matcher.roleOf(text);
  return role === 'whole' ? SCORE_PER_WORD.exact : role === 'given' ? GIVEN_NAME_SCORE : 0;
}

/** Cuts words that have only spaces between them into the pieces that match best. */
function separate(tokens: readonly Token[], matcher: Matcher): Token[][] {
  if (tokens.length === 1 || matcher.roleOf(textOf(tokens)) === 'whole') return [[...tokens]];
  const best = [{ score: 0, pieces: [] as { start: number; end: number; isFound: boolean }[] }];
  for (let end = 1; end <= tokens.length; end++) {
    for (let start = Math.max(0, end - MAX_NAME_WORDS); start < end; start++) {
      const gain = scoreOf(tokens.slice(start, end), matcher);
      const { score = 0, pieces = [] } = best[start] ?? {};
      if (score + gain <= (best[end]?.score ?? -1)) continue;
      best[end] = { score: score + gain, pieces: [...pieces, { start, end, isFound: gain > 0 }] };
    }
  }
  // Unknown words next to a lone given name are the rest of that name.
  const names: Token[][] = [];
  let last = { isFound: true, isOpen: false };
  for (const { start, end, isFound } of best.at(-1)?.pieces ?? []) {
    const piece = tokens.slice(start, end);
    const isOpen = !isFound || (piece.length === 1 && matcher.roleOf(textOf(piece)) === 'given');
    const previous = names.at(-1);
    const joins = previous && last.isOpen && isOpen && (!isFound || (!last.isFound && previous.length === 1));
    if (joins && previous.length + piece.length <= MAX_NAME_WORDS) previous.push(...piece);
    else names.push(piece);
    last = { isFound, isOpen };
  }
  return names;
}

function namesIn({ tokens }: Phrase, matcher: Matcher): Token[][] {
  const names: Token[][] = [];
  for (let start = 0; start < tokens.length; start++) {
    let end = start;
    while (end < tokens.length && isNameWord(tokens, end, matcher)) end++;
    if (end === start) continue;
    const pieces = separate(tokens.slice(start, end), matcher);
    const isProse = end - start > 2 * MAX_NAME_WORDS;
    const isInPlace = !isProse && standsAsName(tokens, start, end);
    for (const piece of pieces) {
      const text = textOf(piece);
      // A small number among words is a count ("my 2 picks"), even where ids are small numbers.
      if (/^\d{1,2}$/.test(text) && tokens.some(({ word }) => /^\D+$/.test(word))) continue;
      const isKnown = isProse ? scoreOf(piece, matcher) > 0 : piece.some((token) => matcher.roleOf(token.text));
      // Outsiders and misspellings are kept when they look like names, so that the student hears about them.
      const looksLikeName = isInPlace || (!isProse && piece.every(isCapitalised) && (start > 0 || piece.length > 1));
      const isFound = (): boolean => !isProse && piece.length > 1 && matcher.match(text).verdict !== 'none';
      if (isKnown || (looksLikeName && text.length > 1) || isFound()) names.push(piece);
    }
    start = end;
  }
  return names;
}

function isFamilyThenGiven(family: readonly Token[], given: readonly Token[], matcher: Matcher): boolean {
  const whole = matcher.match(`${textOf(family)}, ${textOf(given)}`).verdict;
  if (whole === 'exact') return ![family, given].some((side) => matcher.roleOf(textOf(side)) === 'whole');
  const role = matcher.roleOf(textOf(family));
  const givenRole = matcher.roleOf(given[0]?.text ?? '');
  if (role === 'given' || role === 'whole' || givenRole === 'whole' || (family.length > 1 && !role)) return false;
  if (given.length > 1) return whole !== 'none' && matcher.match(textOf(given)).verdict !== 'exact';
  return whole !== 'none' || (role === 'family' && givenRole !== 'family');
}

/** The names in a message or a form's cell, as typed and in order, without the words around them. */
export function splitNames(text: string, classMatcher: Matcher): string[] {
  const trimmed = text.slice(0, MAX_TEXT_LENGTH).trim();
  // Most cells hold just one name, which needs none of the guesswork below.
  const isOneName = !/[,;&\n]|@.*@|\band\b/i.test(trimmed) && /[\s@\d]/.test(trimmed) && !/\s.*@|@.*\s/.test(trimmed);
  if (isOneName && classMatcher.match(trimmed).verdict === 'exact') return [trimmed.replace(/^@|[\s.!?]+$/g, '')];

  const matcher = rationed(classMatcher);
  const names: string[] = [];
  let beforeComma: Token[] | undefined;
  for (const phrase of phrasesOf(trimmed, matcher)) {
    const found = namesIn(phrase, matcher);
    const [first] = found;
    const opensPhrase = first !== undefined && first[0] === phrase.tokens[0];
    if (beforeComma && phrase.followsComma && opensPhrase && isFamilyThenGiven(beforeComma, first, matcher)) {
      names.push(`${names.pop()}, ${textOf(first)}`);
      found.shift();
    }
    names.push(...found.map(textOf));
    beforeComma = found.at(-1)?.at(-1) === phrase.tokens.at(-1) ? found.at(-1) : undefined;
  }
  return names;
}
