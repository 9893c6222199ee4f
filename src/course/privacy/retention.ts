import { defineJob } from '../../jobs/job.js';
import { answers, changeAnswer, profileId, profiles } from '../answers.js';
import { concerns } from '../concerns.js';
import type { Context } from '../context.js';
import { courses, getCourse } from '../courses.js';
import { type Draft, drafts } from '../drafts.js';
import { lastUse } from '../last-use.js';
import type { Round } from '../model.js';
import { changeRoster } from '../roster.js';
import { changeRound, roundsOf } from '../rounds.js';
import { deleteSideRecords, sideRecordsOf } from './side-records.js';

const dayMs = 24 * 3_600_000;

function purged(draft: Draft): Draft {
  const students = draft.problem.students.map((student) => ({
    ...student,
    grade: null,
    gender: null,
    nominations: [],
    attributes: {},
  }));
  const { paper, random } = draft.baselines;
  const baselines = { paper: paper && { ...paper, teamMeans: [] }, random: { ...random, teamMeans: [] } };
  return { ...draft, problem: { ...draft.problem, students }, warnings: [], baselines };
}

async function purgeRound(context: Context, round: Round): Promise<void> {
  const { store } = context;
  // Left open, it would go on confirming answers that the next day's purge takes away.
  await changeRound(context, round.id, ({ state }) => (state === 'collecting' ? { state: 'closed' } : null));
  for (const { memberId, nominations, toldLeft } of await answers.find(store, { scope: round.id })) {
    if (nominations.length + toldLeft.length > 0)
      await changeAnswer(context, round.id, memberId, () => ({ nominations: [], toldLeft: [] }));
  }
  for (const draft of await drafts.find(store, { scope: round.id })) {
    if (JSON.stringify(purged(draft)) !== JSON.stringify(draft))
      await drafts.update(store, draft.id, (latest) => latest && purged(latest));
  }
  // A concern's text goes, and its count stays.
  for (const concern of await concerns.find(store, { scope: round.id })) {
    if (concern.text !== '') await concerns.update(store, concern.id, (latest) => latest && { ...latest, text: '' });
  }
  // The reason for a hold can name a student's gender.
  await changeRound(context, round.id, ({ held }) => (held?.detail ? { held: { ...held, detail: null } } : null));
}

async function purgeCourse(context: Context, courseId: string): Promise<void> {
  await changeRoster(context, courseId, (members) =>
    members.map((member) => ({ ...member, grades: { lms: null, file: null }, gender: null, attributes: {} })),
  );
  for (const { memberId, gender } of await profiles.find(context.store, { scope: courseId })) {
    if (gender !== null)
      await profiles.update(
        context.store,
        profileId(courseId, memberId),
        (profile) => profile && { ...profile, gender: null },
      );
  }
  await deleteSideRecords(context, await sideRecordsOf(context, courseId));
}

const purgeJob = defineJob<{ courseId: string; day: number }>('retention', ({ courseId, day }) => ({
  id: `${courseId}:${day}`,
  queue: 'upkeep',
  group: courseId,
}));

/** In a course that stays in use, a round's data goes when the round after it is as old as the retention period. */
export const retentionHandler = purgeJob.handledBy<Context>({
  async run(context, { courseId }) {
    const cutoff = context.now() - context.retentionDays * dayMs;
    const rounds = await roundsOf(context, courseId);
    const unused = (await lastUse(context, await getCourse(context, courseId))) < cutoff;
    for (const [i, round] of rounds.entries()) {
      if (unused || (rounds[i + 1]?.createdAt ?? Infinity) < cutoff) await purgeRound(context, round);
    }
    if (unused) await purgeCourse(context, courseId);
  },
});

const dailyJob = defineJob<{ day: number }>('daily-retention', ({ day }) => ({
  id: String(day),
  queue: 'upkeep',
  group: 'retention',
}));

export const dailyRetentionHandler = dailyJob.handledBy<Context>({
  async run(context, { day }) {
    const all = await courses.find(context.store, {});
    await context.queue.add(all.map(({ id }) => purgeJob.request({ courseId: id, day })));
  },
});

/** However often it is called, and by however many processes, each course is looked at once a day. */
export async function requestRetention(context: Context): Promise<void> {
  await context.queue.add([dailyJob.request({ day: Math.floor(context.now() / dayMs) })]);
}
