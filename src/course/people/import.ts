import { setImmediate } from 'node:timers/promises';
import { FormteamsError } from '../../errors.js';
import type { ColumnChoices, RosterReading, RosterStudent } from '../../roster/reading.js';
import type { SourceFile } from '../../roster/table.js';
import type { Staff } from '../access/authority.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { type Course, changeCourse, getCourse } from '../courses/course.js';
import { fileAnswers } from '../questions/answering.js';
import { availability } from '../questions/availability.js';
import type { Question } from '../questions/question.js';
import { teammates } from '../questions/teammates.js';
import { topicRanking } from '../questions/topics.js';
import { keepEachApart } from '../team-sets/change-rules.js';
import { ensureLatestSet } from '../team-sets/latest.js';
import { requireSet } from '../team-sets/set-staff.js';
import { getLiveSet, setsOf, type TeamSet, wakeSets } from '../team-sets/team-set.js';
import { type ImportMode, type Merging, mergeReading, newcomersAmong } from './import-merge.js';
import { gradeOf, isInPool, type Member, withHandEdits } from './member.js';
import { changeRoster, comparePools, getRoster, type Roster } from './roster.js';

export interface ImportOptions {
  columns?: ColumnChoices;
  /** Without it, the first upload to a course with no LMS is the class list, and later ones are joined to it. */
  mode?: ImportMode;
  /** Go ahead although the new class list is sharply smaller. */
  acceptSmaller?: boolean;
  /** The team set that the files' nominations, times and topics are for. Without it, the latest. */
  setId?: string;
  /** Add the people whom a joined file lists and the class does not have. */
  addNew?: boolean;
  /** Keep the grades of those to whom the file gives none. Without it, only a file of newcomers alone does so. */
  keepGrades?: boolean;
  /** Make each wish not to work with someone a keep-apart rule. */
  keepAvoidedApart?: boolean;
}

export interface ImportPreview {
  mode: ImportMode;
  reading: RosterReading;
  /** Names. */
  joining: string[];
  leaving: string[];
  sharplySmaller: boolean;
  /** Those whom `addNew` adds, or would add. */
  newPeople: string[];
  /** Students who stay in or out of the class against this list, since the staff added or dropped them by hand. */
  keptByHand: string[];
  /** How many students would have a grade afterwards, how many would lose theirs, and how many `keepGrades` is about. */
  grades: { after: number; lost: number; keepable: number };
  /** Who would rather not work with whom. */
  avoided: [string, string][];
}

/** Bare, so that whatever the reading holds of grades, genders and nominations came from the files. */
function asKnown({ id, name, email, lmsIds }: Member): RosterStudent {
  return { id, name, email, lmsIds, gender: null, grade: null, nominations: [], section: null, attributes: {} };
}

const hasGrades = ({ students }: RosterReading): boolean => students.some(({ grade }) => grade !== null);

function gradeCounts(course: Course, before: Roster, after: Member[], given: Set<string>): ImportPreview['grades'] {
  const pool = after.map(withHandEdits).filter(isInPool);
  const gradeAfter = (member: Member): number | null => (given.size > 0 ? member.grades.file : gradeOf(course, member));
  const graded = new Set(before.pool.filter((member) => gradeOf(course, member) !== null).map(({ id }) => id));
  const canKeep = given.size > 0 && course.gradeSource.kind === 'file';
  return {
    after: pool.filter((member) => gradeAfter(member) !== null).length,
    lost: pool.filter((member) => graded.has(member.id) && gradeAfter(member) === null).length,
    keepable: canKeep ? pool.filter(({ id }) => graded.has(id) && !given.has(id)).length : 0,
  };
}

/** The set whose questions the files may answer. */
async function setAnswered(context: Context, course: Course, { setId }: ImportOptions): Promise<TeamSet | undefined> {
  return (await setsOf(context, course.id)).findLast(({ id }) => setId === undefined || id === setId);
}

async function planImport(
  context: Context,
  staff: Staff,
  files: SourceFile[],
  options: ImportOptions,
): Promise<{ preview: ImportPreview; merging: Merging }> {
  const { course } = staff;
  const roster = await getRoster(context, course.id);
  const mode = options.mode ?? (course.lms || roster.pool.length > 0 ? 'join' : 'class-list');
  if (mode === 'class-list' && course.lms) {
    throw new FormteamsError(
      'bad-input',
      "This course's class list comes from its LMS. A file can add grades, genders, sections or nominations to it.",
    );
  }
  const { meet, topics } = (await setAnswered(context, course, options))?.settings ?? {};
  const wanted = { columns: options.columns, withTimes: Boolean(meet), topics: topics?.map(({ name }) => name) };
  function read(known?: readonly Member[]): Promise<RosterReading> {
    const students = known?.filter(({ role, dropped }) => role === 'student' && !dropped);
    return context.files.readRoster(files, { ...wanted, known: students?.map(asKnown) });
  }
  const first = await read(mode === 'join' ? roster.members : undefined);
  const offered = mode === 'join' && !course.lms ? newcomersAmong(roster.members, first.strangers) : [];
  const newcomers = options.addNew ? offered : [];
  const reading = newcomers.length > 0 ? await read([...roster.members, ...newcomers]) : first;
  // Reading can take a minute, and must not bring back what was deleted or erased meanwhile.
  await getCourse(context, course.id);
  const { byId } = await getRoster(context, course.id);
  const hasLeft = ({ id, dropped }: Member): boolean => !dropped && byId.get(id)?.dropped !== false;
  if (roster.members.some(hasLeft)) return planImport(context, staff, files, options);
  const keepsGrades = options.keepGrades ?? (newcomers.length > 0 && !hasGrades(first));
  const merging = { mode, newcomers, replacesGrades: hasGrades(reading) && !keepsGrades };
  const { members, memberIds } =
    reading.questions.length > 0
      ? { members: [...roster.members], memberIds: new Map<string, string>() }
      : mergeReading(roster.members, reading, merging);
  const { joined, left, sharplySmaller } = comparePools(roster.members, members);
  const idOf = (id: string): string => memberIds.get(id) ?? id;
  const names = new Map(members.map(withHandEdits).map(({ id, name }) => [id, name]));
  const nameOf = (id: string): string => names.get(id) ?? id;
  const given = new Set(reading.students.flatMap(({ id, grade }) => (grade === null ? [] : idOf(id))));
  const preview: ImportPreview = {
    ...{ mode, reading, sharplySmaller, joining: joined.map(nameOf), leaving: left.map(nameOf) },
    newPeople: offered.map(({ name }) => name),
    keptByHand: members.filter((one) => withHandEdits(one).dropped !== one.dropped).map(({ id }) => nameOf(id)),
    grades: gradeCounts(course, roster, members, given),
    avoided: reading.avoid.map(([who, whom]) => [nameOf(idOf(who)), nameOf(idOf(whom))]),
  };
  return { preview, merging };
}

/** Says how the files would be read and what would change. Stores nothing. */
export async function previewImport(
  context: Context,
  staff: Staff,
  files: SourceFile[],
  options: ImportOptions = {},
): Promise<ImportPreview> {
  return (await planImport(context, staff, files, options)).preview;
}

/** `notKeptApart` are the wishes that `keepAvoidedApart` left out, since each would contradict another rule. */
export type Imported = ImportPreview & { notKeptApart: [string, string][] };

/** Everything is read and checked before the first write, so a failed import changes nothing. */
export async function importFiles(
  context: Context,
  staff: Staff,
  files: SourceFile[],
  options: ImportOptions = {},
): Promise<Imported> {
  const courseId = staff.course.id;
  const { preview, merging } = await planImport(context, staff, files, options);
  const { reading, leaving } = preview;
  if (reading.questions.length > 0)
    throw new FormteamsError('bad-input', reading.questions.map(({ message }) => message).join('\n'));
  if (preview.sharplySmaller && !options.acceptSmaller) {
    throw new FormteamsError(
      'conflict',
      `This file would drop ${leaving.length} students from the class. Check that it is the whole class list, then confirm.`,
    );
  }

  const named = options.setId === undefined ? null : await requireSet(context, staff, options.setId);
  const nominators = reading.students.filter(({ nominations }) => nominations.length > 0);
  const hasAnswers =
    nominators.length > 0 || reading.students.some((student) => student.availability || student.topics);
  if (named && hasAnswers) await getLiveSet(context, named.setId);

  // Planning and storing a very large class each take a while, so other requests get a turn between them.
  await setImmediate();
  let memberIds = new Map<string, string>();
  await changeRoster(context, courseId, (members) => {
    const merged = mergeReading(members, reading, merging);
    memberIds = merged.memberIds;
    return merged.members;
  });
  if (hasGrades(reading)) await changeCourse(context, courseId, () => ({ gradeSource: { kind: 'file' } }));

  const idOf = (id: string): string => memberIds.get(id) ?? id;
  if (hasAnswers) {
    const setId = named?.setId ?? (await ensureLatestSet(context, courseId)).id;
    const file = async <Value>(
      question: Question<Value>,
      answerOf: (student: RosterStudent) => Value | undefined,
    ): Promise<void> => {
      const given = reading.students.flatMap((student) => {
        const value = answerOf(student);
        return value === undefined ? [] : [[idOf(student.id), value] as const];
      });
      if (given.length > 0) await fileAnswers(context, setId, question, new Map(given));
    };
    await file(teammates, ({ nominations }) => (nominations.length > 0 ? nominations.map(idOf) : undefined));
    await file(availability, (student) => student.availability);
    await file(topicRanking, (student) => student.topics);
  }
  await wakeSets(context, courseId);
  await audit(context, staff, 'import', { files: files.length, joined: preview.joining.length, left: leaving.length });
  const pairs = options.keepAvoidedApart ? reading.avoid.map((pair) => pair.map(idOf)) : [];
  const refused = new Set(pairs.length > 0 ? await keepEachApart(context, staff, pairs) : []);
  return { ...preview, notKeptApart: preview.avoided.filter((_, i) => refused.has(pairs[i] as string[])) };
}
