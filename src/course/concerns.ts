import { digest } from '../digest.js';
import { FormteamsError } from '../errors.js';
import { defineCollection } from '../ports/collection.js';
import type { Enrolled, Staff } from './access.js';
import type { Context } from './context.js';
import { tellStaff } from './delivery.js';
import { myTeam } from './my-team.js';
import { getRound } from './rounds.js';

export const maxConcernLength = 2000;
const maxConcernsEach = 10;

export interface Concern {
  id: string;
  roundId: string;
  memberId: string;
  team: number;
  text: string;
  at: number;
}

export const concerns = defineCollection<Concern>('concerns', ({ id, roundId, memberId }) => ({
  id,
  scope: roundId,
  tag: memberId,
}));

/** Passes a student's problem with their team to the staff. The same `eventId` raises it once. */
export async function raiseConcern(
  context: Context,
  student: Enrolled,
  text: string,
  eventId: string,
): Promise<Concern> {
  const team = await myTeam(context, student);
  if (!team)
    throw new FormteamsError(
      'wrong-state',
      'You have no team yet. If something worries you now, please write to your instructor.',
    );
  if (text.length > maxConcernLength)
    throw new FormteamsError('too-large', `Please keep it under ${maxConcernLength} characters.`);
  const { roundId } = team;
  const memberId = student.member.id;
  if ((await context.store.count(concerns.name, { scope: roundId, tag: memberId })) >= maxConcernsEach) {
    throw new FormteamsError(
      'too-large',
      'The staff have your earlier messages. Please write to your instructor directly from here on.',
    );
  }
  const concern = {
    id: digest([roundId, memberId, eventId]).slice(0, 24),
    roundId,
    memberId,
    team: team.number,
    text,
    at: context.now(),
  };
  await concerns.insert(context.store, [concern]);
  await tellStaff(context, student.course.id, concern.id, { kind: 'concern', roundId, concernId: concern.id });
  return concern;
}

/** Newest first. The complaint rate is the paper's: students who raised one, over students placed. */
export async function concernsOf(
  context: Context,
  staff: Staff,
  roundId: string,
): Promise<{ concerns: Concern[]; students: number; rate: number | null }> {
  const { publication } = await getRound(context, roundId, staff.course.id);
  const found = (await concerns.find(context.store, { scope: roundId })).sort((a, b) => b.at - a.at);
  const students = new Set(found.map((concern) => concern.memberId)).size;
  const placed = publication?.teams.reduce((sum, team) => sum + team.members.length, 0);
  return { concerns: found, students, rate: placed ? students / placed : null };
}
