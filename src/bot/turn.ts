import type { Principal } from '../course/access.js';
import type { Context } from '../course/context.js';
import { discoverMemberships, type Membership, membershipsOf } from '../course/identities.js';
import { digest } from '../digest.js';
import type { Inbound } from '../ports/chat.js';
import { blankConversation, type Conversation, conversationId, conversations } from './conversation.js';

/** The sender's place in one course. It proves nothing: pass `principal` through `requireStaff` or `requireStudent`. */
export interface Seat extends Membership {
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
  seats: Seat[];
  /** The seat that this event turned out to be about. */
  focus: Seat | null;
}

const attentionMs = 30 * 60_000;

export async function seatOf(context: Context, { from }: Inbound, { course, member }: Membership): Promise<Seat> {
  const owner = { courseId: course.id, memberId: member.id, platform: from.platform };
  const stored = (await conversations.get(context.store, conversationId(owner))) ?? blankConversation(owner);
  const principal = { kind: 'member', courseId: course.id, memberId: member.id } as const;
  return { course, member, principal, stored, conversation: { ...stored } };
}

export async function beginTurn(context: Context, inbound: Inbound, receivedAt: number): Promise<Turn> {
  const memberships = await membershipsOf(context, inbound.from);
  const seats = await Promise.all(memberships.map((membership) => seatOf(context, inbound, membership)));
  seats.sort((a, b) => b.stored.turn - a.stored.turn || b.course.createdAt - a.course.createdAt);
  return { context, inbound, receivedAt, stamp: digest(inbound.id).slice(0, 10), seats, focus: null };
}

/** Adds the courses that list the sender's email but have not matched it yet. It asks the platform, so it is rare. */
export async function discoverSeats(turn: Turn): Promise<void> {
  for (const membership of await discoverMemberships(turn.context, turn.inbound.from)) {
    if (turn.seats.some(({ course }) => course.id === membership.course.id)) continue;
    turn.seats.push(await seatOf(turn.context, turn.inbound, membership));
  }
}

/** Whether the talk about this course is recent enough for the next message to continue it. */
export const isRecent = (turn: Turn, { stored }: Seat): boolean => turn.receivedAt - stored.at < attentionMs;

/** Writes only what changed, since every write waits for the disk. */
export async function endTurn({ context, inbound, receivedAt, seats, focus }: Turn): Promise<void> {
  const next = Math.max(0, ...seats.map(({ stored }) => stored.turn)) + 1;
  // The focus goes first: once any record names this event as handled, the event is not run again.
  for (const seat of seats.toSorted((a, b) => Number(b === focus) - Number(a === focus))) {
    const isChanged = seat.stored.pinned || JSON.stringify(seat.conversation) !== JSON.stringify(seat.stored);
    if (!isChanged && !(seat === focus && seats.length > 1)) continue;
    const attention = seat === focus ? { turn: next, at: receivedAt } : {};
    await conversations.put(context.store, { ...seat.conversation, ...attention, handled: inbound.id, pinned: null });
  }
}

/**
 * Stores what things were like before an effect. If this event was begun before, it gives what was stored then under
 * this name, and the caller can see whether the effect took place.
 */
export async function pin<T>({ turn, seat }: { turn: Turn; seat: Seat }, name: string, value: T): Promise<T> {
  const eventId = turn.inbound.id;
  const values = seat.stored.pinned?.eventId === eventId ? seat.stored.pinned.values : {};
  if (name in values) return values[name] as T;
  seat.stored = { ...seat.stored, pinned: { eventId, values: { ...values, [name]: value } } };
  await conversations.put(turn.context.store, seat.stored);
  return value;
}
