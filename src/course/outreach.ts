import { FormteamsError } from '../errors.js';
import { defineJob, type JobRequest, jobs } from '../jobs/job.js';
import type { Platform } from '../ports/chat.js';
import type { Staff } from './access.js';
import { answersOf, changeAnswer, getAnswer, profilesOf } from './answers.js';
import { audit } from './audit.js';
import type { Context } from './context.js';
import { getCourse } from './courses.js';
import { nextDaytime } from './daytime.js';
import { awaitsAnswer, untoldLeavers, whyUnmatched } from './delivery.js';
import { matchDirectory, matchedMembers } from './identities.js';
import type { Answer, Course, Round } from './model.js';
import { type StudentNotice, studentNoticeGroup, studentNoticeJob } from './notice.js';
import { getRoster } from './roster.js';
import { changeRound, currentRound, getRound, isOpen, requireRound } from './rounds.js';

const hour = 3_600_000;

/** Halfway to the deadline and a day before it, or two days in when there is none. Never within 12 hours of the last. */
export function nextReminderAt({ openedAt, deadline, remindedAt }: Round, timeZone: string): number | null {
  if (openedAt === null) return null;
  const planned = deadline === null ? [openedAt + 48 * hour] : [(openedAt + deadline) / 2, deadline - 24 * hour];
  const lastSentAt = remindedAt === null ? openedAt : nextDaytime(remindedAt, timeZone);
  const times = planned
    .map((time) => nextDaytime(Math.round(time), timeZone))
    .filter((time) => time >= lastSentAt + 12 * hour && (deadline === null || time < deadline));
  return times.length > 0 ? Math.min(...times) : null;
}

export const outreachJob = defineJob<{ roundId: string; key: string }>('outreach', ({ roundId, key }) => ({
  id: `${roundId}:${key}`,
  queue: 'directory',
  group: roundId,
  order: 0,
}));

/** Those whose invitation is waiting or being sent. */
async function beingInvited(context: Context, round: Round, platform: Platform): Promise<Set<string>> {
  const query = { scope: studentNoticeGroup(round.id, 'invitation'), tag: `bulk:${platform}` };
  const waiting = await jobs.find(context.store, query);
  return new Set(waiting.map(({ payload }) => (payload as { notice: StudentNotice }).notice.memberId));
}

function isOwedReminder({ remindedAt }: Round, answer: Answer): boolean {
  if (remindedAt === null || answer.invitedAt === null) return false;
  return answer.invitedAt < remindedAt && (answer.remindedAt ?? 0) < remindedAt && awaitsAnswer(answer);
}

/**
 * Compares who has been told what with who should have been, and sends the difference. A notice that failed, or was not
 * due when its turn came, is asked for again under the new `key`. `directoryError` says why some may be unmatched.
 */
async function reachOut(context: Context, round: Round, key: string, directoryError?: string): Promise<void> {
  const course = await getCourse(context, round.courseId);
  const platform = course.chat?.platform;
  if (!platform || !isOpen(round, context.now())) return;
  if (directoryError === undefined) await matchDirectory(context, course);
  const roster = await getRoster(context, course.id);
  const matched = await matchedMembers(context, course);
  // Read before the answers, so that an invitation which goes out in between shows in one or the other.
  const underWay = await beingInvited(context, round, platform);
  const answerOf = await answersOf(context, round.id);

  const requests: JobRequest[] = [];
  const ask = (noticeKey: string, notice: StudentNotice): void =>
    void requests.push(studentNoticeJob.request({ key: noticeKey, platform, notice }));
  for (const memberId of roster.pool.map(({ id }) => id).filter((id) => matched.has(id))) {
    const answer = answerOf(memberId);
    const about = { courseId: course.id, roundId: round.id, memberId };
    if (answer.invitedAt === null) {
      if (!underWay.has(memberId)) ask(key, { ...about, kind: 'invitation' });
      continue;
    }
    for (const nomineeId of untoldLeavers(roster, answer))
      ask(`${key}:${nomineeId}`, { ...about, kind: 'nominee-left', nomineeId });
    if (isOwedReminder(round, answer)) ask(String(round.remindedAt), { ...about, kind: 'reminder' });
  }
  await context.queue.add(requests);

  // Someone who has answered on their own page need not be reached.
  const isOwedWord = (answer: Answer): boolean =>
    answer.invitedAt === null ? answer.via !== 'chat' : isOwedReminder(round, answer);
  const missed = roster.pool.filter(({ id }) => !matched.has(id) && isOwedWord(answerOf(id)));
  await Promise.all(
    missed.map(async (member) => {
      const unreachable = directoryError ?? whyUnmatched(course, member);
      if (answerOf(member.id).unreachable !== unreachable)
        await changeAnswer(context, round.id, member.id, () => ({ unreachable }));
    }),
  );
}

export const outreachHandler = outreachJob.handledBy<Context>({
  run: async (context, { roundId, key }) => reachOut(context, await getRound(context, roundId), key),
  // Without the directory, carry on with those who are already matched.
  failed: async (context, { roundId, key }, reason) => reachOut(context, await getRound(context, roundId), key, reason),
});

/** For a student who has just linked their account. It costs one student, where waking the round costs the class. */
export async function inviteLinked(context: Context, course: Course, memberId: string, key: string): Promise<void> {
  const round = await currentRound(context, course.id);
  if (!round || !course.chat || !isOpen(round, context.now())) return;
  const { invitedAt } = await getAnswer(context, round.id, memberId);
  if (invitedAt !== null) {
    await changeAnswer(context, round.id, memberId, () => ({ unreachable: null }));
    return;
  }
  const notice = { kind: 'invitation', courseId: course.id, roundId: round.id, memberId } as const;
  await context.queue.add([studentNoticeJob.request({ key, platform: course.chat.platform, notice })]);
}

/** Those who have not answered are invited afresh in whichever space the course is linked to next. */
export async function forgetInvitations(context: Context, round: Round): Promise<void> {
  const answerOf = await answersOf(context, round.id);
  const { pool } = await getRoster(context, round.courseId);
  const waiting = pool.filter(({ id }) => awaitsAnswer(answerOf(id)));
  await Promise.all(
    waiting.map(({ id }) => changeAnswer(context, round.id, id, () => ({ invitedAt: null, unreachable: null }))),
  );
}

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
    if (queued > 0 || (remindedAt !== null && context.now() - nextDaytime(remindedAt, course.timeZone) < hour)) {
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
