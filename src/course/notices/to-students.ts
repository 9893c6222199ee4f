import { jobs, type Outcome } from '../../jobs/job.js';
import { surveyReceipt } from '../assessment/owed.js';
import type { Context } from '../context.js';
import { type Course, getCourse } from '../courses/course.js';
import { addressDigest } from '../people/email.js';
import { getProfile } from '../people/profiles.js';
import { getRoster, type Roster } from '../people/roster.js';
import { teamDigest } from '../publishing/rooms.js';
import { awaitsAnswer, getAnswerState } from '../questions/answer-state.js';
import { getAnswer } from '../questions/answers.js';
import { teammates } from '../questions/teammates.js';
import { isInSet } from '../team-sets/students.js';
import { getSet, isLive, isOpen, type TeamSet } from '../team-sets/team-set.js';
import { nextDaytime } from './daytime.js';
import { asHeard, changeDelivery, type Delivery, deliveries, deliveryId, getDelivery } from './deliveries.js';
import { type Sending, type SetNotice, type StudentNotice, studentNoticeJob, subjectOf } from './notice.js';
import { isTooOldToEmail } from './old-news.js';
import { firstRoute } from './routes.js';
import { afterMiss, wayTo } from './send.js';

/** Asks for notices to be sent, by whichever way reaches each student. `key` tells them from earlier ones of their kind. */
export async function tellStudents(
  context: Context,
  course: Course,
  key: string,
  notices: readonly StudentNotice[],
): Promise<void> {
  const platform = firstRoute(context, course);
  if (platform) await context.queue.add(notices.map((notice) => studentNoticeJob.request({ key, platform, notice })));
}

/** What to record once the notice is delivered, or null when it is no longer due. */
async function receiptFor(
  context: Context,
  set: TeamSet,
  notice: SetNotice,
  delivery: Delivery,
): Promise<Partial<Delivery> | null> {
  const { courseId, memberId } = notice;
  if (!isLive(set)) return null;
  if (notice.kind === 'team') {
    const toldTeam = await teamDigest(context, set, memberId);
    return toldTeam === delivery.toldTeam ? null : { toldTeam };
  }
  if (!isOpen(set, context.now())) return null;
  if (notice.kind === 'invitation') return delivery.invitedAt === null ? { invitedAt: context.now() } : null;
  if (notice.kind === 'nominee-left') {
    const { value } = await getAnswer(context, set.id, teammates, memberId);
    const due = untoldLeavers(set, await getRoster(context, courseId), value, delivery).includes(notice.nomineeId);
    return due ? { toldLeft: [...delivery.toldLeft, notice.nomineeId] } : null;
  }
  const { remindersOff } = await getProfile(context, courseId, memberId);
  const isOwed = !remindersOff && (delivery.remindedAt ?? 0) < (set.remindedAt ?? 0);
  return isOwed && awaitsAnswer(await getAnswerState(context, set, memberId)) ? { remindedAt: context.now() } : null;
}

export const untoldLeavers = (
  set: TeamSet,
  { byId }: Roster,
  nominations: string[],
  { toldLeft }: Delivery,
): string[] => nominations.filter((id) => !isInSet(set, byId.get(id)) && !toldLeft.includes(id));

/**
 * Two jobs can hold the same news, as after publishing twice during an outage, so a student's notices go one at a time.
 * False when another is being sent, or the delivery is no longer the one from which this job decided what to say.
 */
async function beginSending(context: Context, seen: Delivery, jobId: string): Promise<boolean> {
  const rival = seen.sending && seen.sending !== jobId ? await jobs.get(context.store, seen.sending) : null;
  if (rival?.state === 'running') return false;
  const { sending } = await changeDelivery(context, seen.setId, seen.memberId, (latest) =>
    JSON.stringify(latest) === JSON.stringify(seen) ? { sending: jobId } : {},
  );
  return sending === jobId;
}

/** Writes nothing for a student who was erased meanwhile. */
async function endSending(context: Context, { setId, memberId }: Delivery, change: Partial<Delivery>): Promise<void> {
  await deliveries.update(
    context.store,
    deliveryId(setId, memberId),
    (delivery) => delivery && { ...delivery, ...change, sending: undefined },
  );
}

async function missed(context: Context, sending: Sending<StudentNotice>, reason: string): Promise<void> {
  const { notice } = sending;
  const { courseId, setId, memberId } = notice;
  const course = await getCourse(context, courseId);
  const member = (await getRoster(context, courseId)).byId.get(memberId);
  if (!member) return;
  const now = context.now();
  const isEmail = sending.platform === 'email';
  const delivery = await getDelivery(context, subjectOf(notice), memberId);
  const isOld = isTooOldToEmail(await getSet(context, setId), notice, delivery, now);
  const unreachable = isOld && !isEmail ? reason : await afterMiss(context, course, member, sending, reason);
  if (unreachable === null) {
    await context.queue.add([studentNoticeJob.request({ ...sending, platform: 'email', missed: reason })]);
    return;
  }
  const bounce = isEmail && { bounce: { at: now, address: addressDigest(member) } };
  await changeDelivery(context, subjectOf(notice), memberId, () => ({ unreachable, ...bounce }));
}

export const studentNoticeHandler = studentNoticeJob.handledBy<Context>({
  async run(context, sending, attempt): Promise<Outcome> {
    const { notice, platform } = sending;
    const course = await getCourse(context, notice.courseId);
    const member = (await getRoster(context, course.id)).byId.get(notice.memberId);
    const set = await getSet(context, notice.setId);
    const delivery = await getDelivery(context, subjectOf(notice), notice.memberId);
    if (!member || !isInSet(set, member) || !firstRoute(context, course)) return undefined;
    const heard = asHeard(delivery, member);
    const receipt = await ('surveyId' in notice
      ? surveyReceipt(context, set, notice, heard)
      : receiptFor(context, set, notice, heard));
    if (!receipt) return undefined;
    const daytime = nextDaytime(context.now(), course.timeZone);
    if (notice.kind === 'reminder' && daytime > context.now()) return { notBefore: daytime };

    const way = await wayTo(context, course, member, platform);
    if ('reason' in way) return void (await missed(context, sending, way.reason));
    if (!(await beginSending(context, delivery, attempt.id))) return { notBefore: context.now() + 500 };
    try {
      await way.send(notice.kind === 'team' ? { ...notice, changed: delivery.toldTeam !== null } : notice, attempt);
    } catch (error) {
      await endSending(context, delivery, {});
      throw error;
    }
    const mailedTo = way.via === 'email' ? addressDigest(member) : undefined;
    await endSending(context, delivery, { ...receipt, via: way.via, mailedTo, unreachable: null, bounce: undefined });
    return undefined;
  },
  failed: missed,
  async held(context, { notice, platform }, reason) {
    // A fault of the mail server is shown once, and not against each student.
    if (platform === 'email') return;
    const unreachable = `Their message is kept until the owner of this server has mended this: ${reason}`;
    await deliveries.update(context.store, deliveryId(subjectOf(notice), notice.memberId), (delivery) =>
      delivery && delivery.unreachable !== unreachable ? { ...delivery, unreachable } : null,
    );
  },
});
