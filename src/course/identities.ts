import type { ChatAccount, ChatAddress } from '../ports/chat.js';
import { defineCollection } from '../ports/collection.js';
import { type Context, platformOf } from './context.js';
import { courses, newId, spaceKey } from './courses.js';
import type { Course, Member } from './model.js';
import { refreshRoomsOf } from './rooms.js';
import { getRoster, type Roster } from './roster.js';

/** Ties a chat account to a member. */
export interface Identity extends ChatAddress {
  courseId: string;
  memberId: string;
  /** The email that made the match, or null when the member typed their code. */
  email: string | null;
}

export const addressKey = (address: ChatAddress): string => `${spaceKey(address)}:${address.userId}`;
export const identityId = (courseId: string, memberId: string): string => `${courseId}:${memberId}`;

export const identities = defineCollection<Identity>('identities', (identity) => ({
  id: identityId(identity.courseId, identity.memberId),
  scope: identity.courseId,
  tag: addressKey(identity),
}));

/** A match lapses when the course moves to another space, or the roster corrects the email or gives it to a successor. */
function holds(identity: Identity, course: Course, roster: Roster): boolean {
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
  const identity = await identities.get(context.store, identityId(course.id, memberId));
  if (!identity || !holds(identity, course, await getRoster(context, course.id))) return null;
  return { platform: identity.platform, space: identity.space, userId: identity.userId };
}

function matchByEmail(course: Course, roster: Roster, { userId, emails }: ChatAccount): Identity[] {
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

/** Reads the platform's directory, if anyone is still unmatched, and ties accounts to members by email. */
export async function matchDirectory(context: Context, course: Course): Promise<void> {
  if (!course.chat) return;
  const roster = await getRoster(context, course.id);
  const known = await identities.find(context.store, { scope: course.id });
  const valid = known.filter((identity) => holds(identity, course, roster));
  const matched = new Set(valid.map((identity) => identity.memberId));
  if ([...roster.pool, ...roster.staff].every((member) => matched.has(member.id))) return;

  const taken = new Set(valid.map((identity) => identity.userId));
  const accounts = await platformOf(context, course.chat.platform).directory(course.chat);
  for (const { memberId } of known.filter((identity) => !matched.has(identity.memberId))) {
    await identities.delete(context.store, identityId(course.id, memberId));
  }
  const found = accounts
    .filter((account) => !taken.has(account.userId))
    .flatMap((account) => matchByEmail(course, roster, account));
  await identities.insert(context.store, found);
}

export interface Membership {
  course: Course;
  /** Perhaps dropped or excluded: pass it through `requireStaff` or `requireStudent`. */
  member: Member;
}

async function knownMemberships(context: Context, address: ChatAddress): Promise<Membership[]> {
  const found: Membership[] = [];
  for (const identity of await identities.find(context.store, { tag: addressKey(address) })) {
    const course = await courses.get(context.store, identity.courseId);
    const roster = await getRoster(context, identity.courseId);
    const member = roster.byId.get(identity.memberId);
    if (course && member && holds(identity, course, roster)) found.push({ course, member });
  }
  return found;
}

/** Looks for the account's email in the space's courses. Asks the platform, so it is for when `membershipsOf` is not enough. */
export async function discoverMemberships(context: Context, address: ChatAddress): Promise<Membership[]> {
  if (address.platform === 'web') return membershipsOf(context, address);
  const known = await knownMemberships(context, address);
  const linked = await courses.find(context.store, { tag: spaceKey(address) });
  const others = linked.filter((course) => !known.some((membership) => membership.course.id === course.id));
  const account = others.length > 0 ? await platformOf(context, address.platform).account(address) : null;
  if (!account) return known;
  for (const course of others) {
    for (const identity of matchByEmail(course, await getRoster(context, course.id), account)) {
      if (await addressOf(context, course, identity.memberId)) continue;
      await identities.put(context.store, identity);
      await refreshRoomsOf(context, course, identity.memberId, newId());
    }
  }
  return knownMemberships(context, address);
}

/** Who a chat account is, in each course. Someone who is in none yet is looked up by email. */
export async function membershipsOf(context: Context, address: ChatAddress): Promise<Membership[]> {
  if (address.platform === 'web') {
    const course = await courses.get(context.store, address.space);
    const member = course && (await getRoster(context, course.id)).byId.get(address.userId);
    return course && member ? [{ course, member }] : [];
  }
  const known = await knownMemberships(context, address);
  return known.length > 0 ? known : discoverMemberships(context, address);
}
