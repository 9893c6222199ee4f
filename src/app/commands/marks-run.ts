import { existsSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { markingWorkbook, readMarks } from '../../../adapters/files/marks.js';
import { readTables } from '../../../adapters/files/read.js';
import { readHistory } from '../../../adapters/git/history.js';
import { readEditsTables } from '../../marks/edits-table.js';
import { memberFinder, withTheirTeams } from '../../marks/known-members.js';
import { recordsOf } from '../../marks/records.js';
import { resultReport } from '../../marks/result-sheets.js';
import { describeMarks } from '../../marks/result-text.js';
import { parseTeamsJson } from '../../marks/teams-json.js';
import { parseDeadline } from '../../marks/times.js';
import type { EditLog, KnownMember, MarkedTeam, Member, Weights } from '../../marks/types.js';
import { parseWeights } from '../../marks/weights.js';
import { printable } from '../../reports/text-table.js';
import type { SourceFile } from '../../roster/table.js';
import { counted, listed } from '../../roster/text.js';
import { checkedGivenZone, zonesGiven } from '../../time-zones.js';
import { checkResultFlags, type ResultFlags, refuse, writeResults } from './marks-files.js';
import { readPeople } from './marks-people.js';
import { readSourceFile } from './roster-input.js';
import { saveFile } from './teams-output.js';

export interface MarksFlags extends ResultFlags {
  blank?: boolean;
  weights?: string;
  roster?: string;
  teams?: string;
  encoding?: string;
  json?: boolean;
  edits?: string[];
  deadline?: string;
  timeZone?: string;
  include?: string[];
}

function checkFlags(file: string, flags: MarksFlags): void {
  const { blank, edits = [], deadline, roster, teams, out = '' } = flags;
  if (edits.length > 0 && deadline === undefined)
    refuse('--edits needs --deadline: words in its last 48 hours count half.');
  if (edits.length === 0 && deadline !== undefined) refuse('--deadline is for weighing edits. Add --edits.');
  if (blank && extname(out).toLowerCase() !== '.xlsx')
    refuse('--blank writes a .xlsx file. Name it, as in --out marks.xlsx.');
  checkResultFlags(flags, [file, ...edits, roster, teams]);
  if (blank && existsSync(out)) refuse(`${out} already exists, and may hold marks. Remove it, or give another name.`);
}

async function readTeams(file: SourceFile, flags: MarksFlags): Promise<MarkedTeam[]> {
  const text = new TextDecoder().decode(file.bytes);
  if (text.trimStart().startsWith('{')) return parseTeamsJson(file.name, text);
  const { students, teams } = readPeople(await readTables(file, flags), 'teams');
  const placed = new Set(teams.flatMap(({ members }) => members));
  const left = students.filter(({ id }) => !placed.has(id)).map(({ name }) => name);
  if (teams.length > 0 && left.length > 0) console.error(printable(`Left out, having no team: ${listed(left)}.`));
  const byId = new Map(students.map((student) => [student.id, student]));
  return teams.map(({ name, members }) => ({ name, members: members.flatMap((id) => byId.get(id) ?? []) }));
}

/** A class list's "Group" may be a tutorial group, so only a column that is headed "team" gives the teams. */
async function readClass(path: string, flags: MarksFlags): Promise<KnownMember[]> {
  const tables = await readTables(await readSourceFile(path), flags);
  const sheets = tables.map((table) => recordsOf(table, { team: ['team', 'team name'] }));
  const header = sheets.find(({ has, problems }) => has('team') && problems.length === 0)?.header('team');
  const { students, teams } = readPeople(tables, header === undefined ? undefined : 'teams', header);
  const teamOf = new Map(teams.flatMap(({ name, members }) => members.map((id) => [id, name] as const)));
  return students.map((student) => ({ ...student, team: teamOf.get(student.id) }));
}

async function readKnown(flags: MarksFlags): Promise<KnownMember[] | undefined> {
  const listedClass = flags.roster === undefined ? undefined : await readClass(flags.roster, flags);
  if (flags.teams === undefined) return listedClass;
  const file = await readSourceFile(flags.teams);
  const placed = withTheirTeams(await readTeams(file, flags));
  if (placed.length === 0) refuse(`${file.name} names no teams. It needs a column headed "team".`);
  const find = memberFinder(placed);
  return listedClass?.map((member) => ({ ...member, team: find(member)?.team })) ?? placed;
}

async function writeBlank(
  fileName: string,
  given: readonly MarkedTeam[],
  out: string,
  weights: Partial<Weights>,
  known: Member[] = [],
): Promise<void> {
  const byId = new Map(known.map((member) => [member.id, member]));
  const teams = given.map(({ name, members }) => ({
    name,
    members: members.map((member) => byId.get(member.id) ?? member),
  }));
  const students = teams.flatMap(({ members }) => members).length;
  if (students === 0) refuse(`${fileName} names no teams. It needs a column headed "team".`);
  await saveFile(out, await markingWorkbook(teams, weights));
  console.log(`Wrote ${out} for ${counted(students, 'student')} in ${counted(teams.length, 'team')}.`);
}

async function readLogs({ edits = [], include, encoding }: MarksFlags, zone: string): Promise<EditLog[]> {
  const logs: EditLog[] = [];
  const seen = new Set<string>();
  for (const path of edits) {
    const stats = statSync(path, { throwIfNoEntry: false });
    const identity = stats ? `${stats.dev} ${stats.ino}` : path;
    if (seen.has(identity)) refuse(`${path} is given to --edits twice. Give it once.`);
    seen.add(identity);
    if (stats?.isDirectory()) logs.push(await readHistory(path, include));
    else logs.push(...readEditsTables(await readTables(await readSourceFile(path), { encoding }), zone));
  }
  return logs;
}

export async function runMarks(path: string, flags: MarksFlags): Promise<void> {
  checkFlags(path, flags);
  const { out, timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone } = flags;
  // An offset such as UTC+2 is no place, and is read as it stands.
  const zone = zonesGiven(timeZone).length > 0 ? checkedGivenZone(timeZone) : timeZone;
  const weights = flags.weights === undefined ? {} : parseWeights(flags.weights);
  const deadline = flags.deadline === undefined ? undefined : parseDeadline(flags.deadline, zone);
  const file = await readSourceFile(path);
  const known = await readKnown(flags);
  if (flags.blank && out) return writeBlank(file.name, await readTeams(file, flags), out, weights, known);

  const logs = await readLogs(flags, zone);
  const results = await readMarks({ marks: file, logs, deadline, weights, known, encoding: flags.encoding });
  const json = JSON.stringify(results, null, 2);
  await writeResults(flags, json, resultReport(results));
  console.log(flags.json ? json : describeMarks(results));
  if (!flags.json) for (const warning of results.warnings) console.error(printable(warning));
}
