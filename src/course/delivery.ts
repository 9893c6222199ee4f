import { FormteamsError } from '../errors.js';
import { jobs, type Outcome } from '../jobs/job.js';
import { answerId, answers, changeAnswer, getAnswer, getProfile } from './answers.js';
import { type Context, platformOf } from './context.js';
import { getCourse } from './courses.js';
import { nextDaytime } from './daytime.js';
import { addressOf } from './identities.js';
import { type Answer, type Course, isInPool, isStaff, type Member } from './model.js';
import { type StaffNews, type StaffNotice, type StudentNotice, staffNoticeJob, studentNoticeJob } from './notice.js';
import { teamDigest } from './rooms.js';
import { getRoster, isPooled, type Roster } from './roster.js';
import { getRound, isOpen } from './rounds.js';

/** Tells one member of staff, or all who are in the chat. The page shows the same news to the rest. */
export async function tellStaff(
  context: Context,
  courseId: string,
  key: string,
  news: StaffNews,
  memberId?: string,
): Promise<void> {
  const { chat } = await getCourse(context, courseId);
  if (!chat) return;
  const ids = memberId ? [memberId] : (await getRoster(context, courseId)).staff.map((member) => member.id);
  await context.queue.add(
    ids.map((id) =>
      staffNoticeJob.request({ key, platform: chat.platform, notice: { ...news, courseId, memberId: id } }),
    ),
  );
}

/** A notice is stored just before the change that it reports. */
async function isEarly(context: Context, key: string, notice: StaffNotice): Promise<boolean> {
  if (notice.kind !== 'drafted' && notice.kind !== 'published') return false;
  const { task, state, publication } = await getRound(context, notice.roundId);
  return notice.kind === 'drafted'
    ? task?.id === key
    : state === 'publishing' && `${notice.roundId}:${publication?.run}` === key;
}

export const staffNoticeHandler = staffNoticeJob.handledBy<Context>({
  async run(context, { key, notice }, { id }): Promise<Outcome> {
    if (await isEarly(context, key, notice)) return { notBefore: context.now() + 200 };
    const member = (await getRoster(context, notice.courseId)).byId.get(notice.memberId);
    const address =
      member && isStaff(member) && (await addressOf(context, await getCourse(context, notice.courseId), member.id));
    const message = address && (await context.compose(context, notice));
    if (address && message)
      await platformOf(context, address.platform).send(address, message, { key: id, bulk: false });
    return undefined;
  },
});

/** What to record once the notice is delivered, or null when it is no longer due. */
async function receiptFor(context: Context, notice: StudentNotice, answer: Answer): Promise<Partial<Answer> | null> {
  const round = await getRound(context, notice.roundId);
  if (notice.kind === 'team') {
    const toldTeam = await teamDigest(context, round, notice.memberId);
    return toldTeam === null || toldTeam === answer.toldTeam ? null : { toldTeam };
  }
  if (!isOpen(round, context.now())) return null;
  if (notice.kind === 'invitation') return answer.invitedAt === null ? { invitedAt: context.now() } : null;
  if (notice.kind === 'nominee-left') {
    const due = untoldLeavers(await getRoster(context, notice.courseId), answer).includes(notice.nomineeId);
    return due ? { toldLeft: [...answer.toldLeft, notice.nomineeId] } : null;
  }
  const { remindersOff } = await getProfile(context, notice.courseId, notice.memberId);
  const due = awaitsAnswer(answer) && !remindersOff && (answer.remindedAt ?? 0) < (round.remindedAt ?? 0);
  return due ? { remindedAt: context.now() } : null;
}

export const awaitsAnswer = (answer: Answer): boolean => answer.answeredAt === null || answer.unconfirmed;

export const untoldLeavers = (roster: Roster, { nominations, toldLeft }: Answer): string[] =>
  nominations.filter((id) => !isPooled(roster, id) && !toldLeft.includes(id));

export function whyUnmatched(course: Course, member: Member | undefined): string {
  const where = course.chat?.platform === 'teams' ? 'the class team' : 'the workspace';
  const cause = member?.email
    ? `Nobody in ${where} has their email address`
    : 'The roster has no email address for them';
  return `${cause}. They can answer on their own formteams page, which also shows a code to link their account.`;
}

/**
 * Two jobs can hold the same news, as after publishing twice during an outage, so a student's notices go one at a time.
 * False when another is being sent, or the answer is no longer the one from which this job decided what to say.
 */
async function takeTurn(context: Context, seen: Answer, jobId: string): Promise<boolean> {
  const rival = seen.sending && seen.sending !== jobId ? await jobs.get(context.store, seen.sending) : null;
  if (rival?.state === 'running') return false;
  const { sending } = await changeAnswer(context, seen.roundId, seen.memberId, (latest) =>
    JSON.stringify(latest) === JSON.stringify(seen) ? { sending: jobId } : {},
  );
  return sending === jobId;
}

/** Writes nothing for a student who was erased meanwhile. */
async function endTurn(context: Context, { roundId, memberId }: Answer, change: Partial<Answer>): Promise<void> {
  await answers.update(
    context.store,
    answerId(roundId, memberId),
    (answer) => answer && { ...answer, ...change, sending: undefined },
  );
}

export const studentNoticeHandler = studentNoticeJob.handledBy<Context>({
  async run(context, { notice }, { id }): Promise<Outcome> {
    const course = await getCourse(context, notice.courseId);
    const member = (await getRoster(context, course.id)).byId.get(notice.memberId);
    const answer = await getAnswer(context, notice.roundId, notice.memberId);
    const receipt = member && isInPool(member) && course.chat && (await receiptFor(context, notice, answer));
    if (!receipt) return undefined;
    const daytime = nextDaytime(context.now(), course.timeZone);
    if (notice.kind === 'reminder' && daytime > context.now()) return { notBefore: daytime };

    const address = await addressOf(context, course, member.id);
    if (!address) throw new FormteamsError('refused', whyUnmatched(course, member));
    if (!(await takeTurn(context, answer, id))) return { notBefore: context.now() + 500 };
    try {
      const latest = notice.kind === 'team' ? { ...notice, changed: answer.toldTeam !== null } : notice;
      const message = await context.compose(context, latest);
      if (message) await platformOf(context, address.platform).send(address, message, { key: id, bulk: true });
    } catch (error) {
      await endTurn(context, answer, {});
      throw error;
    }
    await endTurn(context, answer, { ...receipt, unreachable: null });
    return undefined;
  },
  async failed(context, { notice }, reason) {
    if ((await getRoster(context, notice.courseId)).byId.has(notice.memberId))
      await changeAnswer(context, notice.roundId, notice.memberId, () => ({ unreachable: reason }));
  },
});
