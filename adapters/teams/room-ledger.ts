import type { Room } from '../../src/ports/chat.js';
import { defineCollection } from '../../src/ports/collection.js';

/** What has been tried for one room. It is written before each request, so it outlives a lost answer or a crash. */
export interface RoomEntry {
  id: string;
  /** Fixed at the first try, so that Teams itself refuses a second channel. */
  name: string;
  room: Room | null;
  /** Whether a channel has been asked for. */
  askedForChannel: boolean;
  /** Someone who is in the group chat, if one has been asked for. Graph lists chats only by member. */
  chatMember: string | null;
  /** When the last request went out, unless we know that it had no effect. */
  unansweredAt: number | null;
  /** Requests that were sent and made no room that we know of, not counting those that were throttled. */
  failures: number;
}

export const roomEntries = defineCollection<RoomEntry>('teams-rooms', ({ id }) => ({ id }));

/** Which kind of room a round's teams get from now on. */
export interface RoundPlan {
  id: string;
  kind: Room['kind'];
  teamCount: number;
}

export const roundPlans = defineCollection<RoundPlan>('teams-round-plans', ({ id }) => ({ id }));
