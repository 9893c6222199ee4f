import { FormteamsError } from '../../errors.js';
import { jobs } from '../../jobs/job.js';
import type { Context } from '../context.js';
import type { Course } from '../courses/course.js';
import { addressKey, type Identity, identities } from '../people/identities.js';
import { answerStatesOf } from '../questions/answer-state.js';
import { getStudents } from '../team-sets/students.js';
import { changeSet, type Task, type TeamSet } from '../team-sets/team-set.js';

/** Someone is waiting for what the staff ask for. A deadline can wait until a large class has been read. */
const longestWaitMs: Record<Task['cause'], number> = { staff: 2 * 60_000, deadline: 60 * 60_000 };

/** Those who have not answered come first, since they have the most to lose. */
async function accountsOf(context: Context, set: TeamSet): Promise<Identity[]> {
  const students = new Set((await getStudents(context, set)).map(({ id }) => id));
  const stateOf = await answerStatesOf(context, set);
  const rank = ({ memberId }: Identity): number => Number(stateOf(memberId).isComplete);
  const known = await identities.find(context.store, { scope: set.courseId });
  return known.filter(({ memberId }) => students.has(memberId)).sort((a, b) => rank(a) - rank(b));
}

async function hasUnread(context: Context, { chat }: Course, set: TeamSet, closedAt: number): Promise<boolean> {
  if (!chat) return false;
  const accounts = await accountsOf(context, set);
  const isRead = await context.chat[chat.platform]
    ?.catchUp?.(
      chat,
      accounts.map(({ userId }) => userId),
    )
    .catch((error: unknown) => (error instanceof FormteamsError ? false : Promise.reject(error)));
  if (isRead === false) return true;
  const senders = new Set(accounts.map(addressKey));
  // The inbox is usually the shorter to read. After an outage it can hold the whole campus's messages.
  const isShort = (await context.queue.unfinished('inbox')) <= senders.size;
  for (const scope of isShort ? [undefined] : senders) {
    const waiting = await jobs.find(context.store, { scope, tag: 'inbox' });
    if (waiting.some(({ group, order = 0 }) => senders.has(group) && order < closedAt)) return true;
  }
  return false;
}

/**
 * Before a set's answers are read, waits for the messages that were sent in time and are not handled yet. Gives when to
 * ask again, or null once the set takes no more answers at all.
 */
export async function awaitLateAnswers(
  context: Context,
  course: Course,
  set: TeamSet,
  { cause }: Task,
): Promise<number | null> {
  if (!set.closing) return null;
  const { at, waitingSince = context.now() } = set.closing;
  if (context.now() - waitingSince > longestWaitMs[cause]) {
    context.log.warn({ set: set.id }, 'forming teams without waiting longer for messages that may have been missed');
  } else if (await hasUnread(context, course, set, at)) {
    await changeSet(context, set.id, ({ closing }) =>
      closing && closing.waitingSince === undefined ? { closing: { ...closing, waitingSince } } : null,
    );
    return context.now() + 1000;
  }
  await changeSet(context, set.id, () => ({ closing: undefined }));
  return null;
}
