import type { Grid } from './grid.js';
import { findHeaderRow, headerWords, meaningOf } from './header.js';
import type { Table } from './table.js';
import { cleanCell, isEmail, isMissing } from './text.js';

const oneMember = /^((team |group )?member|student|name|mitglied|membre|miembro|integrante|成员|组员) ?\d+$/;
const allMembers = /^((team |group )?members|mitglieder|membres|miembros|integrantes|成员|组员)$/;

const isTeam = (header: string): boolean => meaningOf(header)?.role === 'team';
const isMembers = (header: string): boolean => [oneMember, allMembers].some((it) => it.test(headerWords(header)));

function membersIn(cell: string, header: string): string[] {
  if (oneMember.test(headerWords(header))) return [cell];
  return cell.split(/[;\n、；]/.test(cell) ? /[;\n、；]/ : /[,，]/).map((member) => member.trim());
}

/** A list with a row for each team ("Team, Member 1, Member 2"), turned into one with a row for each student. */
export function gridOfTeamRows({ source, rows }: Table): Grid | null {
  const position = findHeaderRow(rows, (cells) => Number(cells.some(isTeam) && cells.some(isMembers)));
  const written = rows[position]?.map(cleanCell);
  if (!written) return null;
  const team = written.findIndex(isTeam);
  const memberColumns = written.flatMap((header, column) => (isMembers(header) ? [{ header, column }] : []));
  const headers = ['Team', 'Name', 'Id', 'Email'];
  const studentRows = rows.slice(position + 1).flatMap((row, i) =>
    memberColumns
      .flatMap(({ header, column }) => membersIn(cleanCell(row[column] ?? ''), header))
      .filter((member) => !isMissing(member))
      .map((member) => {
        const kind = isEmail(member) ? 'Email' : /^\S*\d\S*$/.test(member) ? 'Id' : 'Name';
        const cells = headers.map((header) => (header === kind ? member : ''));
        return { number: position + i + 2, cells: cells.with(0, cleanCell(row[team] ?? '')) };
      }),
  );
  return { source, headers, labels: headers, rows: studentRows };
}
