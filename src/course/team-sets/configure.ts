import { FormteamsError } from '../../errors.js';
import { changeSettings, checkSettings, type SettingsChange } from '../../formation/settings.js';
import { hasTopics } from '../../formation/topics/topic.js';
import { shorten } from '../../shorten.js';
import type { AnyStaff } from '../access/authority.js';
import { beyondLimits, covers } from '../access/limits.js';
import { rosterSeenBy } from '../access/seen.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { checkedTitle } from '../courses/course.js';
import type { Roster } from '../people/roster.js';
import { checkedDeadline } from './deadline.js';
import type { SetStaff } from './set-staff.js';
import { changeLiveSet, isLive, setsOf, type TeamSet } from './team-set.js';

export type SetSettings = Partial<
  Pick<TeamSet, 'name' | 'deadline' | 'review' | 'avoidEarlier' | 'avoid' | 'sections'>
> & {
  settings?: SettingsChange;
};

export const isCalled = (set: TeamSet, name: string): boolean => set.name.toLowerCase() === name.toLowerCase();

export const nameTaken = ({ name }: TeamSet): FormteamsError =>
  new FormteamsError('conflict', `This course already has a team set called ${name}. Choose another name.`);

export function checkedSections(wanted: readonly string[], { pool }: Roster, kept: readonly string[]): string[] {
  const known = [...new Set([...pool.flatMap(({ section }) => section ?? []), ...kept])].sort();
  const choices =
    known.length > 0
      ? `Its sections are ${shorten(known.join(', '), 300)}.`
      : 'Upload a file with a section column first.';
  if (wanted.length === 0)
    throw new FormteamsError('bad-input', `Choose at least one section, or the whole class. ${choices}`);
  const sections = wanted.map((name) => {
    const section =
      known.find((other) => other === name) ?? known.find((other) => other.toLowerCase() === name.toLowerCase());
    if (section === undefined)
      throw new FormteamsError('bad-input', `This course has no section "${shorten(name, 60)}". ${choices}`);
    return section;
  });
  return [...new Set(sections)];
}

function checkedName(set: TeamSet, wanted: string, others: readonly TeamSet[]): string {
  const name = checkedTitle(wanted);
  // A set may take over the name of the published one that it follows.
  const namesake = others.find(
    (other) => isLive(other) && isCalled(other, name) && !(other.publication && other.number < set.number),
  );
  if (namesake && name !== set.name) throw nameTaken(namesake);
  return name;
}

/** Reads what the settings are checked against, and gives the change to make to a set. That throws `bad-input`. */
export async function settingsChange(
  context: Context,
  staff: AnyStaff,
  wanted: SetSettings,
  setsRead?: readonly TeamSet[],
): Promise<(set: TeamSet) => TeamSet> {
  const roster = await rosterSeenBy(context, staff);
  const all = setsRead ?? (await setsOf(context, staff.course.id));
  if (wanted.sections === null && !covers(staff.limits, null)) throw beyondLimits(staff.limits);
  return (set) => {
    const {
      deadline = set.deadline,
      review = set.review,
      avoidEarlier = set.avoidEarlier,
      avoid = set.avoid,
      sections = set.sections,
    } = wanted;
    const others = all.filter(({ id }) => id !== set.id);
    if (deadline !== null && deadline !== set.deadline) checkedDeadline(context, deadline);
    if (!avoid.every((id) => others.some((other) => other.id === id))) {
      throw new FormteamsError('bad-input', 'A team set can only avoid the teammates of other sets of its course.');
    }
    const name = checkedName(set, wanted.name ?? set.name, others);
    const settings = changeSettings(set.settings, wanted.settings ?? {});
    checkSettings(settings);
    if (settings.method === 'paper' && (settings.meet || hasTopics(settings))) {
      throw new FormteamsError(
        'bad-input',
        "The paper's method has no meeting times or topics. Use the full search, or turn them off.",
      );
    }
    return {
      ...set,
      ...{ name, deadline, review, avoidEarlier, settings },
      isNamed: set.isNamed || name !== set.name,
      isSizeChosen: set.isSizeChosen || (wanted.settings?.teamCount ?? wanted.settings?.size) !== undefined,
      avoid: [...new Set(avoid)],
      sections: sections && checkedSections(sections, roster, set.sections ?? []),
    };
  };
}

/** Nobody is messaged, unless an open set now covers more students. */
export async function configureSet(context: Context, staff: SetStaff, settings: SetSettings): Promise<TeamSet> {
  const set = await changeLiveSet(context, staff.setId, await settingsChange(context, staff, settings));
  // The audit trail is read by programs, so its actions keep their names.
  await audit(context, staff, 'configure-round', { set: set.id });
  return set;
}
