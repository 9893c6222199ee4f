import { FormteamsError } from '../../errors.js';
import type { FormationSettings, RepairMode, Rules, Team } from '../../formation/types.js';
import { cachedRead } from '../../ports/cached.js';
import { defineCollection } from '../../ports/collection.js';
import type { Context } from '../context.js';
import type { Course } from '../courses/course.js';
import { Deleted } from '../courses/deleted.js';

export type SetState = 'collecting' | 'closed' | 'drafted' | 'publishing' | 'published';

/** A solve that has been asked for. */
export interface Task {
  id: string;
  kind: 'form' | 'repair';
  /** A deadline's task reads the LMS first, and publishes unless it has reason to hold. */
  cause: 'staff' | 'deadline';
  /** The member to tell in chat when it is done. */
  notify: string | null;
  /** For a repair. Without it, the aims are restored. */
  mode?: RepairMode;
  /** Another set, whose teams are taken over in place of a search. */
  copyOf?: string;
}

export interface PublishedTeam extends Team {
  /** What its channel and LMS group go by. It follows the people, whatever their number, and is never given to others. */
  key: number;
}

/** A team that was published once, with the members that it had last. Its channel and LMS group are left alone. */
export interface FormerTeam extends PublishedTeam {
  /** It was published by mistake, so its members are taken out of its channel. */
  isTakenBack: boolean;
}

export interface Publication {
  /** Counts the presses of Publish. */
  run: number;
  /** The board's revision that was published. */
  revision: number;
  teams: PublishedTeam[];
  /** What taking this back returns to. Null for a first publication, and absent where there is no way back. */
  before?: Pick<Publication, 'revision' | 'teams'> | null;
  startedAt: number;
  finishedAt: number | null;
  /** Whom to tell in chat when it has finished. */
  notify: 'all' | { memberId: string } | null;
  /** Why no further rooms are tried in this run. */
  halted: string | null;
  /** Null while the LMS groups are being written. */
  groups: { state: 'written' | 'skipped' } | { state: 'failed'; reason: string } | null;
}

/** One grouping of a course, such as "Lab pairs". A course has any number, live at once. */
export interface TeamSet {
  id: string;
  courseId: string;
  /** From 1 within the course. */
  number: number;
  name: string;
  /** False until the staff give it a name. Sets without one follow each other, as Round 1 and Round 2. */
  isNamed: boolean;
  /** The sections whose students it places, or null for the whole class. */
  sections: string[] | null;
  /** A set that is set up but not yet opened is `closed`, with no `openedAt`. */
  state: SetState;
  settings: FormationSettings;
  /** Who is kept apart is a rule of the course. */
  rules: Pick<Rules, 'together' | 'pins'>;
  /** Avoid teammates from the course's earlier sets. */
  avoidEarlier: boolean;
  /** Avoid teammates from these sets too. */
  avoid: string[];
  deadline: number | null;
  /** At the deadline, wait for the staff before publishing. */
  review: boolean;
  openedAt: number | null;
  /** The latest opening, and the member of staff who is told how many it reached. */
  asked?: { at: number; by: string };
  remindedAt: number | null;
  /** The deadline ahead of which the turnout has been looked at. */
  turnoutCheckedFor?: number;
  /** Whether the staff have given a size or a number of teams. */
  isSizeChosen?: boolean;
  /** From when it stops taking answers until forming reads them. Meanwhile a message that was sent before `at` counts. */
  closing?: { at: number; waitingSince?: number };
  task: Task | null;
  /** Why the latest task failed. */
  taskError: string | null;
  /** Why the deadline's draft was not published. */
  held: { reason: 'review' | 'request' | 'turnout' | 'shortfall' | 'sync' | 'changed'; detail: string | null } | null;
  publication: Publication | null;
  formerTeams: FormerTeam[];
  /** The latest taking back of a publication. It counts as a run, and is pending until its jobs have been asked for. */
  takenBack?: { run: number; at: number; isPending: boolean };
  archivedAt: number | null;
  /** How often the staff have asked again for its rooms to be archived. */
  archiveRetries?: number;
  /** When the scheduler should next look at it. Set in the same write as a change, so a crash loses no follow-up. */
  wakeAt: number | null;
  /** Counts the changes, so that the scheduler can tell whether one came while it looked. */
  changes: number;
  createdAt: number;
}

export const teamSets = defineCollection<TeamSet>('team-sets', (set) => ({
  id: set.id,
  scope: set.courseId,
  at: set.wakeAt,
}));

/** Oldest first. */
export async function setsOf(context: Context, courseId: string): Promise<TeamSet[]> {
  return (await teamSets.find(context.store, { scope: courseId })).sort((a, b) => a.number - b.number);
}

export const isLive = (set: TeamSet): boolean => set.archivedAt === null;

export const liveSetsOf = async (context: Context, courseId: string): Promise<TeamSet[]> =>
  (await setsOf(context, courseId)).filter(isLive);

/** Each student's message and notice reads their set, which holds every team. What it gives is shared, so read-only. */
export const findSet = cachedRead<TeamSet, TeamSet>(teamSets.name, 8_000_000, (set) => set);

export async function getSet(context: Context, setId: string): Promise<TeamSet> {
  const set = await findSet(context.store, setId);
  if (!set) throw new Deleted('team set');
  return set;
}

export function checkLive(set: TeamSet): TeamSet {
  if (isLive(set)) return set;
  throw new FormteamsError(
    'wrong-state',
    `${set.name} is archived, so it can be read but not changed. Start a new team set, which can copy its teams.`,
  );
}

export const getLiveSet = async (context: Context, setId: string): Promise<TeamSet> =>
  checkLive(await getSet(context, setId));

/** Changes a set and has the scheduler follow up. `change` may run more than once, and returns null to change nothing. */
export async function changeSet(
  context: Context,
  setId: string,
  change: (set: TeamSet) => Partial<TeamSet> | null,
): Promise<TeamSet> {
  const changed = await teamSets.update(context.store, setId, (set) => {
    const difference = set && change(set);
    if (!difference) return null;
    const next = { ...set, ...difference, wakeAt: context.now(), changes: set.changes + 1 };
    if (next.state !== 'closed') return { ...next, closing: undefined };
    const closedAt = Math.min(context.now(), set.deadline ?? Infinity);
    return set.state === 'collecting' ? { ...next, closing: { at: closedAt } } : next;
  });
  return changed ?? getSet(context, setId);
}

/** For what the staff ask for, which an archived set refuses. */
export const changeLiveSet: typeof changeSet = (context, setId, change) =>
  changeSet(context, setId, (set) => change(checkLive(set)));

/** Whether its next step comes when jobs of its own have finished. */
export const awaitsJobs = ({ state, takenBack }: TeamSet): boolean =>
  state === 'publishing' || takenBack?.isPending === true;

/** After a change of roster or chat link: late joiners are asked, and those whose nominee left are told. */
export async function wakeSets(context: Context, courseId: string): Promise<void> {
  for (const set of await liveSetsOf(context, courseId)) {
    if (set.state === 'collecting' || awaitsJobs(set)) await changeSet(context, set.id, () => ({}));
  }
}

/** The clock decides, so no answer slips in between the deadline and the scheduler's next look. */
export function isOpen(set: TeamSet, now: number): boolean {
  return set.state === 'collecting' && isLive(set) && (set.deadline === null || now < set.deadline);
}

/** Whether the answer in hand counts: the set is open, or was when the message was sent and has not been formed since. */
export function takesAnswer({ now, sentAt = now() }: Context, set: TeamSet): boolean {
  return isOpen(set, sentAt) || (isLive(set) && set.closing !== undefined && sentAt < set.closing.at);
}

export const isBusy = ({ task, state }: TeamSet): boolean => task !== null || state === 'publishing';

/** The course's title is enough for the latest of sets that have no names. */
export const needsName = (set: TeamSet, all: readonly TeamSet[]): boolean =>
  set.isNamed || all.some((other) => isLive(other) && (other.isNamed || other.number > set.number));

/** What a set goes by in messages. */
export const titleOf = ({ title }: Pick<Course, 'title'>, set: TeamSet | null, all: readonly TeamSet[]): string =>
  set && needsName(set, all) ? `${set.name} (${title})` : title;
