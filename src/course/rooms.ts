import { createHash } from 'node:crypto';
import type { Room } from '../ports/chat.js';
import { defineCollection } from '../ports/collection.js';
import type { Context } from './context.js';
import { teamOf } from './drafts.js';
import type { Round } from './model.js';

/** What publishing has done for one team. */
export interface TeamRoom {
  roundId: string;
  number: number;
  /** The chat space that the room is in. */
  space: string;
  room: Room | null;
  /** Written before the room is asked for, so that a later try looks before it creates. */
  requested: boolean;
  /** Chat accounts that we may have added, written before we do. Only these are ever removed. */
  added: string[];
  welcomed: boolean;
  /** The latest run of publishing that has dealt with it, well or badly. */
  run: number;
  error: string | null;
  /** Members who are not in the room, or could not be removed from it. */
  problems: { memberId: string | null; reason: string }[];
}

export const teamRoomId = (roundId: string, number: number): string => `${roundId}:${number}`;

export const teamRooms = defineCollection<TeamRoom>('rooms', ({ roundId, number }) => ({
  id: teamRoomId(roundId, number),
  scope: roundId,
}));

export const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

export async function roomOf(context: Context, roundId: string, number: number): Promise<Room | null> {
  return (await teamRooms.get(context.store, teamRoomId(roundId, number)))?.room ?? null;
}

/** Changes when a student's teammates or room do, which is when they are told again. */
export async function teamDigest(context: Context, round: Round, memberId: string): Promise<string | null> {
  const team = teamOf(round.publication?.teams ?? [], memberId);
  if (!team) return null;
  const room = await roomOf(context, round.id, team.number);
  return digest([team.number, team.members.toSorted(), room?.id]).slice(0, 16);
}
