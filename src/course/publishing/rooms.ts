import { digest } from '../../digest.js';
import type { Team } from '../../formation/types.js';
import { defineJob } from '../../jobs/job.js';
import type { ChatLink, Platform, Room } from '../../ports/chat.js';
import { defineCollection } from '../../ports/collection.js';
import type { Context } from '../context.js';
import { type Course, spaceKey } from '../courses/course.js';
import { teamOf } from '../forming/drafts.js';
import { type PublishedTeam, setsOf, type TeamSet } from '../team-sets/team-set.js';
import { optedIn } from './room-staff.js';

/** What publishing has done for one team. */
export interface TeamRoom {
  setId: string;
  teamKey: number;
  /** Where the room is: see `siteOf`. */
  space: string;
  room: Room | null;
  /** The room cannot be found. One that is `hidden` is still there for its members, but the bot was removed from it. */
  missing?: 'deleted' | 'hidden';
  /** How the latest try at archiving it went. */
  archiving?: { retry: number; error: string | null };
  /** Written before the room is asked for, so that a later try looks before it creates. */
  requested: boolean;
  /** Chat accounts that we may have added, written before we do. Only these are ever removed. */
  added: string[];
  welcomed: boolean;
  /** The team's name as the room has it. Missing where that is the name that its key gives, as in "Team 3". */
  teamName?: string;
  /** The latest run of publishing that has dealt with it, well or badly. */
  run: number;
  error: string | null;
  /** Members who are not in the room, or could not be removed from it. */
  problems: { memberId: string | null; reason: string }[];
}

export const teamRoomId = (setId: string, teamKey: number): string => `${setId}:${teamKey}`;

export const teamRooms = defineCollection<TeamRoom>('rooms', ({ setId, teamKey }) => ({
  id: teamRoomId(setId, teamKey),
  scope: setId,
}));

/** A chat space, and in it the class team if the platform has those. */
export const siteOf = (link: ChatLink): string => [spaceKey(link), ...Object.values(link.place ?? {})].join(':');

export interface RoomWork {
  setId: string;
  teamKey: number;
  platform: Platform;
  run: number;
  key: string;
}

/** One team's jobs run one at a time, so two presses of Publish cannot both create its room. */
export const roomJob = defineJob<RoomWork>('room', ({ setId, teamKey, platform, run, key }) => ({
  id: `${setId}:${key}:${String(teamKey).padStart(5, '0')}`,
  queue: `rooms:${platform}`,
  group: teamRoomId(setId, teamKey),
  order: run,
}));

/** Puts right the rooms of the teams that `pick` gives, in each set that still has rooms. */
export async function refreshRooms(
  context: Context,
  course: Course,
  key: string,
  pick: (teams: PublishedTeam[]) => PublishedTeam[],
): Promise<void> {
  const { chat } = course;
  for (const { id: setId, state, publication, archivedAt } of await setsOf(context, course.id)) {
    if (!chat || !publication || archivedAt !== null) continue;
    const requests = [];
    for (const team of pick(publication.teams)) {
      // Teams that were published before the course was linked here get rooms only when the staff publish again.
      const record = await teamRooms.get(context.store, teamRoomId(setId, team.key));
      if (state !== 'publishing' && record?.space !== siteOf(chat)) continue;
      requests.push(roomJob.request({ setId, teamKey: team.key, platform: chat.platform, run: publication.run, key }));
    }
    await context.queue.add(requests);
  }
}

/** For after a member's chat account has changed. */
export async function refreshRoomsOf(context: Context, course: Course, memberId: string, key: string): Promise<void> {
  const isInAll = (await optedIn(context, course.id)).includes(memberId);
  await refreshRooms(context, course, key, (teams) =>
    teams.filter(({ members }) => isInAll || members.includes(memberId)),
  );
}

/** Null for a room that is known to have been deleted. */
export const liveRoom = (record: TeamRoom | null): Room | null =>
  record?.missing === 'deleted' ? null : (record?.room ?? null);

export async function roomOf(context: Context, setId: string, { key }: PublishedTeam): Promise<Room | null> {
  return liveRoom(await teamRooms.get(context.store, teamRoomId(setId, key)));
}

/** Changes when a student's teammates, topic or room do, which is when they are told again. */
export const newsDigest = ({ number, members, topic }: Team, room: Room | null): string =>
  digest([number, members.toSorted(), room?.id, ...(topic === undefined ? [] : [topic])]).slice(0, 16);

export async function teamRoomOf(context: Context, set: TeamSet, memberId: string): Promise<TeamRoom | null> {
  const team = teamOf(set.publication?.teams ?? [], memberId);
  return team ? teamRooms.get(context.store, teamRoomId(set.id, team.key)) : null;
}

export async function teamDigest(context: Context, set: TeamSet, memberId: string): Promise<string | null> {
  const team = teamOf(set.publication?.teams ?? [], memberId);
  // A room that is deleted is no news until there is a new one.
  return team ? newsDigest(team, (await teamRoomOf(context, set, memberId))?.room ?? null) : null;
}

export const teamNameOn = ({ teamName, teamKey }: TeamRoom): string => teamName ?? `Team ${teamKey}`;
