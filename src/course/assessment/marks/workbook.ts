// Saving a marking workbook into the stored marks.
import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../../collections.js';
import { digest } from '../../../digest.js';
import { FormteamsError } from '../../../errors.js';
import { memberFinder, withTheirTeams } from '../../../marks/known-members.js';
import { successorsOf } from '../../../marks/team-changes.js';
import {
  type Criterion,
  criterionLabels,
  groupCriteria,
  individualCriteria,
  type KnownMember,
  type MarkedStudent,
  type MarkResults,
} from '../../../marks/types.js';
import { listed, quoted } from '../../../roster/text.js';
import type { Context } from '../../context.js';
import { audit } from '../../courses/audit.js';
import type { SetStaff } from '../../team-sets/set-staff.js';
import { changeMarkbook, getMarkbook, type Markbook } from './markbook.js';
import { type MarkedClass, requireMarkedClass } from './marked-class.js';
import { type ScoreChange, scoreReader, withScores } from './scores.js';

/** What saving would do. */
export interface WorkbookPreview {
  /** How many blanks it fills. */
  added: number;
  replaced: { name: string; criterion: string; was: number; score: number }[];
  changesScheme: boolean;
  changesWeights: boolean;
  warnings: string[];
  /** Given back with the order to save, which is refused if the file would by then do something else. */
  token: string;
}

type Change = ScoreChange & { name: string; criterion: Criterion; score: number };
type Row = MarkedStudent & { member: KnownMember };

function rowsOf(marked: MarkedClass, { students }: MarkResults, warnings: string[]): Row[] {
  const find = memberFinder<KnownMember>([...withTheirTeams(marked.teams), ...marked.unplaced]);
  const strangers = students.filter((student) => !find(student)).map(({ name }) => name);
  if (strangers.length > 0) warnings.push(`Not in this team set, so not saved: ${listed(strangers)}.`);
  const rows = students.flatMap((student) => {
    const member = find(student);
    return member ? [{ ...student, member }] : [];
  });
  const [first, second] = [...groupBy(rows, ({ member }) => member.id).values()].find((it) => it.length > 1) ?? [];
  if (!first || !second) return rows;
  const ids = `${quoted(first.id)} and ${quoted(second.id)}`;
  throw new FormteamsError('bad-input', `The rows of ${ids} are both ${first.member.name}. Keep one of them.`);
}

/** Each of the file's teams, with the published team that it has become. */
function teamsOf(marked: MarkedClass, rows: readonly Row[]): { rows: Row[]; name: string; key: number | undefined }[] {
  const successors = successorsOf(
    rows.flatMap(({ team, member }) => (member.team === undefined ? [] : [{ inFile: team, now: member.team }])),
    marked.teams.map(({ name }) => name),
  );
  const keys = new Map(marked.teams.map(({ name, key }) => [name, key]));
  return [...groupBy(rows, ({ team }) => team)].map(([inFile, own]) => {
    const name = successors.get(inFile);
    return { rows: own, name: name ?? inFile, key: name === undefined ? undefined : keys.get(name) };
  });
}

function planOf(
  book: Markbook,
  marked: MarkedClass,
  results: MarkResults,
): { preview: WorkbookPreview; change: Partial<Markbook> } {
  const warnings: string[] = [];
  const rows = rowsOf(marked, results, warnings);
  const teams = teamsOf(marked, rows);
  // A blank erases nothing, so several markers can each upload their own part.
  const teamScores = teams.flatMap(({ rows: own, name, key }) =>
    groupCriteria.flatMap((criterion) => {
      const [score] = own.flatMap(({ scores }) => scores[criterion] ?? []);
      return score === undefined ? [] : [{ team: key, name, criterion, score }];
    }),
  );
  const given: Change[] = [
    ...teamScores.flatMap(({ team, ...rest }) => (team === undefined ? [] : [{ team, ...rest }])),
    ...rows.flatMap(({ member, scores }) =>
      individualCriteria.flatMap((criterion) => {
        const score = scores[criterion];
        return score === null ? [] : [{ member: member.id, name: member.name, criterion, score }];
      }),
    ),
  ];
  const gone = [...new Set(teamScores.filter(({ team }) => team === undefined).map(({ name }) => name))];
  if (gone.length > 0)
    warnings.push(`No published team has the file's members of ${listed(gone)}, so their team scores are not saved.`);
  const moved = rows.filter(({ movedTo }) => movedTo !== undefined).map(({ member }) => member.name);
  if (moved.length > 0)
    warnings.push(
      `These students have changed team, and get the scores of the one that they are in now: ${listed(moved)}.`,
    );

  const scoreAt = scoreReader(book);
  const changes = given.map((it) => ({ ...it, was: scoreAt(it) })).filter(({ was, score }) => was !== score);
  const replaced = changes.flatMap(({ name, criterion, was, score }) =>
    was === null ? [] : [{ name, criterion: criterionLabels[criterion], was, score }],
  );
  // A team is noted as the file has it, so that whoever has moved since is put to the staff like any other move.
  const inFile = new Map(teams.map(({ key, rows: own }) => [key, own.map(({ member }) => member)]));
  const listedIds = new Set(rows.map(({ member }) => member.id));
  const asInFile = marked.teams.map((team) => ({
    ...team,
    members: [...(inFile.get(team.key) ?? []), ...team.members.filter(({ id }) => !listedIds.has(id))],
  }));
  const { weights } = results;
  return {
    preview: {
      added: changes.length - replaced.length,
      replaced,
      changesScheme: book.scheme !== 'paper',
      changesWeights: !isDeepStrictEqual(book.weights, weights),
      warnings,
      token: digest([changes, book.weights, weights]),
    },
    change: { ...withScores(book, { ...marked, teams: asInFile }, changes), scheme: 'paper', weights, purgedAt: null },
  };
}

export async function previewWorkbook(
  context: Context,
  staff: SetStaff,
  results: MarkResults,
): Promise<WorkbookPreview> {
  return planOf(await getMarkbook(context, staff.setId), await requireMarkedClass(context, staff), results).preview;
}

export async function saveWorkbook(
  context: Context,
  staff: SetStaff,
  results: MarkResults,
  token: string,
): Promise<void> {
  const marked = await requireMarkedClass(context, staff);
  let counts = { added: 0, replaced: 0 };
  await changeMarkbook(context, staff.setId, (book) => {
    const { preview, change } = planOf(book, marked, results);
    counts = { added: preview.added, replaced: preview.replaced.length };
    if (preview.token === token) return change;
    throw new FormteamsError('conflict', 'The marks or teams have changed since the preview. Look at it again.');
  });
  await audit(context, staff, 'save-workbook', { set: staff.setId, ...counts });
}
