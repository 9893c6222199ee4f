import { AUXILIARIES, COMMON_NAMES, FILLER, LEAD_INS, SIGN_OFFS, SUBJECTS } from './filler.js';
import type { Matcher } from './match.js';
import { type Token, textOf } from './tokens.js';

/** Whether the words from `start` up to `end` stand where a name would: "with ___ please". */
export function standsAsName(tokens: readonly Token[], start: number, end: number): boolean {
  const before = tokens[start - 1];
  const after = tokens[end];
  return (!before || LEAD_INS.has(before.word)) && (!after || SIGN_OFFS.has(after.word));
}

function isInWholeName(tokens: readonly Token[], i: number, matcher: Matcher): boolean {
  for (let start = Math.max(0, i - 3); start <= i; start++) {
    for (let end = Math.max(start + 2, i + 1); end <= Math.min(start + 4, tokens.length); end++) {
      if (matcher.roleOf(textOf(tokens.slice(start, end))) === 'whole') return true;
    }
  }
  return false;
}

/** Decides between "I will work with Tom" and "I'd like Will". */
export function isNameWord(tokens: readonly Token[], i: number, matcher: Matcher): boolean {
  const token = tokens[i];
  if (!token || !FILLER.has(token.word)) return true;
  const [before, after] = [tokens[i - 1], tokens[i + 1]];
  if (/['’]/.test(token.text) || (before && AUXILIARIES.has(before.word) && LEAD_INS.has(token.word))) return false;
  if (isInWholeName(tokens, i, matcher)) return true;

  const followsName = before !== undefined && !FILLER.has(before.word);
  const precedesName = after !== undefined && !FILLER.has(after.word);
  if (token.word.length === 1) {
    if (token.text.endsWith('.') || (followsName && (!after || precedesName || SIGN_OFFS.has(after.word)))) return true;
    return precedesName && !before && matcher.roleOf(after.text) === 'family';
  }
  if (before && SUBJECTS.has(before.word)) return false;
  const isCommonName = COMMON_NAMES.has(token.word);
  // Dropping the "Will" of an outsider called Will Smith would pick some other Smith.
  if (isCommonName && precedesName && !/given|whole/.test(matcher.roleOf(after.text) ?? '')) {
    if (matcher.roleOf(textOf(tokens.slice(i + 1, i + 3))) !== 'whole') return true;
  }
  const isMarked = before !== undefined && /^\p{Lu}\p{Ll}/u.test(token.text);
  if (matcher.roleOf(token.text) === null) return isCommonName && isMarked;
  if (SUBJECTS.has(token.word) && after && /^(?:is|would)$/.test(after.word)) return false;
  if (isMarked || standsAsName(tokens, i, i + 1)) return true;
  if (isCommonName && (followsName ? !after || SIGN_OFFS.has(after.word) : precedesName)) return true;
  const pairs = [followsName ? [before, token] : [], precedesName ? [token, after] : []];
  return pairs.some((pair) => pair.length > 0 && matcher.match(textOf(pair)).verdict === 'likely');
}
