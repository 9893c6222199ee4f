import { groupBy } from '../collections.js';
import { FormteamsError } from '../errors.js';
import { parseNumber } from '../roster/numbers.js';
import type { Table } from '../roster/table.js';
import { isMissing, listed, quoted, words } from '../roster/text.js';
import { type Records, type Rivals, type Row, recordsOf, refuseIfAny, sameTitle } from './records.js';
import { scaleWarnings, scoreColumns } from './score-columns.js';
import { parseScore } from './scores.js';
import { type Criterion, criteria, groupCriteria, type ScoredStudent, type Scores, type Weights } from './types.js';
import { parseWeight } from './weights.js';

export interface MarksReading {
  students: ScoredStudent[];
  /** From the workbook's sheet of weights, if it has one. */
  weights: Partial<Weights>;
  /** By id, the numbers in the file's own "Mark" column. */
  shownMarks: Map<string, number>;
  warnings: string[];
}

/** What the workbook's formulas show in place of a number. */
export const UNMARKED = 'unmarked';

const scored = (...names: string[]): string[] =>
  names.flatMap((name) => [`${name} score`, `${name} mark`, `${name} grade`, `${name} points`, name]);

const headers = {
  id: ['id', 'student id', 'id number', 'student number'],
  name: ['name', 'full name', 'student'],
  email: ['email', 'email address'],
  team: ['team', 'team name'],
  section: scored('section quality', 'section'),
  integration: scored('integration'),
  review: scored('peer review', 'review'),
  structure: scored('structure'),
  participation: scored('participation'),
  mark: ['mark'],
  canvas: ['canvas id'],
  sis: ['sis user id'],
  login: ['login', 'sis login id'],
};
type Column = keyof typeof headers;
const required: Column[] = ['id', 'team', ...criteria];

const rivals: Rivals<Column> = (key, columns, best) => {
  const criterion = criteria.find((it) => it === key);
  return criterion ? scoreColumns(criterion, columns, best) : sameTitle(key, columns, best);
};

interface Entry {
  row: Row<Column>;
  scores: Scores;
}

/** Spreadsheets compare text without regard to case, and the workbook must agree with this reader. */
const teamKey = ({ row }: Entry): string => row.cell('team').toLowerCase();

function entryOf(row: Row<Column>, problems: string[]): Entry {
  const scoreOf = (criterion: Criterion): number | null => {
    const text = row.cell(criterion);
    if (isMissing(text) || text === UNMARKED) return null;
    const score = parseScore(text);
    if (score !== null) return score;
    problems.push(`${row.place}: ${criterion} is ${quoted(text)}. Give a number from 0 to 100, or leave it blank.`);
    return null;
  };
  return { row, scores: Object.fromEntries(criteria.map((criterion) => [criterion, scoreOf(criterion)])) as Scores };
}

function checkIdentities(entries: readonly Entry[], problems: string[]): void {
  const rowOfId = new Map<string, number>();
  for (const { row } of entries) {
    const id = row.cell('id');
    const earlier = rowOfId.get(id);
    if (id === '') problems.push(`${row.place}: the id is blank. Fill it in, or remove the row.`);
    else if (earlier) problems.push(`${row.place}: the id ${quoted(id)} is in row ${earlier} too. Keep one of them.`);
    else rowOfId.set(id, row.number);
    if (row.cell('team') === '') problems.push(`${row.place}: the team is blank. Fill it in, or remove the row.`);
  }
}

/** Checks that a team has one score for each group criterion, and hands down those from the sheet of teams. */
function settleTeam(members: readonly Entry[], teamRows: readonly Entry[], problems: string[]): void {
  for (const criterion of groupCriteria) {
    const [first, ...others] = [...teamRows, ...members].filter(({ scores }) => scores[criterion] !== null);
    if (!first) continue;
    const score = first.scores[criterion];
    const where = teamRows.includes(first) ? first.row.place : `row ${first.row.number}`;
    for (const { row, scores } of others.filter((other) => other.scores[criterion] !== score)) {
      problems.push(
        `${row.place}: ${criterion} is ${scores[criterion]}, but ${where} has ${score} for the team ${quoted(row.cell('team'))}. Give the whole team one score.`,
      );
    }
    if (teamRows.includes(first)) for (const { scores } of members) scores[criterion] = score;
  }
}

function weightsIn(tables: readonly Table[], problems: string[]): Partial<Weights> {
  const sheet = tables
    .map((table) => recordsOf(table, { criterion: ['criterion'], weight: ['weight'] }))
    .find(({ has }) => has('criterion') && has('weight'));
  const weights: Partial<Weights> = {};
  for (const { cell, place } of sheet?.rows ?? []) {
    const criterion = criteria.find((known) => headers[known].includes(words(cell('criterion'))));
    if (!criterion) continue;
    const weight = parseWeight(cell('weight'));
    if (weight !== null && weight >= 0 && weight <= 1) weights[criterion] = weight;
    else problems.push(`${place}: the weight is ${quoted(cell('weight'))}. Give a number from 0 to 1.`);
  }
  return weights;
}

function studentsSheet(sheets: readonly Records<Column>[]): Records<Column> {
  const lacking = (sheet: Records<Column>): Column[] => required.filter((column) => !sheet.has(column));
  const [best] = [...sheets].sort((a, b) => lacking(a).length - lacking(b).length);
  if (!best || lacking(best).length > 0) {
    throw new FormteamsError(
      'bad-input',
      `${best?.source ?? 'The file'} has no column for ${listed(best ? lacking(best) : required)}. Start from the blank marking workbook, or use the header ${required.join(',')}.`,
    );
  }
  if (best.rows.length === 0) {
    throw new FormteamsError('bad-input', `${best.source} has no students. Give one row for each, below the header.`);
  }
  return best;
}

function studentOf({ row: { cell }, scores }: Entry, team: string): ScoredStudent {
  const student = { id: cell('id'), name: cell('name') || cell('id'), email: cell('email') || null, team, scores };
  const lmsIds = (['canvas', 'sis', 'login'] as const).filter(cell).map((key) => [key, cell(key)]);
  return lmsIds.length > 0 ? { ...student, lmsIds: Object.fromEntries(lmsIds) } : student;
}

/** Reads a plain marks table, or the sheets of a marking workbook. */
export function readMarksTables(tables: readonly Table[]): MarksReading {
  const problems: string[] = [];
  const sheets = tables.map((table) => recordsOf(table, headers, rivals));
  const main = studentsSheet(sheets);
  const teamSheet = sheets.find(({ has }) => !has('id') && has('team') && groupCriteria.every(has));
  refuseIfAny([...main.problems, ...(teamSheet?.problems ?? [])]);
  const entries = main.rows.map((row) => entryOf(row, problems));
  const teamRows = groupBy(teamSheet?.rows.map((row) => entryOf(row, problems)) ?? [], teamKey);
  const teams = groupBy(entries, teamKey);
  const weights = weightsIn(tables, problems);
  checkIdentities(entries, problems);
  for (const [key, members] of teams) if (key !== '') settleTeam(members, teamRows.get(key) ?? [], problems);
  refuseIfAny(problems);

  const shownMarks = new Map<string, number>();
  for (const { row } of entries) {
    const mark = parseNumber(row.cell('mark'));
    if (mark !== null) shownMarks.set(row.cell('id'), mark);
  }
  const skipped = sheets.filter((sheet) => sheet !== main && required.every(sheet.has));
  return {
    students: entries.map((entry) => studentOf(entry, teams.get(teamKey(entry))?.[0]?.row.cell('team') ?? '')),
    weights,
    shownMarks,
    warnings: [
      // The workbook's formulas are worked out afresh here, so a note about their saved results would mislead.
      ...(teamSheet ? [] : tables.flatMap(({ notes }) => notes ?? [])),
      ...scaleWarnings(
        main.source,
        entries.map(({ row, scores }) => ({ number: row.number, scores })),
        main.header,
      ),
      ...skipped.map(({ source }) => `${source} was not read. Put all students on one sheet.`),
    ],
  };
}
