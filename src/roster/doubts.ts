import type { Layout } from './columns.js';
import { isRoundedId } from './entries.js';
import { cellsOf } from './grid.js';
import { quoted, rowsNamed, words } from './text.js';

/** A check of one column that was read without fault, and yet may not mean what it seems to. */
type Doubt = (label: string, cells: string[], rowsWhere: (test: (cell: string) => boolean) => string) => string | null;

const roundedIds: Doubt = (label, cells, rowsWhere) =>
  cells.some(isRoundedId)
    ? `a spreadsheet has rounded the ids in ${quoted(label)}, in ${rowsWhere(isRoundedId)}. Export the file again, and do not save it from a spreadsheet.`
    : null;

const moodlePoints: Doubt = (label) =>
  /^(course total real|kurs gesamt punkte|total du cours brut|total del curso real|课程总分 实数)$/.test(words(label))
    ? `${quoted(label)} is in points, so students with work not yet graded may seem weaker. To compare fairly, export with the display type Percentage.`
    : null;

const mixedScales: Doubt = (label, cells, rowsWhere) => {
  const outOf = (cell: string): string | undefined => /\d ?\/ ?(\d+)/.exec(cell)?.[1];
  const first = cells.map(outOf).find(Boolean);
  const hasPercentages = cells.some((cell) => cell.endsWith('%'));
  const differs = (cell: string): boolean =>
    (outOf(cell) ?? first) !== first || (hasPercentages && /^0?[.,]\d+$/.test(cell) && /[1-9]/.test(cell));
  return cells.some(differs)
    ? `${quoted(label)} seems to be on another scale in ${rowsWhere(differs)}. Nothing was converted. Put all grades on one scale.`
    : null;
};

/** Moodle lists all of a student's groups in one cell, and each combination would pass for a team. */
const severalTeams: Doubt = (label, cells) => {
  const names = [...new Set(cells)];
  const parts = names.flatMap((name) => name.split(', '));
  const example = names.find((name) => name.includes(', '));
  return example !== undefined && new Set(parts).size < parts.length
    ? `${quoted(label)} seems to list several groups for a student, as in ${quoted(example)}. Each such list counts as one team. Leave only the team in each cell.`
    : null;
};

const doubts = [
  ['id', roundedIds],
  ['grade', moodlePoints],
  ['grade', mixedScales],
  ['team', severalTeams],
] as const;

export function doubtsAbout({ grid, taken }: Layout): string[] {
  return doubts.flatMap(([role, doubt]) => {
    const column = taken[role]?.[0];
    if (column === undefined) return [];
    const rowsWhere = (test: (cell: string) => boolean): string =>
      rowsNamed(grid.rows.filter(({ cells }) => test(cells[column] ?? '')).map(({ number }) => number));
    const message = doubt(grid.labels[column] ?? '', cellsOf(grid, column), rowsWhere);
    return message === null ? [] : [`${grid.source}: ${message}`];
  });
}

export function doubtsAboutClassList({ grid }: Layout): string[] {
  const isMoodleParticipants = /^first name (last name|surname) .*email address.* groups$/.test(
    words(grid.headers.join(' ')),
  );
  return isMoodleParticipants
    ? [`${grid.source} looks like Moodle's list of participants, which does not mark staff. Check that it has none.`]
    : [];
}
