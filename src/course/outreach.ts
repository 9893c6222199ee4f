import { FormteamsError } from '../errors.js';
import { defineJob } from '../jobs/job.js';
import type { Staff } from './access.js';
import { answersOf, changeAnswer, profilesOf } from './answers.js';
import { audit } from './audit.js';
import type { Context } from './context.js';
import { getCourse } from './courses.js';
import { nextDaytime } from './daytime.js';
import { awaitsAnswer } from './delivery.js';
import { matchDirectory } from './identities.js';
import { type Course, isInPool, type Round } from './model.js';
import { type StudentNotice, studentNoticeGroup, studentNoticeJob } from './notice.js';
import { getRoster } from './roster.js';
import { changeRound, getRound, isOpen, requireRound } from './rounds.js';

const hour = 3_600_000;

/** Halfway to the deadline and a day before it, or two days in when there is none. Never within 12 hours of the last. */
export function nextReminderAt({ openedAt, deadline, remindedAt }: Round, timeZone: string): number | null {
  if (openedAt === null) return null;
  const planned = deadline === null ? [openedAt + 48 * hour] : [(openedAt + deadline) / 2, deadline - 24 * hour];
  const times = planned
    .map((time) => nextDaytime(Math.round(time), timeZone))
    .filter((time) => time >= (remindedAt ?? openedAt) + 12 * hour && (deadline === null || time < deadline));
  return times.length > 0 ? Math.min(...times) : null;
}

export const outreachJob = defineJob<{ roundId: string; key: string }>('outreach', ({ roundId, key }) => ({
  id: `${roundId}:${key}`,
  queue: 'directory',
  group: roundId,
  order: 0,
}));

/** Compares who has been told what with who should have been, and sends the difference. */
async function reachOut(context: Context, course: Course, round: Round, key: string): Promise<void> {
  const platform = course.chat?.platform;
  if (!platform || !isOpen(round, context.now())) return;
  await matchDirectory(context, course);
  const roster = await getRoster(context, course.id);
  const answerOf = await answersOf(context, round.id);
  const requests = roster.pool.flatMap(({ id: memberId }) => {
    const answer = answerOf(memberId);
    const request = (noticeKey: string, notice: StudentNotice) =>
      studentNoticeJob.request({ key: noticeKey, platform, notice });
    const about = { courseId: course.id, roundId: round.id, memberId };
    // Someone who could not be reached is tried again; for anyone else the first request is still under way.
    if (answer.invitedAt === null)
      return [request(answer.unreachable ? key : 'first', { ...about, kind: 'invitation' })];
    const gone = answer.nominations.filter((id) => {
      const nominee = roster.byId.get(id);
      return !(nominee && isInPool(nominee)) && !answer.toldLeft.includes(id);
    });
    const notices = gone.map((nomineeId) => request(nomineeId, { ...about, kind: 'nominee-left', nomineeId }));
    if (
      round.remindedAt !== null &&
      answer.invitedAt < round.remindedAt &&
      (answer.remindedAt ?? 0) < round.remindedAt &&
      awaitsAnswer(answer)
    ) {
      notices.push(request(String(round.remindedAt), { ...about, kind: 'reminder' }));
    }
    return notices;
  });
  await context.queue.add(requests);
}

export const outreachHandler = outreachJob.handledBy<Context>({
  async run(context, { roundId, key }) {
    const round = await getRound(context, roundId);
    await reachOut(context, await getCourse(context, round.courseId), round, key);
  },
  async failed(context, { roundId }, reason) {
    const { pool } = await getRoster(context, (await getRound(context, roundId)).courseId);
    const answerOf = await answersOf(context, roundId);
    for (const { id } of pool) {
      const { invitedAt, unreachable } = answerOf(id);
      if (invitedAt === null && unreachable !== reason)
        await changeAnswer(context, roundId, id, () => ({ unreachable: reason }));
    }
  },
});

/** Reminds those who have not answered, by day. Those who could not be reached are tried again. */
export async function remind(context: Context, staff: Staff): Promise<{ students: number; sendAt: number }> {
  const { course } = staff;
  const round = await requireRound(context, course.id);
  if (!isOpen(round, context.now()))
    throw new FormteamsError('wrong-state', 'This round is not taking answers. Extend it first.');
  if (!course.chat) {
    throw new FormteamsError(
      'wrong-state',
      'This course is not linked to Slack or Teams, so nobody can be messaged. Send the waiting students their personal links.',
    );
  }
  const queued = await context.queue.unfinished(
    `bulk:${course.chat.platform}`,
    studentNoticeGroup(round.id, 'reminder'),
  );
  await changeRound(context, round.id, ({ remindedAt }) => {
    if (queued > 0 || (remindedAt !== null && context.now() - remindedAt < hour)) {
      throw new FormteamsError(
        'wrong-state',
        'A reminder is on its way, or went out within the last hour. Give students a little time.',
      );
    }
    return { remindedAt: context.now() };
  });
  const answerOf = await answersOf(context, round.id);
  const profileOf = await profilesOf(context, course.id);
  const { pool } = await getRoster(context, course.id);
  const students = pool.filter(
    ({ id }) => answerOf(id).invitedAt !== null && awaitsAnswer(answerOf(id)) && !profileOf(id).remindersOff,
  ).length;
  await audit(context, staff, 'remind', { round: round.id, students });
  return { students, sendAt: nextDaytime(context.now(), course.timeZone) };
}
