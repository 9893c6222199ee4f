import type { ChatAccount, ChatAddress } from '../../ports/chat.js';
import { defineCollection } from '../../ports/collection.js';
import { type Context, platformOf } from '../context.js';
import { type Course, spaceKey } from '../courses/course.js';
import { noteObstacle } from './class-team.js';
import { type Member, memberRecordId } from './member.js';
import { getRoster, type Roster } from './roster.js';

/** Ties a chat account to a member. */
export interface Identity extends ChatAddress {
  courseId: string;
  memberId: string;
  /** The email that made the match, or null when the member typed their code or the staff linked them. */
  email: string | null;
  /** The member of staff who did. */
  linkedBy?: string;
}

export const addressKey = (address: ChatAddress): string => `${spaceKey(address)}:${address.userId}`;

export const identities = defineCollection<Identity>('identities', (identity) => ({
  id: memberRecordId(identity.courseId, identity.memberId),
  scope: identity.courseId,
  tag: addressKey(identity),
}));

/** A match lapses when the course moves to another space, or the roster corrects the email or gives it to a successor. */
export function holds(identity: Identity, course: Course, roster: Roster): boolean {
  const member = roster.byId.get(identity.memberId);
  if (!member || !course.chat || spaceKey(course.chat) !== spaceKey(identity)) return false;
  if (identity.email === null) return true;
  return identity.email === member.email?.toLowerCase() && !(member.dropped && roster.byEmail.has(identity.email));
}

/** The ids of the members who have a chat account. */
export async function matchedMembers(context: Context, course: Course): Promise<Set<string>> {
  const roster = await getRoster(context, course.id);
  const known = await identities.find(context.store, { scope: course.id });
  return new Set(known.filter((identity) => holds(identity, course, roster)).map(({ memberId }) => memberId));
}

export async function addressOf(context: Context, course: Course, memberId: string): Promise<ChatAddress | null> {
  const identity = await identities.get(context.store, memberRecordId(course.id, memberId));
  if (!identity || !holds(identity, course, await getRoster(context, course.id))) return null;
  return { platform: identity.platform, space: identity.space, userId: identity.userId };
}

export function matchByEmail(course: Course, roster: Roster, { userId, emails }: ChatAccount): Identity[] {
  for (const email of emails.map((address) => address.toLowerCase())) {
    const member = roster.byEmail.get(email);
    if (member && course.chat) {
      return [
        {
          platform: course.chat.platform,
          space: course.chat.space,
          userId,
          courseId: course.id,
          memberId: member.id,
          email,
        },
      ];
    }
  }
  return [];
}

/** Asks the platform for those who are still unmatched, and ties accounts to members by email. */
export async function matchDirectory(context: Context, course: Course): Promise<void> {
  if (!course.chat) return;
  const roster = await getRoster(context, course.id);
  const known = await identities.find(context.store, { scope: course.id });
  const valid = known.filter((identity) => holds(identity, course, roster));
  const matched = new Set(valid.map((identity) => identity.memberId));
  const unmatched = [...roster.pool, ...roster.staff].filter((member) => !matched.has(member.id));
  if (unmatched.length === 0) return;

  const taken = new Set(valid.map((identity) => identity.userId));
  const emails = unmatched.flatMap(({ email }) => email?.toLowerCase() ?? []);
  const accounts = await platformOf(context, course.chat.platform).directory(course.chat, emails);
  for (const { memberId } of known.filter((identity) => !matched.has(identity.memberId))) {
    await identities.delete(context.store, memberRecordId(course.id, memberId));
  }
  const found = accounts
    .filter((account) => !taken.has(account.userId))
    .flatMap((account) => matchByEmail(course, roster, account));
  await identities.insert(context.store, found);
  await noteObstacle(context, course, accounts);
}

export function whyUnmatched(course: Course, member: Member | undefined): string {
  if (course.chat?.obstacle) return course.chat.obstacle;
  const where = course.chat?.platform === 'teams' ? 'the class team' : 'the workspace';
  const cause = member?.email
    ? `Nobody in ${where} has their email address`
    : 'The roster has no email address for them';
  return `${cause}. They can answer on their own formteams page, which also shows a code to link their account.`;
}

export const isOnlyTie = async ({ store }: Context, identity: Identity): Promise<boolean> =>
  (await store.count(identities.name, { tag: addressKey(identity) })) === 1;

/** What is kept about the chat account itself goes with its last course. */
export async function forgetIdentity(context: Context, identity: Identity): Promise<void> {
  const { store, sideRecords } = context;
  if (await isOnlyTie(context, identity)) {
    for (const collection of sideRecords.byAccount) await store.delete(collection, identity.userId);
  }
  await identities.delete(store, memberRecordId(identity.courseId, identity.memberId));
}

export async function forgetIdentities(context: Context, courseId: string): Promise<void> {
  const known = await identities.find(context.store, { scope: courseId });
  await Promise.all(known.map((identity) => forgetIdentity(context, identity)));
}
