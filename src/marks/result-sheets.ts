import { FormteamsError } from '../errors.js';
import type { Cell, Sheet } from '../reports/sheet.js';
import { quoted } from '../roster/text.js';
import type { MarksReport } from './files.js';
import { UNMARKED } from './marks-table.js';
import { rounded } from './scores.js';
import {
  type Criterion,
  criteria,
  criterionLabels,
  type Graded,
  groupCriteria,
  individualCriteria,
  type MarkedStudent,
  type MarkResults,
} from './types.js';
import { tidy, totalWeight } from './weights.js';

export function noteOn({ unmarked, isFlagged, movedTo }: MarkedStudent): string {
  const blanks = unmarked.length > 0 ? [`blank: ${unmarked.join(', ')}`] : [];
  const move = movedTo === undefined ? [] : [`now in ${movedTo}`];
  return [...move, ...(isFlagged ? ['far below an even share'] : []), ...blanks].join('; ');
}

/** One row for each student. For staff only. */
function resultRows({ students, weights }: MarkResults): Cell[][] {
  const outOf = (part: readonly Criterion[]): number => tidy(100 * totalWeight(weights, part));
  const shown = (mark: number | null): Cell => (mark === null ? UNMARKED : rounded(mark));
  const hasEdits = students.some(({ contribution }) => contribution !== null);
  const header = [
    ...[
      'ID',
      'Name',
      'Team',
      'Mark (100)',
      `Individual (${outOf(individualCriteria)})`,
      `Group (${outOf(groupCriteria)})`,
    ],
    ...criteria.map((criterion) => criterionLabels[criterion]),
    ...(hasEdits ? ['Contribution', 'Words', 'Late words'] : []),
    'Note',
  ];
  const rows = students.map((student) => {
    const { id, name, team, mark, individual, group, scores, contribution, words, lateWords } = student;
    return [
      ...[id, name, team, shown(mark), shown(individual), shown(group)],
      ...criteria.map((criterion) => scores[criterion]),
      ...(hasEdits ? [contribution === null ? null : { share: contribution }, words, lateWords] : []),
      noteOn(student),
    ];
  });
  return [header, ...rows];
}

export function resultReport(results: MarkResults): MarksReport {
  const { weights, unmatchedAuthors, warnings } = results;
  const sheets: Sheet[] = [
    { name: 'Results', rows: resultRows(results), bandBy: 2 },
    { name: 'Weights', rows: [['Criterion', 'Weight'], ...criteria.map((c) => [criterionLabels[c], weights[c]])] },
    { name: 'Unmatched authors', rows: [['Author', 'Words'], ...unmatchedAuthors.map((a) => [a.author, a.words])] },
    { name: 'Warnings', rows: [['Warning'], ...warnings.map((warning) => [warning])] },
  ];
  return { sheets: sheets.filter(({ rows }) => rows.length > 1), students: results.students };
}

/** Unmarked students get no row, because both gradebooks take a blank cell as an order to erase the grade. */
function gradebookEntries(students: readonly Graded[]): (Graded & { grade: number; sisId: string })[] {
  const entries = students.flatMap((student) => {
    const sisId = student.lmsIds ? (student.lmsIds.sis ?? '') : student.id;
    return student.mark === null ? [] : [{ ...student, grade: rounded(student.mark), sisId }];
  });
  if (entries.length > 0) return entries;
  throw new FormteamsError(
    'bad-input',
    'Nobody has a whole mark yet, so there is nothing to import. Fill in the blanks.',
  );
}

/** Canvas wants these five columns in this order, and finds a student by the first id that fits, then by name. */
export function canvasRows(students: readonly Graded[], assignment: string): Cell[][] {
  if (/(Current|Final|Override) (Score|Points|Grade)/.test(assignment)) {
    throw new FormteamsError('bad-input', `Canvas would skip ${quoted(assignment)} as a total. Choose another name.`);
  }
  return [
    ['Student', 'ID', 'SIS User ID', 'SIS Login ID', 'Section', assignment],
    ['Points Possible', null, null, null, null, 100],
    ...gradebookEntries(students).map(({ name, lmsIds, sisId, email, grade }) => [
      name,
      lmsIds?.canvas ?? null,
      sisId,
      lmsIds?.login ?? email ?? null,
      null,
      grade,
    ]),
  ];
}

/** Moodle's import asks which column identifies a user, and stops at the first row that it cannot place. */
export function moodleRows(students: readonly Graded[], assignment: string): Cell[][] {
  return [
    ['ID number', 'Email address', 'Full name', assignment],
    ...gradebookEntries(students).map(({ sisId, email, name, grade }) => [sisId, email ?? null, name, grade]),
  ];
}
