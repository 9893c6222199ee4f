import type { Room } from '../../ports/chat.js';
import type { Context } from '../context.js';
import type { Course } from '../courses/course.js';
import { areGoingOut, noticesLeft } from '../notices/routes.js';
import type { Publication, TeamSet } from '../team-sets/team-set.js';
import { everyRoom } from './every-room.js';
import { teamsOfRun } from './room-requests.js';
import { liveRoom, type TeamRoom, teamRooms } from './rooms.js';

export interface PublishingProgress {
  /** Zero when the course has no chat link. */
  roomsWanted: number;
  roomsDone: number;
  messagesLeft: number;
  groups: Publication['groups'];
  /**
   * Rooms that have been dealt with in this run. A `group-chat` means that the platform had no channel to give.
   * Last come the rooms of teams that were taken back, if they could not be emptied.
   */
  teams: { number: number; name: string; room: Room | null; error: string | null; problems: TeamRoom['problems'] }[];
  secondsLeft: number;
  finished: boolean;
}

/** `byEmail` of the messages are known to be emails. */
export function secondsFor(context: Context, course: Course, messages: number, rooms: number, byEmail = 0): number {
  const pace = course.chat && context.chat[course.chat.platform]?.pace;
  const emails = pace ? byEmail : messages;
  const inChat = pace ? [(messages - emails) * pace.secondsPerMessage, rooms * pace.secondsPerRoom] : [];
  // Rooms, messages and emails go out side by side.
  return Math.ceil(Math.max(...inChat, emails * (context.mail?.secondsPerMail ?? 0)));
}

/** The rooms of teams that were taken back, in which someone is left. */
export function notEmptied({ formerTeams }: TeamSet, records: readonly TeamRoom[]): PublishingProgress['teams'] {
  return records.flatMap(({ teamKey, room, error, problems }) => {
    const team = error || problems.length > 0 ? formerTeams.find(({ key }) => key === teamKey) : null;
    return room && team?.isTakenBack ? [{ number: team.number, name: room.name, room: null, error, problems }] : [];
  });
}

/** Whether a run has nothing left to wait for. While it has, this costs a few reads, whatever the size of the class. */
export async function isRunDone(context: Context, course: Course, set: TeamSet): Promise<boolean> {
  const { publication } = set;
  const isTelling = (): Promise<boolean> => areGoingOut(context, course, set.id, 'team');
  if (!publication?.groups || (await isTelling())) return false;
  if (!course.chat) return true;
  const hasRooms = await everyRoom(context, set, teamsOfRun(set), (record) => (record?.run ?? 0) >= publication.run);
  // Asked again, because a room's messages are queued just before it is marked as done.
  return hasRooms && !(await isTelling());
}

export async function publishingProgress(
  context: Context,
  course: Course,
  set: TeamSet,
  publication: Publication,
): Promise<PublishingProgress> {
  const finished = publication.finishedAt !== null || (await isRunDone(context, course, set));
  const wanted = course.chat ? publication.teams : [];
  const records = await teamRooms.find(context.store, { scope: set.id });
  const done = new Map(records.filter(({ run }) => run >= publication.run).map((record) => [record.teamKey, record]));
  const teams = wanted.flatMap(({ key, number, name }) => {
    const record = done.get(key);
    return record ? [{ number, name, room: liveRoom(record), error: record.error, problems: record.problems }] : [];
  });
  // Counted after the rooms are read: a room's messages are queued before it is marked as done.
  const queued = await noticesLeft(context, course, set.id, 'team');
  const waiting = publication.finishedAt === null ? wanted.filter(({ key }) => !done.has(key)) : [];
  const messagesLeft = queued.all + waiting.reduce((sum, team) => sum + team.members.length, 0);
  return {
    roomsWanted: wanted.length,
    roomsDone: teams.length,
    messagesLeft,
    groups: publication.groups,
    teams: [...teams, ...notEmptied(set, [...done.values()])],
    secondsLeft: secondsFor(context, course, messagesLeft, waiting.length, queued.byEmail),
    finished,
  };
}
