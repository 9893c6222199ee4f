import type { Context } from '../context.js';
import { type Course, getCourse } from '../courses/course.js';
import { nextDaytime } from '../notices/daytime.js';
import { requestReachReport } from '../notices/reach.js';
import { nextReminderAt } from '../notices/reminders.js';
import { firstRoute } from '../notices/routes.js';
import { tellStaff } from '../notices/to-staff.js';
import { getRoster } from '../people/roster.js';
import { isInSet } from '../team-sets/students.js';
import { getSet, type TeamSet } from '../team-sets/team-set.js';
import { advanceDue } from '../wake.js';
import { surveyOutreachJob } from './outreach.js';
import { checkInDeadline, mostSurveys, newSurvey, repeatAfter } from './start.js';
import {
  type CheckIn,
  changeSurvey,
  hasTeams,
  isCheckIn,
  isReview,
  isSurveyOpen,
  lastDeadline,
  type Survey,
  surveys,
} from './survey.js';

/** How often an open survey is looked at unprompted, which is when those who were placed in a team late are found. */
const lookAgainMs = 6 * 3_600_000;

// Each step below returns when to look again. One that changes the survey is looked at again at once.

/** However long the server was off, one check-in opens, by day. */
async function repeat(context: Context, course: Course, set: TeamSet, checkIn: CheckIn): Promise<number | null> {
  const [now, zone] = [context.now(), course.timeZone];
  if (!checkIn.repeat) return null;
  const dueAt = nextDaytime(Math.max(now, checkIn.repeat.nextAt), zone);
  if (dueAt > now) return dueAt;
  const isOver =
    !hasTeams(set) || checkIn.number >= mostSurveys['check-in'] || now > checkIn.repeat.until + lookAgainMs;
  if (!isOver) {
    // Counted from when it was due, so that the hour does not drift.
    const next = repeatAfter(
      now - checkIn.repeat.nextAt < lookAgainMs ? checkIn.repeat.nextAt : now,
      checkIn.repeat,
      zone,
    );
    await surveys.insert(context.store, [
      {
        ...newSurvey(set, 'check-in', checkIn.number + 1, now),
        ...{ kind: 'check-in', deadline: checkInDeadline(now, next, zone), repeat: next },
      },
    ]);
  }
  await changeSurvey(context, checkIn, ({ deadline }) => ({
    repeat: null,
    deadline: isOver ? deadline : Math.min(deadline, now),
  }));
  return null;
}

/** At the deadline, and again when the last extension is over, which is when the staff can release and mark. */
async function end(context: Context, set: TeamSet, survey: Survey, endedFor: number): Promise<void> {
  const { id, setId, courseId, deadline } = survey;
  if (hasTeams(set))
    await tellStaff(context, courseId, `${id}:${endedFor}`, { kind: 'survey-ended', setId, surveyId: id });
  const { byId } = await getRoster(context, courseId);
  await changeSurvey(context, survey, (latest) => {
    if (latest.deadline !== deadline) return null;
    if (!isReview(latest)) return { endedFor };
    const left = latest.teams.flatMap(({ members }) => members).filter((one) => !isInSet(set, byId.get(one)));
    return { endedFor, left: latest.left ?? left };
  });
}

async function collect(context: Context, course: Course, set: TeamSet, survey: Survey): Promise<number | null> {
  const now = context.now();
  const ends = [survey.deadline, lastDeadline(survey)];
  const endedAt = ends.findLast((time) => time <= now);
  if (endedAt !== undefined && (survey.endedFor ?? 0) < endedAt) {
    await end(context, set, survey, endedAt);
    return null;
  }
  const isOpen = isSurveyOpen(survey, set, now);
  const route = firstRoute(context, course);
  // A check-in may come every week, so it has one reminder.
  const isReminded = route && isOpen && !(isCheckIn(survey) && survey.remindedAt !== null);
  const reminderAt = isReminded && now < survey.deadline ? nextReminderAt(survey, course.timeZone) : null;
  if (reminderAt !== null && reminderAt <= now) {
    await changeSurvey(context, survey, ({ remindedAt }) =>
      remindedAt === survey.remindedAt ? { remindedAt: now } : null,
    );
    return null;
  }
  if (route && (isOpen || (isReview(survey) && survey.releasedAt !== null))) {
    const key = `${survey.changes}:${survey.wakeAt}`;
    await context.queue.add([surveyOutreachJob.request({ setId: set.id, surveyId: survey.id, key })]);
    if (isOpen) await requestReachReport(context, survey);
  }
  const endsAt = ends.find((time) => time > now);
  return endsAt === undefined ? null : Math.min(now + lookAgainMs, endsAt, reminderAt ?? Infinity);
}

async function advance(context: Context, survey: Survey): Promise<number | null> {
  const course = await getCourse(context, survey.courseId);
  const set = await getSet(context, survey.setId);
  const times = [
    await collect(context, course, set, survey),
    isCheckIn(survey) ? await repeat(context, course, set, survey) : null,
  ].filter((time) => time !== null);
  return times.length > 0 ? Math.min(...times) : null;
}

/** Turns each due survey's state into jobs, as `advanceSets` does for team sets, and says how many were due. */
export const advanceSurveys = (context: Context): Promise<number> => advanceDue(context, surveys, advance);
