import type { Room } from '../ports/chat.js';
import type { Staff } from './access.js';
import { answersOf } from './answers.js';
import type { Context } from './context.js';
import type { Course, Member, Publication, Round } from './model.js';
import { studentNoticeGroup } from './notice.js';
import { type TeamRoom, teamRooms } from './rooms.js';
import { getRoster, type Roster } from './roster.js';
import { currentRound } from './rounds.js';

export interface PublishingProgress {
  /** Zero when the course has no chat link. */
  roomsWanted: number;
  roomsDone: number;
  messagesLeft: number;
  groups: Publication['groups'];
  /**
   * Rooms that have been dealt with in this run. A `group-chat` means that the platform had no channel to give.
   * Last come the rooms of teams that are no more, if they could not be emptied.
   */
  teams: { number: number; name: string; room: Room | null; error: string | null; problems: TeamRoom['problems'] }[];
  secondsLeft: number;
  finished: boolean;
}

function secondsFor(context: Context, course: Course, messages: number, rooms: number): number {
  const pace = course.chat && context.chat[course.chat.platform]?.pace;
  // Rooms and messages go out side by side.
  return pace ? Math.ceil(Math.max(messages * pace.secondsPerMessage, rooms * pace.secondsPerRoom)) : 0;
}

export async function publishingProgress(
  context: Context,
  course: Course,
  round: Round,
  publication: Publication,
): Promise<PublishingProgress> {
  const wanted = course.chat ? publication.teams : [];
  const records = await teamRooms.find(context.store, { scope: round.id });
  const done = new Map(records.filter(({ run }) => run >= publication.run).map((record) => [record.number, record]));
  const teams = wanted.flatMap(({ number, name }) => {
    const record = done.get(number);
    return record ? [{ number, name, room: record.room, error: record.error, problems: record.problems }] : [];
  });
  const numbers = new Set(publication.teams.map(({ number }) => number));
  const notEmptied = [...done.values()].flatMap(({ number, room, error, problems }) =>
    room && !numbers.has(number) && (error || problems.length > 0)
      ? [{ number, name: room.name, room: null, error, problems }]
      : [],
  );
  // Counted after the rooms are read: a room's messages are queued before it is marked as done.
  const queued = course.chat
    ? await context.queue.unfinished(`bulk:${course.chat.platform}`, studentNoticeGroup(round.id, 'team'))
    : 0;
  const waiting = publication.finishedAt === null ? wanted.filter(({ number }) => !done.has(number)) : [];
  const messagesLeft = queued + waiting.reduce((sum, team) => sum + team.members.length, 0);
  const emptied = !course.chat || done.size === records.length;
  return {
    roomsWanted: wanted.length,
    roomsDone: teams.length,
    messagesLeft,
    groups: publication.groups,
    teams: [...teams, ...notEmptied],
    secondsLeft: secondsFor(context, course, messagesLeft, waiting.length),
    finished: publication.finishedAt !== null || (messagesLeft === 0 && emptied && publication.groups !== null),
  };
}

export interface CourseStatus {
  course: Course;
  roster: Roster;
  round: Round | null;
  answered: Member[];
  /** Everyone without a confirmed answer, the unconfirmed and the unreachable included. */
  waiting: Member[];
  /** They typed names and have not said yes. */
  unconfirmed: Member[];
  unreachable: { member: Member; reason: string }[];
  /** Invitations and reminders that have not gone out yet. */
  sending: { messagesLeft: number; secondsLeft: number };
  publishing: PublishingProgress | null;
}

export async function courseStatus(context: Context, { course }: Staff): Promise<CourseStatus> {
  const roster = await getRoster(context, course.id);
  const round = await currentRound(context, course.id);
  if (!round) {
    return {
      course,
      roster,
      round,
      answered: [],
      waiting: [...roster.pool],
      unconfirmed: [],
      unreachable: [],
      sending: { messagesLeft: 0, secondsLeft: 0 },
      publishing: null,
    };
  }
  const answerOf = await answersOf(context, round.id);
  const uninvited = roster.pool.filter(
    ({ id }) => answerOf(id).invitedAt === null && answerOf(id).unreachable === null && answerOf(id).via !== 'chat',
  );
  const messagesLeft =
    course.chat && round.state === 'collecting'
      ? uninvited.length +
        (await context.queue.unfinished(`bulk:${course.chat.platform}`, studentNoticeGroup(round.id, 'reminder')))
      : 0;
  return {
    course,
    roster,
    round,
    answered: roster.pool.filter(({ id }) => answerOf(id).answeredAt !== null),
    waiting: roster.pool.filter(({ id }) => answerOf(id).answeredAt === null),
    unconfirmed: roster.pool.filter(({ id }) => answerOf(id).unconfirmed),
    unreachable: roster.pool.flatMap((member) => {
      const reason = answerOf(member.id).unreachable;
      return reason === null ? [] : [{ member, reason }];
    }),
    sending: { messagesLeft, secondsLeft: secondsFor(context, course, messagesLeft, 0) },
    publishing: round.publication && (await publishingProgress(context, course, round, round.publication)),
  };
}
