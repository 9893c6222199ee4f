import { FormteamsError } from '../errors.js';
import { defaultSettings } from '../formation/settings.js';
import { defineCollection } from '../ports/collection.js';
import type { Context } from './context.js';
import { getCourse } from './courses.js';
import { Deleted } from './deleted.js';
import type { Round } from './model.js';

export const rounds = defineCollection<Round>('rounds', (round) => ({
  id: round.id,
  scope: round.courseId,
  at: round.wakeAt,
}));

/** Oldest first. */
export async function roundsOf(context: Context, courseId: string): Promise<Round[]> {
  return (await rounds.find(context.store, { scope: courseId })).sort((a, b) => a.number - b.number);
}

/** The course's latest round, unless it is archived. Staff commands act on it. */
export async function currentRound(context: Context, courseId: string): Promise<Round | null> {
  const latest = (await roundsOf(context, courseId)).at(-1);
  return latest?.archivedAt === null ? latest : null;
}

export async function requireRound(context: Context, courseId: string): Promise<Round> {
  const round = await currentRound(context, courseId);
  if (!round) throw new FormteamsError('wrong-state', 'This course has no round of team forming yet. Open one first.');
  return round;
}

/** With `courseId`, a round of another course is not found. */
export async function getRound(context: Context, roundId: string, courseId?: string): Promise<Round> {
  const round = await rounds.get(context.store, roundId);
  if (!round || (courseId !== undefined && round.courseId !== courseId)) throw new Deleted('round');
  return round;
}

/** Changes a round and has the scheduler follow up. `change` may run more than once, and returns null to change nothing. */
export async function changeRound(
  context: Context,
  roundId: string,
  change: (round: Round) => Partial<Round> | null,
): Promise<Round> {
  const changed = await rounds.update(context.store, roundId, (round) => {
    const difference = round && change(round);
    return difference && { ...round, ...difference, wakeAt: context.now(), changes: round.changes + 1 };
  });
  return changed ?? getRound(context, roundId);
}

/** After a change of roster or chat link: late joiners are asked, and those whose nominee left are told. */
export async function wakeRound(context: Context, courseId: string): Promise<void> {
  const round = await currentRound(context, courseId);
  if (round) await changeRound(context, round.id, ({ state }) => (state === 'collecting' ? {} : null));
}

/** The round that is being worked on, or else a new one with the settings of the last. */
export async function ensureRound(context: Context, courseId: string, { afterPublished = false } = {}): Promise<Round> {
  const last = (await roundsOf(context, courseId)).at(-1);
  if (last?.archivedAt === null && !(afterPublished && last.state === 'published')) return last;
  const number = (last?.number ?? 0) + 1;
  // The id follows from the number, so two people who start a round at once start the same one.
  // The course's age keeps it apart from the rounds of a deleted course that a launch has brought back.
  const id = `${courseId}-${(await getCourse(context, courseId)).createdAt.toString(36)}-${number}`;
  await rounds.insert(context.store, [
    {
      id,
      courseId,
      number,
      name: `Round ${number}`,
      state: 'closed',
      settings: last?.settings ?? defaultSettings,
      rules: { apart: last?.rules.apart ?? [], together: [], pins: [] },
      avoidEarlier: last?.avoidEarlier ?? false,
      deadline: null,
      review: last?.review ?? false,
      openedAt: null,
      remindedAt: null,
      task: null,
      taskError: null,
      held: null,
      publication: null,
      archivedAt: null,
      wakeAt: null,
      changes: 0,
      createdAt: context.now(),
    },
  ]);
  return getRound(context, id);
}

/** The clock decides, so no answer slips in between the deadline and the scheduler's next look. */
export function isOpen(round: Round, now: number): boolean {
  return round.state === 'collecting' && round.archivedAt === null && (round.deadline === null || now < round.deadline);
}
