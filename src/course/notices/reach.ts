import { defineJob, type Outcome } from '../../jobs/job.js';
import { isSurveyOpen, type Survey, surveys } from '../assessment/survey.js';
import type { Context } from '../context.js';
import { type Course, getCourse } from '../courses/course.js';
import type { Member } from '../people/member.js';
import type { AnswerState } from '../questions/answer-state.js';
import { getSet, isOpen, type TeamSet } from '../team-sets/team-set.js';
import type { Delivery } from './deliveries.js';
import type { StaffNews } from './notice.js';
import { areGoingOut, mailFault, noticesLeft } from './routes.js';
import { tellStaff } from './to-staff.js';

/** How many of a set's students know that it is open. Each is counted once. */
export interface Reach {
  /** The sum of the next three. */
  reached: number;
  inChat: number;
  byEmail: number;
  /** No message reached them, but they have answered. */
  onTheirOwn: number;
  /** Their invitation has yet to go out, or is being tried again. */
  pending: number;
  missed: number;
  /** Why no email is going out. */
  mailFault: string | null;
}

export async function reachOf(
  context: Context,
  course: Course,
  students: readonly Pick<Member, 'id'>[],
  deliveryOf: (memberId: string) => Delivery,
  stateOf: (memberId: string) => Pick<AnswerState, 'isOwn'>,
): Promise<Reach> {
  const counts = { inChat: 0, byEmail: 0, onTheirOwn: 0, pending: 0, missed: 0 };
  for (const { id } of students) {
    const { invitedAt, via, unreachable } = deliveryOf(id);
    if (unreachable !== null) counts.missed++;
    else if (invitedAt !== null) counts[via === 'email' ? 'byEmail' : 'inChat']++;
    else counts[stateOf(id).isOwn ? 'onTheirOwn' : 'pending']++;
  }
  const reached = counts.inChat + counts.byEmail + counts.onTheirOwn;
  return { ...counts, reached, mailFault: await mailFault(context, course) };
}

const reportJob = defineJob<{ setId: string; surveyId?: string; at: number }>(
  'report-reach',
  ({ setId, surveyId, at }) => ({
    id: `${surveyId ?? setId}:${at}`,
    queue: 'upkeep',
    group: setId,
  }),
);

const hour = 3_600_000;

/** Ask after the outreach, for which the report waits. A job's id turns away repeats for a week, not for ever. */
export async function requestReachReport(context: Context, subject: TeamSet | Survey): Promise<void> {
  const { id, asked } = subject;
  const about = 'setId' in subject ? { setId: subject.setId, surveyId: id } : { setId: id };
  if (asked && context.now() - asked.at < 24 * hour)
    await context.queue.add([reportJob.request({ ...about, at: asked.at })]);
}

/**
 * Tells whoever opened a set or a survey how many were reached, once the invitations are out. When some are held up, or an hour has
 * passed, it first says how far they are.
 */
export const reachReportHandler = reportJob.handledBy<Context>({
  async run(context, { setId, surveyId, at }): Promise<Outcome> {
    const set = await getSet(context, setId);
    const course = await getCourse(context, set.courseId);
    const waited = context.now() - at;
    const survey = surveyId ? await surveys.get(context.store, surveyId) : null;
    const { id, asked } = survey ?? set;
    const takesAnswers = surveyId ? survey && isSurveyOpen(survey, set, context.now()) : isOpen(set, context.now());
    if (asked?.at !== at || !takesAnswers) return undefined;
    const isSending =
      (await context.queue.unfinished('directory', id)) > 0 || (await areGoingOut(context, course, id, 'invitation'));
    if (isSending && waited < hour)
      return { notBefore: context.now() + Math.min(500 + Math.round(waited / 4), 60_000) };
    const isLast = !isSending && (await noticesLeft(context, course, id, 'invitation')).all === 0;
    const key = `${id}:${at}:${isLast ? 'last' : 'so far'}`;
    const news: StaffNews = surveyId ? { kind: 'survey-reached', setId, surveyId } : { kind: 'reached', setId };
    await tellStaff(context, course.id, key, news, asked.by);
    return isLast || waited > 24 * hour ? undefined : { notBefore: context.now() + 60_000 };
  },
});
