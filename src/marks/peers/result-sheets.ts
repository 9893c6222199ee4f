import type { Cell } from '../../reports/sheet.js';
import { printable, textTable } from '../../reports/text-table.js';
import { counted } from '../../roster/text.js';
import type { MarksReport } from '../files.js';
import { UNMARKED } from '../marks-table.js';
import { describePeerSettings, type PeerSettings } from './adjust.js';
import type { PeerResults } from './assess.js';

export const peerSettingRows = ({ weight, minFactor, maxFactor, penalty }: PeerSettings): Cell[][] => [
  ['Weight of the factor', { share: weight }],
  ['Lowest factor', minFactor ?? 'none'],
  ['Highest factor', maxFactor ?? 'none'],
  ['Penalty for not answering', { share: penalty }],
];

export function peerReport({ students, flags, settings, warnings }: PeerResults): MarksReport {
  const header = [
    'ID',
    'Name',
    'Team',
    'Factor',
    'Raters',
    'Answered',
    ...(settings ? ['Team mark', 'Mark (100)'] : []),
  ];
  const rows = students.map(({ id, name, team, factor, raters, hasAnswered, teamMark, mark }): Cell[] => [
    ...[id, name, team, { decimal: factor }, raters, hasAnswered ? 'yes' : 'no'],
    ...(settings ? [teamMark, mark ?? UNMARKED] : []),
  ]);
  const sheets = [
    { name: 'Factors', rows: [header, ...rows], bandBy: 2 },
    { name: 'Flags', rows: [['Team', 'Flag'], ...flags.map(({ team, text }) => [team, text])] },
    { name: 'Settings', rows: [['Setting', 'Value'], ...(settings ? peerSettingRows(settings) : [])] },
    { name: 'Warnings', rows: [['Warning'], ...warnings.map((warning) => [warning])] },
  ];
  return { sheets: sheets.filter((sheet) => sheet.rows.length > 1), students };
}

/** The results as a table for a terminal. */
export function describePeers({ students, flags, selfRatings, settings }: PeerResults): string {
  const shown = (value: number | null): string => (value?.toFixed(2) ?? '-').padStart(6);
  const header = ['Team', 'Student', 'Factor', ...(settings ? ['Team mark', '  Mark'] : []), ''];
  const rows = students.map(({ team, name, factor, teamMark, mark, hasAnswered }) => [
    ...[team, name, shown(factor)],
    ...(settings ? [shown(teamMark), shown(mark)] : []),
    hasAnswered ? '' : 'did not answer',
  ]);
  const answered = students.filter(({ hasAnswered }) => hasAnswered).length;
  return [
    ...textTable([header, ...rows]),
    '',
    `${answered} of ${counted(students.length, 'student')} answered, ${selfRatings ? 'with' : 'without'} self-ratings.`,
    ...(settings ? [describePeerSettings(settings)] : []),
    ...(flags.length > 0 ? ['', 'Worth a look (a flag changes no mark):'] : []),
    ...flags.map(({ team, text }) => printable(`  ${team}: ${text}`)),
  ].join('\n');
}
