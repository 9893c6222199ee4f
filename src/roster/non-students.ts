import { FormteamsError } from '../errors.js';
import type { Layout } from './columns.js';
import type { Grid, Row } from './grid.js';
import { identityRoles } from './header.js';
import { isEmail, rowsNamed, words } from './text.js';

const pointsPossible =
  /^(points possible|mogliche punkte|points possibles|puntos posibles|可能得分|满分|max(imum)? (points|score|marks?))$/;
const summary =
  /^((class|overall|group) )?(average|mean|median|totals?|sum|count|minimum|maximum|std ?dev|standard deviation|summe|gesamt|mittelwert|durchschnitt|anzahl|moyenne|promedio|合计|总计|平均分?|平均值)( \d+)?( students)?$/;
const testStudent = /^(student,? test|test,? student|testteilnehmer|étudiant,? test|estudiante de prueba|测试学生)$/i;
const staff =
  /\b(teacher|instructor|ta|teaching assistant|tutor|lecturer|professor|observer|designer|manager|grader|trainer|dozent\w*|enseignante?|profesora?)\b|教师|助教/;
const gone =
  /^((web |course )?(drop|dropped|withdraw|withdrawn|withdrew)( (delete|course|web))?|unenrolled|deleted|abgemeldet|exmatrikuliert|desinscrite?|baja|退课|退学)$/;

/** Rows that an export adds about its columns, and that no user needs to hear of. */
export function withoutExportRows(grid: Grid): Grid {
  const isExtra = ({ cells }: Row): boolean => {
    const first = cells.find(Boolean) ?? '';
    return pointsPossible.test(words(first)) || /^(manual posting|muted$|\{"importid")/i.test(first);
  };
  return { ...grid, rows: grid.rows.filter((row, i) => i > 2 || !isExtra(row)) };
}

/** A line under the table, such as "Printed on 5 May 2026". */
function isRemark(row: Row, { grid, taken }: Layout): boolean {
  const text = row.cells[0] ?? '';
  if (row.cells.some((cell, column) => column > 0 && cell !== '')) return false;
  if (text.startsWith('#')) return text.includes(' ');
  if (grid.headers.length === 1) return text.includes(':');
  if (taken.email?.[0] === 0) return !isEmail(text);
  if (taken.id?.[0] === 0) return /\p{L}{2}\S* /u.test(text) || /^[-=_*]+$/.test(text);
  return /[:\d]|^[-=_*]+$/.test(text) || text.split(' ').length > 6;
}

function isTestStudent({ cells }: Row, { taken }: Layout): boolean {
  if (!taken.login && !taken.canvasId) return false;
  const text = (columns: number[] = []): string => columns.map((column) => cells[column]).join(' ');
  if (/_previewuser$/i.test(text(taken.login))) return true;
  const name = text(taken.name) || `${text(taken.firstName)} ${text(taken.lastName)}`;
  const fits = testStudent.test(name) || /^[\da-f]{40}$/.test(text(taken.login));
  return fits && taken.canvasId !== undefined && text(taken.id) === '';
}

/** A stray separator or quote moves cells into the wrong columns, or swallows the rows that follow. */
function checkShape(row: Row, { grid, taken }: Layout, identity: number[], warnings: string[]): void {
  const where = (): string => `${grid.source}, row ${row.number}`;
  const swallowsRows = (cell = ''): boolean =>
    cell.includes('\n') && (/[,;].*[,;]/s.test(cell) || /\n.*\n.*\n/.test(cell));
  if (identity.some((column) => swallowsRows(row.cells[column]))) {
    throw new FormteamsError(
      'bad-input',
      `${where()}: one cell runs over several rows. Remove or close its quote (").`,
    );
  }
  const last = grid.headers.length - 1;
  if (!row.cells.some((cell, column) => column > last && cell !== '') || taken.nominations?.includes(last)) return;
  const message = `${where()} has more cells than the header. Put quotes around a value that holds the separator.`;
  if (Object.values(taken).flat().includes(last)) throw new FormteamsError('bad-input', message);
  warnings.push(message);
}

/** Leaves out the rows that are not students, and says which. */
export function studentRows(layout: Layout, warnings: string[]): Row[] {
  const { grid, taken } = layout;
  const identity = identityRoles.flatMap((role) => taken[role] ?? []);
  const headed = (pattern: RegExp): number => grid.headers.findIndex((header) => pattern.test(words(header)));
  const roleColumn = layout.isForm ? -1 : headed(/^((course|user) )?(roles?|rollen?|rol|角色)$/);
  const statusColumn = headed(/^((enroll?ment|registration) )?(status|statut|estado|状态)$/);
  // In a list of teams, "Role" is a part in the team, such as designer. A list of enrolments has students in it.
  const isStudentRole = (row: Row): boolean =>
    /stud|learner|teilnehmer|tudiant|alumn|学生/i.test(row.cells[roleColumn] ?? '');
  const listsStaff = roleColumn >= 0 && grid.rows.some(isStudentRole);

  function reasonToSkip(row: Row): string | null {
    const who = identity.map((column) => row.cells[column] ?? '').filter(Boolean);
    if (who.length === 0) return 'there is no name, id or email';
    if (isRemark(row, layout)) return 'it is a remark, not a student';
    checkShape(row, layout, identity, warnings);
    if (who.length === 1 && summary.test(words(who[0] ?? ''))) return 'it is a summary';
    if (isTestStudent(row, layout)) return "it is the LMS's test student";
    if (listsStaff && !isStudentRole(row) && staff.test(words(row.cells[roleColumn] ?? ''))) return 'the role is staff';
    if (statusColumn >= 0 && gone.test(words(row.cells[statusColumn] ?? ''))) return 'the status says that they left';
    return null;
  }

  const skipped = new Map<string, number[]>();
  const kept = grid.rows.filter((row) => {
    const reason = reasonToSkip(row);
    if (reason === null) return true;
    if (!skipped.has(reason)) skipped.set(reason, []);
    skipped.get(reason)?.push(row.number);
    return false;
  });
  for (const [reason, rows] of skipped) warnings.push(`${grid.source}, ${rowsNamed(rows)}: left out, as ${reason}.`);
  return kept;
}
