import { textTable } from '../reports/text-table.js';
import { counted } from '../roster/text.js';
import { noteOn } from './result-sheets.js';
import { rounded } from './scores.js';
import type { MarkResults } from './types.js';

/** The results as a table for a terminal. */
export function describeMarks({ students }: MarkResults): string {
  const shown = (mark: number | null): string => (mark === null ? '-' : rounded(mark).toFixed(2)).padStart(6);
  const share = (part: number | null): string => (part === null ? '-' : `${(100 * part).toFixed(1)}%`).padStart(6);
  const hasEdits = students.some(({ contribution }) => contribution !== null);
  const header = ['Team', 'Student', 'Individual', ' Group', '  Mark', ...(hasEdits ? ['Contribution'] : []), ''];
  const rows = students.map((student) => [
    student.team,
    student.name,
    ...[student.individual, student.group, student.mark].map(shown),
    ...(hasEdits ? [share(student.contribution)] : []),
    noteOn(student),
  ]);
  const marked = students.filter(({ mark }) => mark !== null).length;
  const flagged = hasEdits ? `, ${students.filter(({ isFlagged }) => isFlagged).length} flagged` : '';
  const summary = `${marked} of ${counted(students.length, 'student')} marked${flagged}.`;
  return [...textTable([header, ...rows]), '', summary].join('\n');
}
