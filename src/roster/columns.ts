import { groupBy } from '../collections.js';
import { FormteamsError } from '../errors.js';
import { parseGender } from './genders.js';
import { readGrades } from './grades.js';
import { cellsOf, columnNamed, filledCellsOf, type Grid } from './grid.js';
import { headerWords, hintRank, identityRoles, type Meaning } from './header.js';
import { meaningInPlace, mostly, originOf } from './meanings.js';
import { type ColumnChoices, type ColumnQuestion, type Role, roleLabels, roles } from './reading.js';
import { isEmail, listed, quoted, words } from './text.js';

type Taken = Partial<Record<Role, number[]>>;

/** Which column of a table holds what. */
export interface Layout {
  grid: Grid;
  taken: Taken;
  /** The roles that the user settled. */
  chosen: Set<Role>;
  /** Columns whose header only hints at their role. */
  hinted: number[];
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
  const origin = originOf(grid);
  const isForm = taken.time ? taken.time.length > 0 : origin.isForm;
  const used = Object.values(taken).flat();
  const isOpen = (role: Role): boolean => !chosen.has(role) && (withTeams || role !== 'team');
  const candidates = grid.headers.flatMap((_, column) => {
    const meaning = used.includes(column) ? undefined : meaningInPlace(grid, column, origin);
    return meaning && isOpen(meaning.role) ? [{ ...meaning, column }] : [];
  });
  const hinted = candidates.filter(({ rank }) => rank >= hintRank).map(({ column }) => column);
  const layout: Layout = { grid, taken, chosen, hinted, isForm, isGradebook: origin.isGradebook, questions: [] };

  for (const [role, found] of groupBy(candidates, (candidate) => candidate.role)) {
    if (manyColumns.includes(role)) {
      const ordinal = (column: number): number => Number(/\d+$/.exec(grid.headers[column] ?? '')?.[0] ?? 0);
      taken[role] = found.map(({ column }) => column).sort((a, b) => ordinal(a) - ordinal(b));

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
  if (isForm && !taken.email && login !== undefined && mostly(filledCellsOf(grid, login), isEmail))
    taken.email = [login];
  return layout;
}
