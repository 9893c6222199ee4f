import { describeError } from '../jobs/attempt.js';
import { requestArchiving } from './archive.js';
import type { Context } from './context.js';
import { getCourse, newId } from './courses.js';
import { tellStaff } from './delivery.js';
import { taskJob } from './forming.js';
import type { Course, Publication, Round } from './model.js';
import { nextReminderAt, outreachJob } from './outreach.js';
import { publishingProgress } from './progress.js';
import { groupsJob, requestLeftOverRooms, roomsJob } from './publish.js';
import { changeRound, isOpen, rounds } from './rounds.js';

/** How often an open round is looked at unprompted, which is when those who joined the chat late are found. */
const lookAgainMs = 6 * 3_600_000;
const publishingPollMs = 1000;
const afterFaultMs = 60_000;

// Each step below returns when to look again. One that changes the round is looked at again at once.

async function collect(context: Context, course: Course, round: Round): Promise<number | null> {
  const now = context.now();
  if (!isOpen(round, now)) {
    const task = { id: newId(), kind: 'form', cause: 'deadline', notify: null } as const;
    await changeRound(context, round.id, (latest) =>
      latest.state === 'collecting' && !isOpen(latest, now) ? { state: 'closed', task } : null,
    );
    return null;
  }
  const reminderAt = course.chat && nextReminderAt(round, course.timeZone);
  if (reminderAt !== null && reminderAt <= now) {
    await changeRound(context, round.id, ({ remindedAt }) =>
      remindedAt === round.remindedAt ? { remindedAt: now } : null,
    );
    return null;
  }
  if (course.chat)
    await context.queue.add([outreachJob.request({ roundId: round.id, key: `${round.changes}:${round.wakeAt}` })]);
  return Math.min(now + lookAgainMs, round.deadline ?? Infinity, reminderAt ?? Infinity);
}

async function keepPublishing(
  context: Context,
  course: Course,
  round: Round,
  publication: Publication,
): Promise<number | null> {
  const { run, notify } = publication;
  const work = { roundId: round.id, run };
  // A job's id is spent once it has run, and the chat may yet be linked while the groups are being written.
  await context.queue.add([groupsJob.request({ ...work, leg: 0 }), ...(course.chat ? [roomsJob.request(work)] : [])]);
  const { finished, messagesLeft } = await publishingProgress(context, course, round, publication);
  if (!finished) {
    if (messagesLeft === 0) await requestLeftOverRooms(context, course, round.id, run);
    return context.now() + publishingPollMs;
  }
  if (notify) {
    await tellStaff(
      context,
      course.id,
      `${round.id}:${run}`,
      { kind: 'published', roundId: round.id },
      notify === 'all' ? undefined : notify.memberId,
    );
  }
  await changeRound(context, round.id, (latest) =>
    latest.state === 'publishing' && latest.publication?.run === run
      ? { state: 'published', publication: { ...latest.publication, finishedAt: context.now() } }
      : null,
  );
  return null;
}

async function advance(context: Context, round: Round): Promise<number | null> {
  const course = await getCourse(context, round.courseId);
  if (round.task) await context.queue.add([taskJob.request({ roundId: round.id, task: round.task })]);
  if (round.archivedAt !== null) await requestArchiving(context, course, round);
  else if (round.state === 'collecting') return collect(context, course, round);
  else if (round.state === 'publishing' && round.publication)
    return keepPublishing(context, course, round, round.publication);
  return null;
}

/**
 * Turns each due round's state into jobs, and says how many rounds were due. Job ids follow from the state, so any number
 * of processes may do this at once, and a deadline that passed while none was running fires once.
 */
export async function advanceRounds(context: Context): Promise<number> {
  const due = await rounds.find(context.store, { until: context.now(), limit: 50 });
  for (const round of due) {
    const wakeAt = await advance(context, round).catch((error: unknown) => {
      context.log.error({ round: round.id, ...describeError(error) }, 'could not advance a round');
      return context.now() + afterFaultMs;
    });
    await rounds.update(context.store, round.id, (latest) =>
      latest?.changes === round.changes ? { ...latest, wakeAt } : null,
    );
  }
  return due.length;
}
