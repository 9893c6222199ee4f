import { groupBy } from '../../collections.js';
import { FormteamsError } from '../../errors.js';
import { decimalMarkOf, parseNumber } from '../../roster/numbers.js';
import type { Table } from '../../roster/table.js';
import { counted, isMissing, quoted, rowsNamed } from '../../roster/text.js';
import { type Row, recordsOf, refuseIfAny, sheetWith } from '../records.js';
import type { RatedTeam, Rating } from './types.js';

export interface RatingsReading {
  teams: RatedTeam[];
  warnings: string[];
}

const largestTeam = 100;

const headers = {
  team: ['team', 'team name', 'team id', 'group', 'group name'],
  rater: ['rater', 'rater id', 'assessor', 'reviewer', 'evaluator', 'from'],
  ratee: ['ratee', 'ratee id', 'assessee', 'reviewee', 'evaluatee', 'recipient', 'to'],
  score: ['score', 'rating', 'points'],
  criterion: ['criterion', 'criteria', 'question'],
};
type Column = keyof typeof headers;

/** A row with no score only says who is in the team. */
interface Entry extends Omit<Rating, 'score'> {
  row: Row<Column>;
  score: number | null;
}

function entriesOf(rows: readonly Row<Column>[], problems: string[]): Entry[] {
  const mark = decimalMarkOf(rows.map(({ cell }) => cell('score')));
  return rows.map((row) => {
    const [text, rater, ratee] = [row.cell('score'), row.cell('rater'), row.cell('ratee')];
    const score = isMissing(text) ? null : (parseNumber(text, mark) ?? -1);
    const blank = (['team', 'rater', 'ratee'] as const).find(
      (column) => row.cell(column) === '' && (column === 'team' || score !== null || rater + ratee === ''),
    );
    if (blank) problems.push(`${row.place}: the ${blank} is blank. Fill it in, or remove the row.`);
    else if (score !== null && score < 0)
      problems.push(`${row.place}: the score is ${quoted(text)}. Give a number, 0 or more, or leave it blank.`);
    return { row, rater, ratee, score, criterion: row.cell('criterion') };
  });
}

/** Within one team, "Ada" and "ada" are one person, who goes by the first spelling. */
function withOneSpelling(entries: readonly Entry[]): Entry[] {
  const spellings = new Map<string, string>();
  function spelt(id: string): string {
    if (!spellings.has(id.toLowerCase())) spellings.set(id.toLowerCase(), id);
    return spellings.get(id.toLowerCase()) ?? id;
  }
  return entries.map((entry) => ({ ...entry, rater: spelt(entry.rater), ratee: spelt(entry.ratee) }));
}

function checkOneTeamEach(entries: readonly Entry[], problems: string[]): void {
  const [first, reported] = [new Map<string, Row<Column>>(), new Set<string>()];
  for (const { row, rater, ratee } of entries.toSorted((a, b) => a.row.number - b.row.number)) {
    for (const id of [rater, ratee].filter((it) => it !== '')) {
      const earlier = first.get(id) ?? row;
      first.set(id, earlier);
      if (earlier.cell('team').toLowerCase() === row.cell('team').toLowerCase() || reported.has(id)) continue;
      reported.add(id);
      problems.push(
        `${row.place}: ${quoted(id)} is in ${quoted(row.cell('team'))}, but in ${quoted(earlier.cell('team'))} in row ${earlier.number}. Give each student one team, and an id of their own.`,
      );
    }
  }
}

/** With no column for the criterion, every pair may have several rows. One with more than is usual was entered twice. */
function checkRepeats(entries: readonly Entry[], hasCriteria: boolean, problems: string[], warnings: string[]): void {
  const scored = entries.filter(({ score }) => score !== null);
  const pairs = [...groupBy(scored, (it) => JSON.stringify([it.rater, it.ratee, it.criterion])).values()];
  const [[usual] = [1]] = hasCriteria
    ? []
    : [...groupBy(pairs, ({ length }) => length)].sort((a, b) => b[1].length - a[1].length || a[0] - b[0]);
  for (const pair of pairs.filter(({ length }) => length > usual)) {
    const { row, rater, ratee } = pair.at(-1) as Entry;
    const advice = hasCriteria ? 'Keep one.' : 'Remove the repeat, or tell them apart in a column "criterion".';
    problems.push(
      `${row.place}: ${quoted(rater)} rates ${quoted(ratee)} ${pair.length} times, in ${rowsNamed(pair.map((it) => it.row.number))}. ${advice}`,
    );
  }
  const short = pairs.filter(({ length }) => length < usual).flatMap(([entry]) => entry?.row.number ?? []);
  if (usual > 1) warnings.push(`Most pairs have ${usual} rows, which were summed as ${usual} criteria.`);
  if (short.length > 0) warnings.push(`Fewer were found for the pairs of ${rowsNamed(short)}. No gap counts as zero.`);
}

function teamOf(entries: readonly Entry[]): RatedTeam {
  const { row } = entries[0] as Entry;
  const name = row.cell('team');
  const members = [...new Set(entries.flatMap(({ rater, ratee }) => [rater, ratee]))].filter((id) => id !== '');
  if (members.length > largestTeam) {
    throw new FormteamsError(
      'too-large',
      `${row.place}: ${quoted(name)} has ${counted(members.length, 'member')}, and the limit is ${largestTeam}. Check the team column.`,
    );
  }
  const ratings = entries.flatMap(({ rater, ratee, score, criterion }) =>
    score === null ? [] : [{ rater, ratee, score, criterion }],
  );
  return { name, members, ratings };
}

/** Reads a table with the header team,rater,ratee,score. A team's members are everyone whom its rows name. */
export function readRatingsTables(tables: readonly Table[]): RatingsReading {
  const [problems, warnings]: [string[], string[]] = [[], tables.flatMap(({ notes }) => notes ?? [])];
  const sheets = tables.map((table) => recordsOf(table, headers));
  const sheet = sheetWith(sheets, ['team', 'rater', 'ratee', 'score'], 'ratings');
  const entries = entriesOf(sheet.rows, problems);
  refuseIfAny([...sheet.problems, ...problems]);
  const teams = [...groupBy(entries, ({ row }) => row.cell('team').toLowerCase()).values()].map(withOneSpelling);
  checkOneTeamEach(teams.flat(), problems);
  checkRepeats(teams.flat(), sheet.has('criterion'), problems, warnings);
  refuseIfAny(problems);
  return { teams: teams.map(teamOf), warnings };
}
