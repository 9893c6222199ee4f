import type { JobRequest } from '../../jobs/job.js';
import type { Context } from '../context.js';
import type { Course } from '../courses/course.js';
import { addressDigest } from '../people/email.js';
import { whyUnmatched } from '../people/identities.js';
import type { Member } from '../people/member.js';
import { changeDelivery, type Delivery } from './deliveries.js';
import { type Sending, type StudentNotice, studentNoticeJob } from './notice.js';
import { firstRoute, noticesUnderWay } from './routes.js';
import { whyNoEmail } from './send.js';

/** What one student has yet to be told. */
export interface Owed {
  member: Member;
  notices: Pick<Sending<StudentNotice>, 'key' | 'notice'>[];
}

/** A team set or a survey. */
interface Subject {
  id: string;
  remindedAt: number | null;
}

interface Known {
  /** Those who have a chat account. */
  matched: { has(memberId: string): boolean };
  deliveryOf(memberId: string): Delivery;
  /** Why some may be unmatched. */
  directoryError: string | undefined;
  /** Why nobody is to be emailed. */
  noEmail?: string | null;
}

/** Those whose invitation is waiting or being sent. */
export async function beingInvited(context: Context, course: Course, subject: string): Promise<Set<string>> {
  const waiting = await noticesUnderWay(context, course, subject, 'invitation');
  return new Set(waiting.map(({ payload }) => (payload as Sending<StudentNotice>).notice.memberId));
}

/** An address that was refused is tried again when it has been corrected, or with the next reminder. */
const stillBounces = ({ remindedAt }: Subject, member: Member, { bounce }: Delivery): boolean =>
  bounce?.address === addressDigest(member) && bounce.at >= (remindedAt ?? 0);

/** Asks for each notice by the way that can reach its student, and records why for those whom none can. */
export async function sendOwed(
  context: Context,
  course: Course,
  subject: Subject,
  owed: readonly Owed[],
  { matched, deliveryOf, directoryError, noEmail = null }: Known,
): Promise<void> {
  const first = firstRoute(context, course);
  const requests: JobRequest[] = [];
  const misses: [memberId: string, unreachable: string][] = [];
  for (const { member, notices } of owed) {
    if (first && matched.has(member.id)) {
      requests.push(...notices.map((one) => studentNoticeJob.request({ ...one, platform: first })));
    } else if (notices.length > 0 && !stillBounces(subject, member, deliveryOf(member.id))) {
      const missed = course.chat ? (directoryError ?? whyUnmatched(course, member)) : undefined;
      const unreachable = (await whyNoEmail(context, course, member, missed)) ?? noEmail;
      if (unreachable === null)
        requests.push(...notices.map((one) => studentNoticeJob.request({ ...one, platform: 'email', missed })));
      else if (notices.some(({ notice }) => notice.kind !== 'nominee-left')) misses.push([member.id, unreachable]);
    }
  }
  await context.queue.add(requests);
  const changed = misses.filter(([id, unreachable]) => deliveryOf(id).unreachable !== unreachable);
  await Promise.all(
    changed.map(([id, unreachable]) => changeDelivery(context, subject.id, id, () => ({ unreachable }))),
  );
}
