import type { Principal } from '../course/access/authority.js';
import type { Context } from '../course/context.js';
import { type CourseMember, discoverMemberships, membershipsOf } from '../course/people/memberships.js';
import { digest } from '../digest.js';
import type { Inbound } from '../ports/chat.js';
import { blankConversation, type Conversation, conversationId, conversations } from './conversation.js';

/** The sender's place in one course. It proves nothing: pass `principal` through `requireStaff` or `requireStudent`. */
export interface Membership extends CourseMember {
  principal: Principal;
  /** As it was before this event. */
  stored: Conversation;
  /** Changed freely during the turn, and stored at its end. */
  conversation: Conversation;
}

/** The handling of one event. */
export interface Turn {
  context: Context;
  inbound: Inbound;
  /** "Tomorrow" counts from here, so that it means the same on a second try. */
  receivedAt: number;
  /** Marks the buttons of this turn's question. */
  stamp: string;
  /** The course last talked about comes first. */
  memberships: Membership[];
  /** The membership that this event turned out to be about. */
  focus: Membership | null;
}

/** A turn, once it is known which course it is about. */
export interface MemberTurn extends Pick<Turn, 'context' | 'inbound' | 'receivedAt' | 'stamp'> {
  membership: Membership;
}

export const memberTurn = ({ context, inbound, receivedAt, stamp }: Turn, membership: Membership): MemberTurn => ({
  context,
  inbound,
  receivedAt,
  stamp,
  membership,
});

export const attentionMs = 30 * 60_000;

export async function membershipOf(
  context: Context,
  { from }: Inbound,
  { course, member }: CourseMember,
): Promise<Membership> {
  const owner = { courseId: course.id, memberId: member.id, platform: from.platform };
  const stored = (await conversations.get(context.store, conversationId(owner))) ?? blankConversation(owner);
  const principal = { kind: 'member', courseId: course.id, memberId: member.id } as const;
  return { course, member, principal, stored, conversation: { ...stored } };
}

export async function beginTurn(
  context: Context,
  inbound: Inbound,
  receivedAt: number,
  isRepeat = false,
): Promise<Turn> {
  const known = await membershipsOf(context, inbound.from);
  const memberships = await Promise.all(known.map((found) => membershipOf(context, inbound, found)));
  memberships.sort((a, b) => b.stored.turn - a.stored.turn || b.course.createdAt - a.course.createdAt);
  const stamp = digest(inbound.id).slice(0, 10);
  const sentAt = Math.min(inbound.sentAt, receivedAt);
  const message = { id: `${inbound.from.platform}:${inbound.id}`, isRepeat, audited: [] };
  return { context: { ...context, sentAt, message }, inbound, receivedAt, stamp, memberships, focus: null };
}

/** Adds the courses that list the sender's email but have not matched it yet. It asks the platform, so it is rare. */
export async function discoverCourses(turn: Turn): Promise<void> {
  for (const membership of await discoverMemberships(turn.context, turn.inbound.from)) {
    if (turn.memberships.some(({ course }) => course.id === membership.course.id)) continue;
    turn.memberships.push(await membershipOf(turn.context, turn.inbound, membership));
  }
}

/** Whether the talk about this course is recent enough for the next message to continue it. */
export const isRecent = (turn: Pick<Turn, 'receivedAt'>, { stored }: Membership): boolean =>
  turn.receivedAt - stored.at < attentionMs;

/** Writes only what changed, since every write waits for the disk. */
export async function endTurn({ context, inbound, receivedAt, memberships, focus }: Turn): Promise<void> {
  const next = Math.max(0, ...memberships.map(({ stored }) => stored.turn)) + 1;
  // The focus goes first: once any record names this event as handled, the event is not run again.
  for (const membership of memberships.toSorted((a, b) => Number(b === focus) - Number(a === focus))) {
    const isChanged =
      membership.stored.pinned || JSON.stringify(membership.conversation) !== JSON.stringify(membership.stored);
    if (!isChanged && !(membership === focus && memberships.length > 1)) continue;
    const attention = membership === focus ? { turn: next, at: receivedAt } : {};
    await conversations.put(context.store, {
      ...membership.conversation,
      ...attention,
      handled: inbound.id,
      pinned: null,
    });
  }
}

/**
 * Stores what things were like before an effect. If this event was begun before, it gives what was stored then under
 * this name, and the caller can see whether the effect took place. If it did, the caller still calls `audit`, in case
 * the earlier try ended just before that.
 */
export async function pin<T>({ context, inbound, membership }: MemberTurn, name: string, value: T): Promise<T> {
  const eventId = inbound.id;
  const values = membership.stored.pinned?.eventId === eventId ? membership.stored.pinned.values : {};
  if (name in values) return values[name] as T;
  membership.stored = { ...membership.stored, pinned: { eventId, values: { ...values, [name]: value } } };
  await conversations.put(context.store, membership.stored);
  return value;
}
