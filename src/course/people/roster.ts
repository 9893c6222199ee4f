import { FormteamsError } from '../../errors.js';
import { cachedRead } from '../../ports/cached.js';
import { defineCollection } from '../../ports/collection.js';
import type { Context } from '../context.js';
import { isInPool, isStaff, type Member, withHandEdits } from './member.js';

export const maxMembers = 15_000;

// One record per course, so that an import takes effect whole or not at all.
export const rosters = defineCollection<{ courseId: string; members: Member[] }>('rosters', (roster) => ({
  id: roster.courseId,
  scope: roster.courseId,
}));

/** Shared between callers until the roster changes, so it is read-only, and can key a WeakMap. */
export interface Roster {
  version: number;
  members: readonly Member[];
  byId: ReadonlyMap<string, Member>;
  /** By lower-case email. An address that two current members share identifies neither. */
  byEmail: ReadonlyMap<string, Member | null>;
  /** Who is to be placed in teams. */
  pool: readonly Member[];
  staff: readonly Member[];
}

export function indexRoster(version: number, members: Member[]): Roster {
  const byEmail = new Map<string, Member | null>();
  for (const member of members) {
    const email = member.email?.toLowerCase();
    if (email && !member.dropped) byEmail.set(email, byEmail.has(email) ? null : member);
  }
  const byId = new Map(members.map((member) => [member.id, member]));
  return { version, members, byId, byEmail, pool: members.filter(isInPool), staff: members.filter(isStaff) };
}

/** About 40,000 people. */
const cachedChars = 12_000_000;

const readRoster = cachedRead<{ members: Member[] }, Roster>(rosters.name, cachedChars, ({ members }, version) =>
  indexRoster(version, members),
);

/** Costs one small read while the roster is unchanged, so a message from one student does not cost a whole class. */
export async function getRoster({ store }: Context, courseId: string): Promise<Roster> {
  return (await readRoster(store, courseId)) ?? indexRoster(0, []);
}

/** `change` may run more than once, and cannot undo `byHand`. Call `wakeSets` afterwards if students may have come or gone. */
export async function changeRoster(
  context: Context,
  courseId: string,
  change: (members: Member[]) => Member[],
): Promise<void> {
  await rosters.update(context.store, courseId, (roster) => {
    const before = JSON.stringify(roster?.members);
    const members = change(roster?.members ?? []).map(withHandEdits);
    if (members.length > maxMembers) {
      throw new FormteamsError(
        'too-large',
        `A course can hold ${maxMembers} people, and this would make ${members.length}. Split it into several courses.`,
      );
    }
    return JSON.stringify(members) === before ? null : { courseId, members };
  });
}

export interface PoolChange {
  joined: string[];
  left: string[];
  /** So many left at once that a wrong file or a broken reply is the likelier cause. */
  sharplySmaller: boolean;
}

export function comparePools(before: readonly Member[], after: readonly Member[]): PoolChange {
  const idsOf = (members: readonly Member[]): Set<string> =>
    new Set(
      members
        .map(withHandEdits)
        .filter(isInPool)
        .map((member) => member.id),
    );
  const [was, is] = [idsOf(before), idsOf(after)];
  const left = [...was].filter((id) => !is.has(id));
  return {
    joined: [...is].filter((id) => !was.has(id)),
    left,
    sharplySmaller: left.length > 0 && (left.length === was.size || left.length > Math.max(3, was.size / 4)),
  };
}

export async function requireStudentRecord(context: Context, courseId: string, memberId: string): Promise<Member> {
  const member = (await getRoster(context, courseId)).byId.get(memberId);
  if (member?.role !== 'student') throw new FormteamsError('not-found', 'That person is not a student of this course.');
  return member;
}

export async function changeMember(
  context: Context,
  courseId: string,
  memberId: string,
  change: (member: Member, members: readonly Member[]) => Partial<Member>,
): Promise<void> {
  await changeRoster(context, courseId, (members) =>
    members.map((member) => (member.id === memberId ? { ...member, ...change(member, members) } : member)),
  );
}
