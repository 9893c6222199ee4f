import type { MarksReport } from '../../../marks/files.js';
import { UNMARKED } from '../../../marks/marks-table.js';
import { peerSettingRows } from '../../../marks/peers/result-sheets.js';
import { criteria, criterionLabels, groupCriteria, individualCriteria } from '../../../marks/types.js';
import type { Cell } from '../../../reports/sheet.js';
import type { Context } from '../../context.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { markingOf } from './factors.js';
import { everyoneIn, requireMarkedClass } from './marked-class.js';
import { markWarnings, type StudentMark, workOutMarks } from './student-marks.js';

type Column = [head: string, cell: (student: StudentMark) => Cell];

const decimal = (value: number | null | undefined): Cell => (typeof value === 'number' ? { decimal: value } : null);

const peerColumns: Column[] = [
  ['Factor', ({ peer }) => decimal(peer?.factor)],
  ['Factor used', ({ worked }) => decimal(worked?.usedFactor)],
  ['Answered', ({ peer }) => peer && (peer.hasAnswered ? 'yes' : 'no')],
];

/** The stored marks, with every number that went into them. */
export async function marksReport(context: Context, staff: SetStaff): Promise<MarksReport> {
  const marked = await requireMarkedClass(context, staff);
  const marking = await markingOf(context, staff.setId);
  const { scheme, weights, peer, reviewId, teams } = marking.book;
  const students = workOutMarks(marked, marking);
  const teamScores = new Map(teams.map(({ key, scores }) => [key, scores]));
  const review = marking.reviews.find(({ id }) => id === reviewId);

  const paperColumns: Column[] = [
    ...individualCriteria.map((c): Column => [criterionLabels[c], ({ scores }) => scores[c] ?? null]),
    ...groupCriteria.map(
      (c): Column => [criterionLabels[c], ({ team }) => (team && teamScores.get(team.key)?.[c]) ?? null],
    ),
    ['Individual', ({ individual }) => individual],
    ['Group', ({ group }) => group],
  ];
  const columns: Column[] = [
    ['ID', ({ memberId }) => memberId],
    ['Name', ({ name }) => name],
    ['Team', ({ team }) => team?.name ?? null],
    ['Mark (100)', ({ mark }) => mark ?? UNMARKED],
    ...(scheme === 'paper' ? paperColumns : [['Team mark', ({ group }) => group] satisfies Column]),
    ...(review ? peerColumns : []),
    ['Before override', ({ override, worked }) => override && decimal(worked?.mark)],
    ['Reason for override', ({ override }) => override?.reason ?? null],
    [
      'Note',
      ({ moved }) => moved && (moved.from ? `was marked in ${moved.from.name}` : 'joined after the team was marked'),
    ],
  ];
  const settings: Cell[][] = [
    ...(scheme === 'paper' ? criteria.map((c) => [criterionLabels[c], { share: weights[c] }]) : []),
    ...(review ? [['Factors from', review.name], ...peerSettingRows(peer)] : []),
  ];
  const warnings = await markWarnings(context, marked.set);
  const marks = new Map(students.map(({ memberId, mark }) => [memberId, mark]));
  return {
    sheets: [
      {
        name: 'Marks',
        rows: [columns.map(([head]) => head), ...students.map((student) => columns.map(([, cell]) => cell(student)))],
        bandBy: 2,
      },
      { name: 'Settings', rows: [['Setting', 'Value'], ...settings] },
      { name: 'Warnings', rows: [['Warning'], ...warnings.map((warning) => [warning])] },
    ].filter(({ rows }, i) => i === 0 || rows.length > 1),
    students: everyoneIn(marked).map((member) => ({ ...member, mark: marks.get(member.id) ?? null })),
  };
}
