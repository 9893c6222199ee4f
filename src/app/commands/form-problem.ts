import { readTables } from '../../../adapters/files/read.js';
import { FormteamsError } from '../../errors.js';
import {
  changeSettings,
  checkSettings,
  defaultSettings,
  noRules,
  type SettingsChange,
} from '../../formation/settings.js';
import type { FormationSettings, Problem, Rules, Student, Team } from '../../formation/types.js';
import type { RosterReading } from '../../roster/reading.js';
import { counted, listed, quoted, words } from '../../roster/text.js';
import { readTopicList } from '../../roster/topic-table.js';
import type { FormFlags } from './form-flags.js';
import type { EarlierResult } from './form-result.js';
import { findStudent, findStudents } from './form-students.js';
import { loadRoster, readSourceFile } from './roster-input.js';

/** Loaded only when it is needed, since its schemas take a tenth of a second. */
export async function loadResult(path: string): Promise<EarlierResult> {
  return (await import('./form-result.js')).readResult(path);
}

/** The settings that decide what else is read from the students' files. */
type Asked = Pick<FormationSettings, 'meet' | 'topics'> & { warnings: string[] };

export async function askedBy(flags: FormFlags, base = defaultSettings): Promise<Asked> {
  const meet = flags.meet === 0 ? undefined : (flags.meet ?? base.meet);
  if (flags.topics === undefined) return { meet, topics: base.topics, warnings: [] };
  const tables = await readTables(await readSourceFile(flags.topics), flags);
  return { meet, ...readTopicList(tables, flags.size ?? base.size) };
}

/** The problem that the roster, the flags and an earlier result describe. */
export async function problemFrom(
  reading: RosterReading,
  flags: FormFlags,
  base: EarlierResult | undefined,
  asked: Asked,
): Promise<{ problem: Problem; warnings: string[] }> {
  const { students, avoid } = reading;
  const settings = settingsFrom(students, flags, base?.settings ?? defaultSettings, asked);
  checkSettings(settings);
  const rules = await rulesFrom(reading, flags, base);
  const warnings = [...asked.warnings, ...reading.warnings];
  const unheeded = avoid.filter((pair) => !rules.apart.some((list) => pair.every((id) => list.includes(id))));
  if (unheeded.length > 0) {
    const wishes = counted(unheeded.length, 'wish', 'wishes');
    warnings.push(`The files hold ${wishes} to avoid a classmate. Add --keep-avoided-apart to use them.`);
  }
  return { problem: { students, settings, rules }, warnings };
}

function settingsFrom(students: Student[], flags: FormFlags, base: FormationSettings, asked: Asked): FormationSettings {
  const hasZones = students.some(({ availability }) => availability?.timeZone);
  const change: SettingsChange = {
    method: flags.method ?? base.method,
    size: flags.size ?? base.size,
    teamCount: flags.teams ?? (flags.size === undefined ? base.teamCount : null),
    seed: flags.seed ?? base.seed,
    isolation: flags.isolation ?? base.isolation,
    protectNonbinary: flags.protectNonbinary ?? base.protectNonbinary,
    gradeSpread: flags.gradeSpread,
    allowOutsiders: flags.allowOutsiders ?? base.allowOutsiders,
    preferMixed: flags.preferMixed ?? base.preferMixed,
    bySection: flags.bySection ?? base.bySection,
    spreadBy: flags.spreadBy?.map((typed) => findColumn(students, typed, '--spread-by')) ?? base.spreadBy,
    groupBy: flags.groupBy?.map((typed) => findColumn(students, typed, '--group-by')) ?? base.groupBy,
    meet: asked.meet,
    topics: asked.topics,
    timeZone: flags.timeZone ?? base.timeZone,
    termStart:
      flags.termStart ?? base.termStart ?? (asked.meet && hasZones ? new Date().toISOString().slice(0, 10) : undefined),
    friendsFirst: flags.friendsFirst ?? base.friendsFirst,
  };
  return changeSettings(base, change, students.length);
}

function findColumn(students: Student[], typed: string, flag: string): string {
  const columns = new Set(students.flatMap(({ attributes }) => Object.keys(attributes)));
  if (students.some(({ section }) => section !== null)) columns.add('section');
  const found = columns.has(typed) ? typed : [...columns].find((column) => words(column) === words(typed));
  if (found !== undefined) return found;
  const choice = columns.size > 0 ? `Choose from ${listed([...columns].map(quoted))}.` : 'Add it to the roster.';
  throw new FormteamsError('bad-input', `${flag}: there is no further column ${quoted(typed)}. ${choice}`);
}

async function rulesFrom({ students, avoid }: RosterReading, flags: FormFlags, base?: EarlierResult): Promise<Rules> {
  const carried = base?.rules ?? noRules;
  const lists = (typed: string[] | undefined, flag: string): Promise<string[][]> =>
    Promise.all((typed ?? []).map((list) => findStudents(students, list, flag)));
  const pins = await Promise.all((flags.pin ?? []).map((typed) => pinFrom(students, typed)));
  const earlier = await Promise.all((flags.earlier ?? []).map((path) => earlierTeams(students, path)));
  const locked = lockedTeams(flags.lock ?? [], base);
  // Forming anew is how a team is unlocked, so only a repair inherits locks.
  const stillLocked = flags.repair ? carried.locked.filter((old) => !locked.some((t) => t.number === old.number)) : [];
  return {
    apart: distinct([
      ...carried.apart,
      ...(await lists(flags.apart, '--apart')),
      ...(flags.keepAvoidedApart ? avoid : []),
    ]),
    together: distinct([...carried.together, ...(await lists(flags.together, '--together'))]),
    pins: [...carried.pins.filter((old) => !pins.some(({ studentId }) => studentId === old.studentId)), ...pins],
    locked: [...stillLocked, ...locked],
    earlier: distinct([...carried.earlier, ...earlier.flat()]),
  };
}

function distinct(lists: string[][]): string[][] {
  return [...new Map(lists.map((ids) => [JSON.stringify(ids.toSorted()), ids])).values()];
}

async function pinFrom(students: Student[], typed: string): Promise<Rules['pins'][number]> {
  const [, who, team] = /^(.+)=\s*(\d+)\s*$/.exec(typed) ?? [];
  if (who === undefined) {
    throw new FormteamsError('bad-input', `--pin ${quoted(typed)}: give a student and a team number, as in s12=3.`);
  }
  return { studentId: await findStudent(students, who, '--pin'), team: Number(team) };
}

function lockedTeams(typed: string[], base: EarlierResult | undefined): Team[] {
  const numbers = new Set(typed.flatMap((list) => list.split(',').map((number) => number.trim())));
  return [...numbers].map((number) => {
    if (!base) throw new FormteamsError('bad-input', '--lock needs the earlier teams. Add --from teams.json.');
    const team = base.teams.find((one) => String(one.number) === number);
    if (team) return team;
    const present = listed(base.teams.map((one) => one.number));
    throw new FormteamsError(
      'bad-input',
      `--lock: the earlier result has no team ${quoted(number)}. It has ${present}.`,
    );
  });
}

async function earlierTeams(students: Student[], path: string): Promise<string[][]> {
  const { teams } = /\.json$/i.test(path) ? await loadResult(path) : await loadRoster([path], {}, { withTeams: true });
  const ids = new Set(students.map(({ id }) => id));
  const lists = teams.map(({ members }) => members);
  if (lists.flat().some((id) => ids.has(id))) return lists;
  throw new FormteamsError(
    'bad-input',
    `--earlier: no team in ${path} holds a student of this class. It needs a team column, and the roster's ids.`,
  );
}
