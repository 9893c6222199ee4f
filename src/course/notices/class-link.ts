// One link for a whole class, at which a student asks for their own by email.
import { randomUUID } from 'node:crypto';
import { digest } from '../../digest.js';
import { FormteamsError } from '../../errors.js';
import { describeError } from '../../jobs/attempt.js';
import { defineJob } from '../../jobs/job.js';
import { defineCollection } from '../../ports/collection.js';
import type { Store } from '../../ports/store.js';
import type { AnyStaff, Staff } from '../access/authority.js';
import { readableCode } from '../access/grants.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { type Course, courses, getCourse } from '../courses/course.js';
import { checkedEmail } from '../people/email.js';
import { isInPool, memberRecordId } from '../people/member.js';
import { getRoster } from '../people/roster.js';
import { sendsEmail } from './routes.js';
import { sendEmail } from './send.js';

/** The code is no secret, and lets nobody in. */
export const classLinks = defineCollection<{ courseId: string; code: string }>('class-links', ({ courseId, code }) => ({
  id: courseId,
  scope: courseId,
  tag: code,
}));

/** The emails that one student has asked for in the last day. */
interface LinkRequests {
  courseId: string;
  memberId: string;
  sent: { id: string; at: number }[];
}

export const linkRequests = defineCollection<LinkRequests>('link-requests', ({ courseId, memberId }) => ({
  id: memberRecordId(courseId, memberId),
  scope: courseId,
}));

const codeLength = 8;
const hour = 3_600_000;
const mostAnHour = 3;
const mostADay = 10;
const mostRepeats = 100;
const callerWindowMs = hour / 6;

/** Null when the course sends no email. */
export async function classLinkOf(context: Context, { course }: AnyStaff): Promise<string | null> {
  if (!sendsEmail(context, course)) return null;
  const made = await classLinks.update(context.store, course.id, (stored) =>
    stored ? null : { courseId: course.id, code: readableCode(codeLength) },
  );
  const link = made ?? (await classLinks.get(context.store, course.id));
  return link && `${context.publicUrl}/join/${link.code}`;
}

/** The old link stops working. Links that were emailed through it do not. */
export async function replaceClassLink(context: Context, staff: Staff): Promise<void> {
  await classLinks.put(context.store, { courseId: staff.course.id, code: readableCode(codeLength) });
  await audit(context, staff, 'replace-class-link');
}

export async function courseOfClassLink(context: Context, code: string): Promise<Course> {
  const [link] = await classLinks.find(context.store, { tag: code.toUpperCase().slice(0, 2 * codeLength) });
  const course = link && (await courses.get(context.store, link.courseId));
  if (course && sendsEmail(context, course)) return course;
  throw new FormteamsError(
    'not-found',
    "This class link doesn't work. Check it for a typo, or ask your instructor for the new one.",
  );
}

/** How often each caller asked for each address. In memory, so that no network address is stored. Each replica counts for itself. */
const callers = new WeakMap<Store, { until: number; asked: Map<string, Map<string, number>> }>();

/**
 * Null within the allowance, and otherwise when that ends. A lecture hall is one caller, so it may name three times as many
 * addresses as the class has, and someone who repeats one address uses up only their own share.
 */
async function limitedUntil(context: Context, course: Course, caller: string, email: string): Promise<number | null> {
  const allowed = 100 * Math.ceil((3 * (await getRoster(context, course.id)).pool.length + 1) / 100);
  const now = context.now();
  const kept = callers.get(context.store);
  const window = kept && kept.until > now ? kept : { until: now + callerWindowMs, asked: new Map() };
  callers.set(context.store, window);
  const key = `${course.id} ${caller}`;
  const counts: Map<string, number> = window.asked.get(key) ?? new Map();
  window.asked.set(key, counts);
  const address = digest(email);
  const count = counts.get(address) ?? 0;
  if (count === 0 ? counts.size >= allowed : count >= mostRepeats) return window.until;
  counts.set(address, count + 1);
  return null;
}

const linkJob = defineJob<{ id: string; courseId: string; email: string; at: number }>(
  'email-link',
  ({ id, courseId }) => ({
    id,
    queue: 'replies:email',
    group: courseId,
  }),
);

/** Answers alike for any address, and after the same work, so neither reply nor timing says who is on the roster. */
export async function askForLink(context: Context, code: string, typed: string, caller: string): Promise<void> {
  const course = await courseOfClassLink(context, code);
  const email = checkedEmail(typed, 'Check it for a typo.')?.toLowerCase();
  if (!email) throw new FormteamsError('bad-input', 'Give your email address.');
  const ask = (id: string): Promise<unknown> =>
    context.queue.add([linkJob.request({ id, courseId: course.id, email, at: context.now() })]);
  const until = await limitedUntil(context, course, caller, email);
  if (until === null) return void (await ask(randomUUID()));
  // Someone else in the hall may have used up the allowance, so a student is still sent one link. It is not awaited,
  // which would show in the timing.
  const member = (await getRoster(context, course.id)).byEmail.get(email);
  if (member) {
    ask(`${memberRecordId(course.id, member.id)}:${until}`).catch((error: unknown) =>
      context.log.warn(describeError(error), 'could not queue a link'),
    );
  }
  throw new FormteamsError(
    'refused',
    'Many links have been asked for from your network. If your address is on the class list, yours is still on its way. If it does not come, try again in ten minutes.',
    { retryAfterMs: until - context.now() },
  );
}

export const linkHandler = linkJob.handledBy<Context>({
  async run(context, { id, courseId, email, at }, attempt) {
    const course = await getCourse(context, courseId);
    const member = (await getRoster(context, courseId)).byEmail.get(email);
    if (!member || !isInPool(member)) return;
    const memberId = member.id;
    const isAllowed = await linkRequests.update(context.store, memberRecordId(courseId, memberId), (stored) => {
      const others = (stored?.sent ?? []).filter((other) => other.id !== id && other.at > at - 24 * hour);
      const isTooMany =
        others.length >= mostADay || others.filter((other) => other.at > at - hour).length >= mostAnHour;
      return isTooMany ? null : { courseId, memberId, sent: [...others, { id, at }] };
    });
    if (isAllowed) await sendEmail(context, course, member, { kind: 'link', courseId, memberId }, attempt);
  },
});
