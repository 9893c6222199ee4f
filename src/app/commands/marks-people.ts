import { printable } from '../../reports/text-table.js';
import { readRoster } from '../../roster/read.js';
import type { ColumnChoices, RosterReading } from '../../roster/reading.js';
import type { Table } from '../../roster/table.js';
import { refuse } from './marks-files.js';

/** Marking needs only who is who, and perhaps one thing more, so other columns raise no questions. */
export function readPeople(tables: Table[], also?: 'teams' | 'nominations', teamHeader?: string): RosterReading {
  const unused = (['grade', 'gender', 'section', 'nominations', 'avoid'] as const).filter((role) => role !== also);
  const columns: ColumnChoices = [
    ...unused.map((role) => ({ role, headers: [] })),
    ...(teamHeader === undefined ? [] : [{ role: 'team' as const, headers: [teamHeader] }]),
  ];
  const reading = readRoster(tables, { columns, withTeams: also === 'teams' });
  const [question] = reading.questions;
  const last = also === 'nominations' ? 'nominations' : 'team';
  if (question) refuse(`${question.message} Head the columns to use as id, name, email and ${last}.`);
  for (const warning of reading.warnings) console.error(printable(warning));
  return reading;
}
