import type { Contribution, Edit } from './types.js';
import { tidy } from './weights.js';

const LAST_MINUTE_MS = 48 * 60 * 60 * 1000;
const LAST_MINUTE_WEIGHT = 0.5;
/** Below this part of an even share, a student is flagged. */
const FLAG_BELOW = 0.5;

export const noContribution: Contribution = { contribution: null, words: null, lateWords: null, isFlagged: false };

function wordsIn(edits: readonly Edit[]): number {
  return edits.reduce((sum, { words }) => sum + words, 0);
}

/** Equation 14 for one team, given each member's edits. Every edit is weighed by its own time. */
export function contributionsOf(editsByMember: readonly (readonly Edit[])[], deadline: number): Contribution[] {
  const members = editsByMember.map((edits) => {
    const words = wordsIn(edits);
    const lateWords = wordsIn(edits.filter(({ time }) => time > deadline - LAST_MINUTE_MS));
    return { words, lateWords, credit: words - lateWords * (1 - LAST_MINUTE_WEIGHT) };
  });
  const teamWords = wordsIn(editsByMember.flat());
  if (teamWords === 0) return members.map(() => noContribution);

  // The even share is of the team's credit, not of its words: a team that all wrote late has no free-rider.
  const evenCredit = members.reduce((sum, { credit }) => sum + credit, 0) / members.length;
  return members.map(({ words, lateWords, credit }) => ({
    contribution: tidy(credit / teamWords),
    words: tidy(words),
    lateWords: tidy(lateWords),
    isFlagged: credit < FLAG_BELOW * evenCredit,
  }));
}
