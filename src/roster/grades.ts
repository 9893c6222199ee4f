import { decimalMarkOf, parseNumber } from './numbers.js';
import { isMissing, words } from './text.js';

const letterPoints: Record<string, number> = { A: 4, B: 3, C: 2, D: 1, E: 0, F: 0 };

/** The ways of saying that there is no grade, as `words` spells them. */
const ungraded =
  /^(ex|exc|excused|exempt|abs|absente?|missing|pending|tb[acd]|w|wd|withdrawn|i|inc|incomplete|ip|ng|nr|ns|np|dns|no grade|not graded|ungraded|unknown|not available|not applicable|prefer not to (say|answer)|entschuldigt|fehlt|n e|nicht erschienen|abi|abj|disp|dispensee?|ausente|no presentad[ao]|缺考|缓考|免修|免考|未评分)$/;

function parseLetter(cell: string): number | null {
  const [, letter = '', sign] = /^([A-F]) ?([-+−–]?)$/.exec(cell.toUpperCase()) ?? [];
  const points = letterPoints[letter];
  if (points === undefined) return null;
  if (!sign || points === 0) return points;
  return (points * 10 + (sign === '+' ? 3 : -3)) / 10;
}

/** "15/20" is 15, and so is Moodle's "15.00 (75.00 %)". In its "B (85.00 %)" the number is inside the brackets. */
function numberIn(cell: string): string {
  const [, outside = cell, inside = ''] = /^([^()]+)\(([^()]+)\)$/.exec(cell) ?? [];
  const part = parseLetter(outside.trim()) === null ? outside : inside;
  return part.replace(/ ?\/ ?[\d.,]+ ?$/, '').trim();
}

export interface GradeColumn {
  /** One for each cell. */
  grades: (number | null)[];
  /** Positions of the cells that are neither a grade nor a known word for "none". */
  unreadable: number[];
  letters: boolean;
}

/** A column is all numbers or all letters: a B+ has no place on a scale that is not known. */
export function readGrades(cells: readonly string[]): GradeColumn {
  const distinct = [...new Set(cells)];
  const mark = decimalMarkOf(distinct.map(numberIn));
  const readBy = (parse: (cell: string) => number | null): (number | null)[] => {
    const read = new Map(distinct.map((cell) => [cell, parse(cell)]));
    return cells.map((cell) => read.get(cell) ?? null);
  };
  const asNumbers = readBy((cell) => parseNumber(numberIn(cell), mark));
  const asLetters = readBy(parseLetter);
  const count = (grades: (number | null)[]): number => grades.filter((grade) => grade !== null).length;
  const letters = count(asLetters) > count(asNumbers);
  const grades = letters ? asLetters : asNumbers;
  const isUngraded = (cell = ''): boolean => isMissing(cell) || ungraded.test(words(cell));
  const unreadable = [...cells.keys()].filter((i) => grades[i] === null && !isUngraded(cells[i]));
  return { grades, unreadable, letters };
}
