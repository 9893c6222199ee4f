import { digest } from '../digest.js';
import { hasCode } from '../errors.js';
import type { Team } from '../formation/types.js';
import type { ChatLink, Room, Rooms } from '../ports/chat.js';
import { getAnswer } from './answers.js';
import { type Context, platformOf } from './context.js';
import { getCourse } from './courses.js';
import { whyUnmatched } from './delivery.js';
import { addressOf } from './identities.js';
import type { Course, Round } from './model.js';
import { studentNoticeJob } from './notice.js';
import { type RoomWork, roomJob, siteOf, type TeamRoom, teamDigest, teamRoomId, teamRooms } from './rooms.js';
import { getRoster } from './roster.js';
import { changeRound, getRound } from './rounds.js';

interface Scene {
  context: Context;
  course: Course;
  link: ChatLink;
  round: Round;
  number: number;
  /** Without those who have dropped. Missing when the latest publication has no such team: its room is then emptied. */
  team: Team | undefined;
}

async function sceneOf(context: Context, { roundId, number }: RoomWork): Promise<Scene | null> {
  const round = await getRound(context, roundId);
  const course = await getCourse(context, round.courseId);
  if (!course.chat || round.archivedAt !== null) return null;
  const { byId } = await getRoster(context, course.id);
  const published = round.publication?.teams.find((candidate) => candidate.number === number);
  const team = published && { ...published, members: published.members.filter((id) => !byId.get(id)?.dropped) };
  return { context, course, link: course.chat, round, number, team };
}

function note(
  { context, link, round, number }: Scene,
  change: (record: TeamRoom) => Partial<TeamRoom>,
): Promise<TeamRoom> {
  const space = siteOf(link);
  const blank: TeamRoom = {
    roundId: round.id,
    number,
    space,
    room: null,
    requested: false,
    added: [],
    welcomed: false,
    run: 0,
    error: null,
    problems: [],
  };
  return teamRooms.update(context.store, teamRoomId(round.id, number), (stored) => {
    // A course that has moved may be back where it once had a room.
    const record = stored?.space === space ? stored : { ...blank, requested: stored !== null };
    return { ...record, ...change(record) };
  });
}

/** Member ids by chat account, for those who have one. */
async function accountsOf({ context, course }: Scene, memberIds: readonly string[]): Promise<Map<string, string>> {
  const accounts = new Map<string, string>();
  for (const memberId of memberIds) {
    const address = await addressOf(context, course, memberId);
    if (address) accounts.set(address.userId, memberId);
  }
  return accounts;
}

async function createRoom(scene: Scene, rooms: Rooms, team: Team, members: string[], mayExist: boolean): Promise<Room> {
  const { context, course, link, round } = scene;
  const staffIds = (await getRoster(context, course.id)).staff.map((member) => member.id);
  const linkerFirst = staffIds.toSorted(
    (a, b) => Number(b === course.chat?.linkedBy) - Number(a === course.chat?.linkedBy),
  );
  const staff = [...(await accountsOf(scene, linkerFirst)).keys()];
  await note(scene, () => ({ requested: true }));
  try {
    const room = await rooms.create(link, {
      tag: digest([round.id, round.createdAt]).slice(0, 7),
      number: team.number,
      courseTitle: course.lms?.label ?? course.title,
      teamName: team.name,
      teamCount: round.publication?.teams.length ?? 0,
      members,
      staff,
      mayExist,
    });
    await note(scene, () => ({ room }));
    return room;
  } catch (error) {
    if (hasCode(error, 'forbidden')) {
      await changeRound(
        context,
        round.id,
        ({ publication }) => publication && { publication: { ...publication, halted: error.message } },
      );
    }
    throw error;
  }
}

async function reconcile(scene: Scene, rooms: Rooms): Promise<Partial<TeamRoom>> {
  const { context, course, link, round, team } = scene;
  const accounts = await accountsOf(scene, team?.members ?? []);
  const wanted = [...accounts.keys()];
  const record = await note(scene, ({ added }) => ({ added: [...new Set([...added, ...wanted])] }));
  const halted = round.publication?.halted ?? null;
  const room = record.room ?? (team && !halted ? await createRoom(scene, rooms, team, wanted, record.requested) : null);
  if (!room) return { error: team ? halted : null, problems: [] };

  const refusals = await rooms.setMembers(
    link,
    room,
    wanted,
    record.added.filter((userId) => !accounts.has(userId)),
  );
  if (team && !record.welcomed) {
    const welcome = await context.compose(context, {
      kind: 'welcome',
      courseId: course.id,
      roundId: round.id,
      team: team.number,
    });
    if (welcome) await rooms.post(link, room, welcome);
    await note(scene, () => ({ welcomed: true }));
  }
  const { byId } = await getRoster(context, course.id);
  const matched = new Set(accounts.values());
  return {
    error: null,
    added: [...new Set([...wanted, ...refusals.map(({ userId }) => userId)])],
    problems: [
      ...(team?.members ?? [])
        .filter((id) => !matched.has(id))
        .map((memberId) => ({ memberId, reason: whyUnmatched(course, byId.get(memberId)) })),
      ...refusals.map(({ userId, reason }) => ({ memberId: accounts.get(userId) ?? null, reason })),
    ],
  };
}

/** Students hear of their team even when its room could not be made. */
async function finish(scene: Scene, { platform, run, key }: RoomWork, result: Partial<TeamRoom>): Promise<void> {
  const { context, course, round, team } = scene;
  const requests = [];
  for (const memberId of team?.members ?? []) {
    const { toldTeam } = await getAnswer(context, round.id, memberId);
    if (toldTeam === (await teamDigest(context, round, memberId))) continue;
    const notice = {
      kind: 'team',
      courseId: course.id,
      roundId: round.id,
      memberId,
      changed: toldTeam !== null,
    } as const;
    requests.push(studentNoticeJob.request({ key, platform, notice }));
  }
  await context.queue.add(requests);
  await note(scene, (record) => ({ ...result, run: Math.max(run, record.run) }));
}

export const roomHandler = roomJob.handledBy<Context>({
  async run(context, work) {
    const scene = await sceneOf(context, work);
    if (!scene) return;
    const { rooms } = platformOf(context, scene.link.platform);
    await finish(scene, work, rooms ? await reconcile(scene, rooms) : {});
  },
  async failed(context, work, reason) {
    const scene = await sceneOf(context, work);
    if (scene) await finish(scene, work, { error: reason });
  },
});
