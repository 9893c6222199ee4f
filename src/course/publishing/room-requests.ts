import { defineJob } from '../../jobs/job.js';
import type { Context } from '../context.js';
import { type Course, getCourse } from '../courses/course.js';
import { matchDirectory, matchedMembers } from '../people/identities.js';
import { getSet, type PublishedTeam, type TeamSet } from '../team-sets/team-set.js';
import { optedIn } from './room-staff.js';
import { roomJob } from './rooms.js';

/** One press of Publish. */
export interface Run {
  setId: string;
  run: number;
}

const roomsJob = defineJob<Run>('rooms', ({ setId, run }) => ({
  id: `${setId}:${run}`,
  queue: 'directory',
  group: setId,
  order: run,
}));

/** Asks for the rooms of these teams to be put right. */
export async function requestRoomsOf(
  context: Context,
  { chat }: Course,
  { setId, run }: Run,
  teams: readonly PublishedTeam[],
): Promise<void> {
  if (!chat) return;
  const work = { setId, platform: chat.platform, run, key: String(run) };
  await context.queue.add(teams.map(({ key }) => roomJob.request({ ...work, teamKey: key })));
}

/** The teams whose rooms a run deals with. Any other room of the set is left alone. */
export const teamsOfRun = ({ publication, formerTeams }: TeamSet): PublishedTeam[] => [
  ...(publication?.teams ?? []),
  ...formerTeams.filter(({ isTakenBack }) => isTakenBack),
];

/**
 * Asks for the rooms of a run. Looking for those who are unmatched can take minutes in a large workspace, so a team that
 * lacks nobody does not wait for it. Where rooms need an owner, any of the staff may turn out to be the one.
 */
export async function requestRooms(context: Context, course: Course, set: TeamSet, run: number): Promise<void> {
  const work = { setId: set.id, run };
  const isNew = (await context.queue.add([roomsJob.request(work)])) > 0;
  if (!isNew || !course.chat || context.chat[course.chat.platform]?.classTeams) return;
  const matched = await matchedMembers(context, course);
  const staff = await optedIn(context, course.id);
  const whole = teamsOfRun(set).filter(({ members }) => [...members, ...staff].every((id) => matched.has(id)));
  await requestRoomsOf(context, course, work, whole);
}

export const roomsHandler = roomsJob.handledBy<Context>({
  async run(context, work) {
    const set = await getSet(context, work.setId);
    const course = await getCourse(context, set.courseId);
    await matchDirectory(context, course);
    await requestRoomsOf(context, course, work, teamsOfRun(set));
  },
  // Without the directory, carry on with those who are already matched. The rest are listed with their teams.
  async failed(context, work) {
    const set = await getSet(context, work.setId);
    await requestRoomsOf(context, await getCourse(context, set.courseId), work, teamsOfRun(set));
  },
});
