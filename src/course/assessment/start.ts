import { DateTime } from 'luxon';
import { digest } from '../../digest.js';
import { FormteamsError } from '../../errors.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { type Course, changeCourse, getCourse, newId } from '../courses/course.js';
import { nextDaytime } from '../notices/daytime.js';
import { getRoster } from '../people/roster.js';
import { checkedDeadline } from '../team-sets/deadline.js';
import type { SetStaff } from '../team-sets/set-staff.js';
import { getLiveSet, type TeamSet } from '../team-sets/team-set.js';
import { checkedCriteria, defaultCriteria, type GivenCriterion, type ReviewSettings } from './criteria.js';
import {
  type CheckIn,
  changeSurvey,
  isCheckIn,
  isReview,
  isSurveyOpen,
  publishedTeams,
  type Review,
  type Survey,
  surveys,
  surveysOf,
  teamsAsked,
} from './survey.js';

export const mostSurveys = { 'check-in': 100, review: 20 };
export const maxRepeatDays = 28;
/** A schedule that is forgotten ends by itself, after about a term. */
const usualRepeatDays = 15 * 7;
const usualDays = 7;

export const daysAfter = (time: number, days: number, zone: string): number =>
  DateTime.fromMillis(time, { zone }).plus({ days }).toMillis();

export const usualDeadline = (now: number, zone: string): number =>
  DateTime.fromMillis(daysAfter(now, usualDays, zone), { zone })
    .set({ hour: 17 })
    .startOf('hour')
    .toMillis();

/** What every survey begins with. Its id follows from its number, so two tries at once make one. */
export function newSurvey(
  set: TeamSet,
  kind: Survey['kind'],
  number: number,
  now: number,
): Omit<Survey, 'kind' | 'deadline'> {
  return {
    ...{ id: digest([set.id, kind, number]).slice(0, 16), courseId: set.courseId, setId: set.id, number },
    name: `${kind === 'review' ? 'Peer review' : 'Check-in'} ${number}`,
    ...{ openedAt: now, remindedAt: null, endedFor: null, wakeAt: now, changes: 0 },
  };
}

export async function requireTeams(context: Context, { setId }: SetStaff): Promise<TeamSet> {
  const set = await getLiveSet(context, setId);
  if (set.publication) return set;
  throw new FormteamsError(
    'wrong-state',
    'Students are asked about their teams once those are published. Publish first.',
  );
}

/** One of each kind at a time, so that a student is never in doubt which they are answering. */
function nextNumber(context: Context, set: TeamSet, kind: Survey['kind'], earlier: readonly Survey[]): number {
  const open = earlier.find((survey) => isSurveyOpen(survey, set, context.now()));
  if (open) throw new FormteamsError('wrong-state', `${open.name} is still open. Close it before you start another.`);
  if (earlier.length >= mostSurveys[kind])
    throw new FormteamsError('too-large', `A team set can have ${mostSurveys[kind]} of these, and this one has them.`);
  return (earlier.at(-1)?.number ?? 0) + 1;
}

async function begin<Kind extends Survey>(context: Context, staff: SetStaff, survey: Kind): Promise<Kind> {
  const asked = { ...survey, asked: { at: survey.openedAt, by: staff.memberId } };
  if ((await surveys.insert(context.store, [asked])) === 0)
    throw new FormteamsError('conflict', `${survey.name} has just been started by someone else. Look at it first.`);
  await audit(context, staff, 'start-survey', { set: staff.setId, survey: survey.name });
  return asked;
}

export interface Repeat {
  days: number;
  until?: number | undefined;
}

/** When the check-in after one that opened at `openedAt` is due. Null once the schedule has run out. */
export function repeatAfter(
  openedAt: number,
  { days, until }: { days: number; until: number },
  zone: string,
): CheckIn['repeat'] {
  const nextAt = nextDaytime(daysAfter(openedAt, days, zone), zone);
  return nextAt <= until ? { days, nextAt, until } : null;
}

export function checkedRepeat(
  context: Context,
  openedAt: number,
  { days, until }: Repeat,
  zone: string,
): CheckIn['repeat'] {
  if (!Number.isInteger(days) || days < 1 || days > maxRepeatDays)
    throw new FormteamsError('bad-input', `A check-in can repeat every 1 to ${maxRepeatDays} days.`);
  const last = until ?? daysAfter(context.now(), usualRepeatDays, zone);
  const repeat = repeatAfter(openedAt, { days, until: last }, zone);
  if (repeat && last > context.now() && last <= daysAfter(context.now(), 366, zone)) return repeat;
  throw new FormteamsError('bad-input', 'The schedule must end after the next check-in is due, and within a year.');
}

/** A check-in is open for a week, or until the next one. */
export const checkInDeadline = (now: number, repeat: CheckIn['repeat'], zone: string): number =>
  Math.min(daysAfter(now, usualDays, zone), repeat?.nextAt ?? Infinity);

/** Without `repeat`, a schedule that is running goes on, counted from now. */
export async function startCheckIn(
  context: Context,
  staff: SetStaff,
  options: { repeat?: Repeat | null | undefined } = {},
): Promise<CheckIn> {
  const [now, zone] = [context.now(), staff.course.timeZone];
  const set = await requireTeams(context, staff);
  const earlier = (await surveysOf(context, set.id)).filter(isCheckIn);
  const latest = earlier.at(-1);
  const running = options.repeat === undefined && latest?.repeat ? repeatAfter(now, latest.repeat, zone) : null;
  const repeat = options.repeat ? checkedRepeat(context, now, options.repeat, zone) : running;
  const checkIn = await begin<CheckIn>(context, staff, {
    ...newSurvey(set, 'check-in', nextNumber(context, set, 'check-in', earlier), now),
    ...{ kind: 'check-in', deadline: checkInDeadline(now, repeat, zone), repeat },
  });
  if (latest?.repeat) await changeSurvey(context, latest, () => ({ repeat: null }));
  return checkIn;
}

/** Those of the course's latest peer review, so that criteria are typed once. */
export const usualSettings = ({ reviewSettings }: Course): ReviewSettings =>
  reviewSettings ?? { criteria: defaultCriteria, selfRatings: true };

export async function rememberSettings(context: Context, { courseId, criteria, selfRatings }: Review): Promise<void> {
  await changeCourse(context, courseId, () => ({ reviewSettings: { criteria, selfRatings } }));
}

export interface ReviewOptions {
  deadline?: number | undefined;
  criteria?: GivenCriterion[] | undefined;
  selfRatings?: boolean | undefined;
}

/** The review that `startReview` would open now. */
export async function plannedReview(context: Context, staff: SetStaff, options: ReviewOptions): Promise<Review> {
  const now = context.now();
  const set = await requireTeams(context, staff);
  const usual = usualSettings(await getCourse(context, set.courseId));
  const earlier = (await surveysOf(context, set.id)).filter(isReview);
  const review: Review = {
    ...newSurvey(set, 'review', nextNumber(context, set, 'review', earlier), now),
    kind: 'review',
    deadline: checkedDeadline(context, options.deadline ?? usualDeadline(now, staff.course.timeZone)),
    criteria: checkedCriteria(options.criteria ?? usual.criteria),
    selfRatings: options.selfRatings ?? usual.selfRatings,
    ...{ teams: publishedTeams(set), left: null, extensions: [], releasedAt: null, salt: newId() },
  };
  if (teamsAsked(review, set, await getRoster(context, set.courseId)).length > 0) return review;
  throw new FormteamsError(
    'wrong-state',
    'No team has two students, so there is nobody to rate. Repair the teams first.',
  );
}

export async function startReview(context: Context, staff: SetStaff, options: ReviewOptions = {}): Promise<Review> {
  const review = await begin(context, staff, await plannedReview(context, staff, options));
  await rememberSettings(context, review);
  return review;
}
