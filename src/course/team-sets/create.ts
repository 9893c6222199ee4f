import { FormteamsError } from '../../errors.js';
import { changeSettings, defaultSettings } from '../../formation/settings.js';
import type { FormationSettings } from '../../formation/types.js';
import type { Staff } from '../access/authority.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { type Course, checkedTitle, newId } from '../courses/course.js';
import { boards } from '../forming/drafts.js';
import { isCalled, nameTaken, type SetSettings, settingsChange } from './configure.js';
import { requireSet, type SetStaff } from './set-staff.js';
import { getSet, isLive, setsOf, type Task, type TeamSet, teamSets } from './team-set.js';

/** A set that is not stored yet. */
export function blankSet(context: Context, course: Course, number: number): TeamSet {
  return {
    // The id follows from the number, so two people who start the next set at once start the same one.
    // The course's age keeps it apart from the sets of a deleted course that a launch has brought back.
    id: `${course.id}-${course.createdAt.toString(36)}-${number}`,
    courseId: course.id,
    number,
    name: `Round ${number}`,
    isNamed: false,
    sections: null,
    state: 'closed',
    settings: defaultSettings,
    rules: { together: [], pins: [] },
    avoidEarlier: false,
    avoid: [],
    deadline: null,
    review: false,
    openedAt: null,
    remindedAt: null,
    task: null,
    taskError: null,
    held: null,
    publication: null,
    formerTeams: [],
    archivedAt: null,
    wakeAt: null,
    changes: 0,
    createdAt: context.now(),
  };
}

/** Topics belong to one project, so they are not passed on. */
function inherited({ topics: _topics, ...settings }: FormationSettings): FormationSettings {
  // Format 1 stored the default limit on grades as if it had been given. Its own set keeps that, and a new one need not.
  const isOldDefault =
    settings.defaultGradeSpread === undefined && settings.gradeSpread === defaultSettings.gradeSpread;
  return isOldDefault ? changeSettings(settings, { gradeSpread: 'auto' }) : settings;
}

/** The set after `last`, with its settings, archived or not. It is not stored yet. */
export function successorOf(context: Context, course: Course, last: TeamSet | undefined): TeamSet {
  const blank = blankSet(context, course, (last?.number ?? 0) + 1);
  return last
    ? { ...blank, settings: inherited(last.settings), avoidEarlier: last.avoidEarlier, review: last.review }
    : blank;
}

export interface NewSet extends SetSettings {
  name: string;
  /** Another set of the course, whose teams and settings this one starts with. */
  copyOf?: string;
  /** Whether to tell the caller in chat when the copy is ready. */
  notify?: boolean;
}

async function withTeamsOf(context: Context, source: SetStaff, set: TeamSet, notify: boolean): Promise<TeamSet> {
  const { id, name, settings, sections } = await getSet(context, source.setId);
  if (!(await boards.get(context.store, id))) {
    throw new FormteamsError('wrong-state', `${name} has no teams to copy yet. Form them first.`);
  }
  const task: Task = { id: newId(), kind: 'form', cause: 'staff', notify: notify ? source.memberId : null, copyOf: id };
  return { ...set, settings, sections, avoidEarlier: false, task, wakeAt: context.now() };
}

/** Starts a team set beside the others, with the settings of the latest. Nobody is messaged. */
export async function createSet(
  context: Context,
  staff: Staff,
  { copyOf, notify = false, ...wanted }: NewSet,
): Promise<TeamSet> {
  const { course } = staff;
  const source = copyOf === undefined ? null : await requireSet(context, staff, copyOf);
  const name = checkedTitle(wanted.name);
  for (;;) {
    const all = await setsOf(context, course.id);
    const namesake = all.find((other) => isLive(other) && isCalled(other, name));
    if (namesake) throw nameTaken(namesake);
    const next = { ...successorOf(context, course, all.at(-1)), name, isNamed: true };
    const configured = await settingsChange(context, staff, wanted, all);
    const set = configured(source ? await withTeamsOf(context, source, next, notify) : next);
    // Otherwise a colleague took the number first.
    if ((await teamSets.insert(context.store, [set])) === 0) continue;
    await audit(context, staff, 'start-round', { set: set.id });
    return set;
  }
}
