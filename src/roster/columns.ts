import { groupBy } from '../collections.js';
import { FormteamsError } from '../errors.js';
import { parseGender } from './genders.js';
import { readGrades } from './grades.js';
import { cellsOf, columnNamed, filledCellsOf, type Grid, looksLikeName } from './grid.js';
import { headerWords, hintRank, identityRoles, type Meaning, meaningOf } from './header.js';
import { type ColumnChoices, type ColumnQuestion, type Role, roleLabels, roles } from './reading.js';
import { isEmail, listed, quoted, words } from './text.js';
import { someoneElse } from './vocabulary.js';

type Taken = Partial<Record<Role, number[]>>;

/** Which column of a table holds what. */
export interface Layout {
  grid: Grid;
  taken: Taken;
  /** The roles that the user settled. */
  chosen: Set<Role>;
  /** Columns taken for nominations or people to avoid on a hint. They stay only if they name classmates. */
  onTrial: number[];
  isForm: boolean;
  isGradebook: boolean;
  questions: ColumnQuestion[];
}

interface Candidate extends Meaning {
  column: number;
}

const manyColumns: readonly Role[] = ['nominations', 'avoid'];

function chosenColumns(grid: Grid, choices: ColumnChoices): Taken {
  const taken: Taken = {};
  for (const { role, headers, source } of choices) {
    if (source !== undefined && source !== grid.source) continue;
    if (headers.length > 1 && role !== 'lastName' && !manyColumns.includes(role)) {
      throw new FormteamsError('bad-input', `Only one column can hold the ${roleLabels[role]}. Pick one.`);
    }
    const columns = headers.map((header) => columnNamed(grid, header)).filter((column) => column >= 0);
    if (columns.length > 0 || headers.length === 0) taken[role] = columns;
  }
  return taken;
}

function mostly(cells: readonly string[], test: (cell: string) => unknown): boolean {
  return cells.filter(test).length > cells.length / 2;
}

/** Corrects a header's meaning by the kind of export and by the cells. */
function meaningInPlace(grid: Grid, column: number, kind: { isForm: boolean; isCanvas: boolean }): Meaning | undefined {
  const header = grid.headers[column] ?? '';
  const text = headerWords(header);
  const meaning = meaningOf(header);
  if (meaning && manyColumns.includes(meaning.role)) return kind.isCanvas ? undefined : meaning;
  if (text === 'id' && kind.isCanvas) return { role: 'canvasId', rank: 0 };
  if (text === 'user id' && grid.headers.includes('canvas_user_id')) return { role: 'id', rank: 0 };
  if (text === 'id' && kind.isForm && column === 0) return undefined;

  const cells = filledCellsOf(grid, column);
  if (!meaning) {
    const sample = cells.slice(0, 50);
    if (mostly(sample, isEmail) && new Set(cells).size > cells.length / 2 && !someoneElse.test(text)) {
      return { role: 'email', rank: hintRank + column };
    }
    if (grid.headers.some(Boolean)) return undefined;
    return mostly(sample, looksLikeName) ? { role: 'name', rank: hintRank } : undefined;
  }
  if (cells.length === 0) return undefined;
  switch (meaning.role) {
    case 'email':
      return cells.some((cell) => cell.includes('@')) ? meaning : undefined;
    case 'name':
      // "Student" may head numbers as well as names.
      return mostly(cells, (cell) => /^\S*\d{2}\S*$|^\d+$/.test(cell)) ? { role: 'id', rank: hintRank } : meaning;
    case 'gender':
      return meaning.rank < hintRank || mostly(cells.slice(0, 200), parseGender) ? meaning : undefined;
    case 'grade': {
      // A form's score is for the form itself. Only a question about grades counts.
      if (kind.isForm && /^(total )?(score|points)$|\bscore$|^(gesamt)?punkt/.test(text)) return undefined;
      if (meaning.rank < hintRank && text !== 'note') return meaning;
      const { grades, unreadable } = readGrades(cells.slice(0, 200));
      if (grades.filter((grade) => grade !== null).length <= unreadable.length) return undefined;
      return kind.isForm && !/\b(c?gpa|average|your (\w+ )?(grade|mark))\b|note|nota|moyenne|绩/.test(text)
        ? undefined
        : meaning;
    }
    default:
      return meaning;
  }
}

/** Those of the best rank that really differ. */
function contenders(grid: Grid, role: Role, candidates: Candidate[]): number[] {
  const best = Math.min(...candidates.map(({ rank }) => rank));
  const equals = candidates.filter(({ rank }) => rank === best).map(({ column }) => column);
  if (equals.length === 1) return equals;
  const reading = (cell: string): unknown => (role === 'gender' ? parseGender(cell) : cell.toLowerCase());
  const distinct = groupBy(equals, (column) => JSON.stringify(cellsOf(grid, column).map(reading)));
  const columns = [...distinct.values()].flatMap((same) => same.slice(0, 1));
  const numeric = role === 'grade' ? columns.filter((column) => !readGrades(cellsOf(grid, column)).letters) : [];
  return numeric.length > 0 ? numeric : columns;
}

/** Beside "Vorname", "Name" is the last name, and beside "Apellidos", "Nombre" is the first. */
function settleNameParts({ grid, taken, chosen }: Layout): void {
  if (taken.lastName && !chosen.has('lastName')) {
    const second = grid.headers.findIndex((text) =>
      /^(segundo apellido|apellido (materno|2))$/.test(headerWords(text)),
    );
    if (second >= 0) taken.lastName.push(second);
  }
  const [name] = taken.name ?? [];
  if (name === undefined || chosen.has('name')) return;
  if (chosen.has('firstName') && chosen.has('lastName')) delete taken.name;
  const [part, other] = [...(taken.firstName ?? []), ...(taken.lastName?.slice(0, 1) ?? [])];
  if (part === undefined || other !== undefined) return;
  const holdsPart = grid.rows.filter(({ cells }) => words(cells[name] ?? '').includes(words(cells[part] ?? '')));
  const isNickname = /preferred|rufname/i.test(grid.headers[part] ?? '');
  if (isNickname || holdsPart.length > grid.rows.length / 2) return;
  taken[taken.firstName?.length ? 'lastName' : 'firstName'] = [name];
  delete taken.name;
}

export function isIdentified({ taken }: Layout): boolean {
  return identityRoles.some((role) => taken[role]?.length);
}

export function layoutOf(grid: Grid, choices: ColumnChoices, withTeams: boolean): Layout {
  const taken = chosenColumns(grid, choices);
  const chosen = new Set(roles.filter((role) => taken[role]));
  const headed = (pattern: RegExp): boolean => grid.headers.some((header) => pattern.test(headerWords(header)));
  const isForm = taken.time ? taken.time.length > 0 : grid.headers.some((header) => meaningOf(header)?.role === 'time');
  const isCanvas = headed(/^id$/) && (headed(/\bsis\b/) || (headed(/^section$/) && headed(/^unposted /)));
  const used = Object.values(taken).flat();
  const candidates = grid.headers.flatMap((_, column) => {
    const meaning = used.includes(column) ? undefined : meaningInPlace(grid, column, { isForm, isCanvas });
    return meaning && !chosen.has(meaning.role) && (withTeams || meaning.role !== 'team')
      ? [{ ...meaning, column }]
      : [];
  });
  const isGradebook = isCanvas || candidates.some(({ role, rank }) => role === 'grade' && rank < 0);
  const layout: Layout = { grid, taken, chosen, onTrial: [], isForm, isGradebook, questions: [] };

  for (const [role, found] of groupBy(candidates, (candidate) => candidate.role)) {
    if (manyColumns.includes(role)) {
      if (isGradebook) continue;
      taken[role] = found.map(({ column }) => column);
      layout.onTrial.push(...found.filter(({ rank }) => rank >= hintRank).map(({ column }) => column));
      continue;
    }
    const columns = contenders(grid, role, found);
    // A form records who was signed in, and may ask as well. Either says who answered.
    if (columns.length === 1 || role === 'time' || (isForm && identityRoles.includes(role))) {
      const filled = (column: number): number => filledCellsOf(grid, column).length;
      taken[role] = columns.sort((a, b) => filled(b) - filled(a)).slice(0, 1);
      continue;
    }
    const labels = columns.map((column) => grid.labels[column] ?? '');
    const message = `${grid.source}: more than one column could be the ${roleLabels[role]}: ${listed(labels.map(quoted))}.`;
    layout.questions.push({ role, source: grid.source, candidates: labels, message });
  }
  settleNameParts(layout);

  // Google Forms calls the address that it collects "Username".
  const [login] = taken.login ?? [];
  if (!taken.email && login !== undefined && mostly(filledCellsOf(grid, login), isEmail)) taken.email = [login];
  return layout;
}
