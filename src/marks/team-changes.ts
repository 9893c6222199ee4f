import { groupBy } from '../collections.js';

/** One student's team in a file, and their team now. */
export interface Placing {
  inFile: string;
  now: string;
}

const isSameName = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();

/**
 * For each team of a file, the present team that it has become, if any. Teams get renamed and renumbered, so this goes
 * by who is in them: each must hold more of the other's members than any rival does. The name only settles a tie.
 */
export function successorsOf(placings: readonly Placing[], presentNames: readonly string[]): Map<string, string> {
  const overlaps = [...groupBy(placings, ({ inFile, now }) => JSON.stringify([inFile, now])).values()].flatMap(
    ([first, ...others]) => {
      if (!first) return [];
      return [{ ...first, score: 1 + others.length + (isSameName(first.inFile, first.now) ? 0.5 : 0) }];
    },
  );
  const [byFile, byNow] = [groupBy(overlaps, ({ inFile }) => inFile), groupBy(overlaps, ({ now }) => now)];
  const best = overlaps.filter((overlap) => {
    // One student alone does not show that a team was renamed, while another still bears its name.
    if (overlap.score === 1 && presentNames.some((name) => isSameName(name, overlap.inFile))) return false;
    const rivals = [...(byFile.get(overlap.inFile) ?? []), ...(byNow.get(overlap.now) ?? [])];
    return rivals.every((rival) => rival === overlap || rival.score < overlap.score);
  });
  return new Map(best.map(({ inFile, now }) => [inFile, now]));
}
