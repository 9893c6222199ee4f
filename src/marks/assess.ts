import { groupBy } from '../collections.js';
import { FormteamsError } from '../errors.js';
import { listed, quoted } from '../roster/text.js';
import { attribute } from './authors.js';
import { contributionsOf, noContribution } from './contribution.js';
import { memberFinder } from './known-members.js';
import type { MarksReading } from './marks-table.js';
import { marksOf } from './scheme.js';
import { successorsOf } from './team-changes.js';
import type {
  Contribution,
  EditLog,
  KnownMember,
  MarkedStudent,
  MarkResults,
  ScoredStudent,
  Weights,
} from './types.js';
import { weightsWith } from './weights.js';

export interface AssessOptions {
  logs?: readonly EditLog[] | undefined;
  /** Milliseconds since the epoch. Needed with `logs`. */
  deadline?: number | undefined;
  /** These replace the workbook's own. */
  weights?: Partial<Weights> | undefined;
  /** The class list, for the names, emails and LMS ids that the marks file lacks, and to find who has changed team. */
  known?: readonly KnownMember[] | undefined;
}

function withDetails(
  students: readonly ScoredStudent[],
  known: readonly KnownMember[],
  warnings: string[],
): ScoredStudent[] {
  const find = memberFinder(known);
  const absent = new Set(known);
  const unknown: string[] = [];
  const detailed = students.map((student) => {
    const member = find(student);
    if (!member) {
      unknown.push(student.name);
      return student;
    }
    absent.delete(member);
    const name = student.name === student.id ? member.name : student.name;
    return { ...student, name, email: student.email ?? member.email ?? null, lmsIds: member.lmsIds ?? student.lmsIds };
  });
  if (unknown.length > 0) warnings.push(`In the marks but not in the class: ${listed(unknown)}.`);
  if (absent.size > 0) warnings.push(`In the class but not in the marks: ${listed([...absent].map((m) => m.name))}.`);
  return detailed;
}

/** A file from before a change of teams gives those who moved their old team's scores. That may be meant, so it stands. */
function withMoves(students: ScoredStudent[], known: readonly KnownMember[], warnings: string[]): ScoredStudent[] {
  const find = memberFinder(known);
  const placings = students.flatMap((student) => {
    const now = find(student)?.team;
    return now === undefined ? [] : [{ inFile: student.team, now }];
  });
  const successors = successorsOf(placings, [...new Set(known.flatMap(({ team }) => team ?? []))]);
  const checked = students.map((student) => {
    const now = find(student)?.team;
    return now === undefined || successors.get(student.team) === now ? student : { ...student, movedTo: now };
  });
  const moves = checked.flatMap(({ name, team, movedTo }) =>
    movedTo === undefined ? [] : [`${name} (${team} in the file, now ${movedTo})`],
  );
  if (moves.length > 0) {
    warnings.unshift(
      `The teams have changed since this file was made, and these students got the scores of their old team: ${listed(moves)}. To give one their new team's, change their Team cell.`,
    );
  }
  return checked;
}

function trackContributions(
  students: readonly ScoredStudent[],
  { logs = [], deadline }: AssessOptions,
  warnings: string[],
): Pick<MarkResults, 'unmatchedAuthors'> & { byId: Map<string, Contribution> } {
  const byId = new Map<string, Contribution>();
  if (logs.length === 0) return { byId, unmatchedAuthors: [] };
  if (deadline === undefined || !Number.isFinite(deadline)) {
    throw new FormteamsError('bad-input', 'Give the deadline with the edits: words in its last 48 hours count half.');
  }
  const { editsById, unmatchedAuthors, warnings: guesses } = attribute(logs, students);
  for (const guess of guesses) warnings.push(guess);

  const silentTeams: string[] = [];
  for (const [team, members] of groupBy(students, (student) => student.team)) {
    const shares = contributionsOf(
      members.map(({ id }) => editsById.get(id) ?? []),
      deadline,
    );
    for (const [i, { id }] of members.entries()) byId.set(id, shares[i] ?? noContribution);
    if (shares[0]?.words === null) silentTeams.push(team);
  }
  if (unmatchedAuthors.length > 0) {
    const authors = listed(
      unmatchedAuthors.map(({ author, words }) => `${quoted(author)} (${Math.round(words)} words)`),
    );
    warnings.push(`These authors match no one student, so their words were left out: ${authors}.`);
  }
  if (silentTeams.length > 0) warnings.push(`No edits were found for ${listed(silentTeams)}.`);
  const overdue = [...editsById.values()].flat().filter(({ time }) => time > deadline).length;
  if (overdue > 0) warnings.push(`Edits made after the deadline (${overdue}) count half. Check the deadline's date.`);
  return { byId, unmatchedAuthors };
}

function unmarkedWarnings(students: readonly MarkedStudent[]): string[] {
  const unmarked = students.filter(({ mark }) => mark === null);
  return [...groupBy(unmarked, (student) => listed(student.unmarked))].map(
    ([blanks, alike]) => `Unmarked, with ${blanks} blank: ${listed(alike.map(({ name }) => name))}.`,
  );
}

/** Marks come from the scores alone. Contribution is reported beside them and never changes one. */
export function assess(reading: MarksReading, options: AssessOptions = {}): MarkResults {
  const warnings = [...reading.warnings];
  const weights = weightsWith({ ...reading.weights, ...options.weights });
  const { known } = options;
  const scored = known ? withMoves(withDetails(reading.students, known, warnings), known, warnings) : reading.students;
  const { byId, unmatchedAuthors } = trackContributions(scored, options, warnings);
  const students = scored.map((student) => ({
    ...student,
    ...marksOf(student.scores, weights),
    ...(byId.get(student.id) ?? noContribution),
  }));

  // A mark typed over the workbook's formula would otherwise be lost without a word.
  const overtyped = students.filter(({ id, mark }) => {
    const shown = reading.shownMarks.get(id);
    return shown !== undefined && (mark === null || Math.abs(shown - mark) > 0.01);
  });
  if (overtyped.length > 0) {
    const names = listed(overtyped.map(({ name }) => name));
    warnings.push(`The file's "Mark" column was not used. The scores and weights give another result for ${names}.`);
  }
  return { students, weights, unmatchedAuthors, warnings: [...warnings, ...unmarkedWarnings(students)] };
}
