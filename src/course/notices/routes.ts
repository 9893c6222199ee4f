// How a person is reached: in chat if they are matched and it takes the message, else by email, else not at all.
import { connections } from '../../jobs/connections.js';
import { type Job, jobs } from '../../jobs/job.js';
import { mailConnection } from '../../ports/mail.js';
import type { Context } from '../context.js';
import type { Course } from '../courses/course.js';
import { type Route, type StudentNotice, studentNoticeGroup } from './notice.js';

export const sendsEmail = (context: Context, course: Course): boolean =>
  context.mail !== undefined && !course.sendsNoEmail;

/** Where a course's notices are tried first. Null when it has no way to send any. */
export const firstRoute = (context: Context, course: Course): Route | null =>
  course.chat?.platform ?? (sendsEmail(context, course) ? 'email' : null);

/** Chat comes first, and is to be read first: a notice that it passes on joins the email queue before it leaves its own. */
const routesOf = (context: Context, course: Course): Route[] => [
  ...(course.chat ? [course.chat.platform] : []),
  ...(sendsEmail(context, course) ? (['email'] as const) : []),
];

/** What the server's owner has to mend before any email goes out. */
export async function mailFault(context: Context, course: Course): Promise<string | null> {
  if (!sendsEmail(context, course)) return null;
  return (await connections.get(context.store, mailConnection.id))?.refusal?.reason ?? null;
}

type Kind = StudentNotice['kind'];

/** The jobs of a set's or a survey's notices of one kind that are waiting or being sent. */
export async function noticesUnderWay(context: Context, course: Course, subject: string, kind: Kind): Promise<Job[]> {
  const found: Job[] = [];
  for (const route of routesOf(context, course))
    found.push(...(await jobs.find(context.store, { scope: studentNoticeGroup(subject, kind), tag: `bulk:${route}` })));
  return found;
}

/** How many of a set's or a survey's notices of one kind have not gone out yet, by email among them. */
export async function noticesLeft(
  context: Context,
  course: Course,
  subject: string,
  kind: Kind,
): Promise<{ all: number; byEmail: number }> {
  const left = { all: 0, byEmail: 0 };
  for (const route of routesOf(context, course)) {
    const count = await context.queue.unfinished(`bulk:${route}`, studentNoticeGroup(subject, kind));
    left.all += count;
    if (route === 'email') left.byEmail = count;
  }
  return left;
}

/** Whether it is worth waiting for them. An email that the mail server has put off can take hours, and holds nothing up. */
export async function areGoingOut(context: Context, course: Course, subject: string, kind: Kind): Promise<boolean> {
  const { all, byEmail } = await noticesLeft(context, course, subject, kind);
  if (all > byEmail) return true;
  if (byEmail === 0 || (await mailFault(context, course))) return false;
  const query = {
    scope: studentNoticeGroup(subject, kind),
    tag: 'bulk:email',
    until: Number.MAX_SAFE_INTEGER,
    limit: 20,
  };
  return (await jobs.find(context.store, query)).some(({ attempts }) => attempts < 3);
}
