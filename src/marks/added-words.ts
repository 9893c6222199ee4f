const WORD = /\p{Script=Han}|(?:(?!\p{Script=Han})[\p{L}\p{N}])(?:(?!\p{Script=Han})[\p{L}\p{M}\p{N}'’-])*/gu;
const LATEX_COMMENT = /(?<!\\)%.*/;
const LATEX_PLUMBING =
  /\\(?:begin|end|label|\w*ref|\w*cite\w*|usepackage|documentclass|input|include\w*|bibliography\w*)\*?(?:\[[^[\]]*\])*\{[^{}]*\}/g;

/** The words of one line. Markup is not writing, and each Chinese character is a word. */
export function wordsInLine(line: string, isLatex: boolean): string[] {
  const text = isLatex
    ? line
        .replace(LATEX_COMMENT, '')
        .replace(LATEX_PLUMBING, ' ')
        .replace(/\\[a-z]+/gi, ' ')
    : line;
  return text.toLowerCase().match(WORD) ?? [];
}

/**
 * Given how many times more each word occurs after a change than before it, the words that are new.
 * Text that was only moved, re-wrapped or renamed cancels out, and earns nothing.
 */
export function addedWords(gains: ReadonlyMap<string, number>): number {
  let total = 0;
  for (const gain of gains.values()) total += Math.max(0, gain);
  return total;
}
