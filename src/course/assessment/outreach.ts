import { defineJob } from '../../jobs/job.js';
import type { Context } from '../context.js';
import { getCourse } from '../courses/course.js';
import { asHeard, deliveriesOf } from '../notices/deliveries.js';
import type { SurveyNotice } from '../notices/notice.js';
import { firstRoute } from '../notices/routes.js';
import { beingInvited, type Owed, sendOwed } from '../notices/send-owed.js';
import { matchDirectory, matchedMembers } from '../people/identities.js';
import type { Member } from '../people/member.js';
import { getRoster } from '../people/roster.js';
import { isInSet } from '../team-sets/students.js';
import { getSet } from '../team-sets/team-set.js';
import { surveyAnswersOf } from './answers.js';
import { fixedFeedback } from './feedback.js';
import { askingOwed } from './owed.js';
import { isReview, isSurveyOpen, type Review, surveys, teamsAsked } from './survey.js';

interface Outreach {
  setId: string;
  surveyId: string;
  key: string;
}

export const surveyOutreachJob = defineJob<Outreach>('survey-outreach', ({ surveyId, key }) => ({
  id: `${surveyId}:${key}`,
  queue: 'directory',
  group: surveyId,
  order: 0,
}));

/** Sends the difference between who has been told what and who should have been, as a team set's outreach does. */
async function reachOut(context: Context, { surveyId, key }: Outreach, directoryError?: string): Promise<void> {
  const survey = await surveys.get(context.store, surveyId);
  if (!survey) return;
  const course = await getCourse(context, survey.courseId);
  if (!firstRoute(context, course)) return;
  if (directoryError === undefined) await matchDirectory(context, course);
  const set = await getSet(context, survey.setId);
  const roster = await getRoster(context, course.id);
  const matched = await matchedMembers(context, course);
  // Read before the deliveries, so that an invitation which goes out in between shows in one or the other.
  const underWay = await beingInvited(context, course, surveyId);
  const deliveryOf = await deliveriesOf(context, survey);
  const answerOf = await surveyAnswersOf(context, survey);
  const isReleased = isReview(survey) && survey.releasedAt !== null;
  const released = isReleased ? await fixedFeedback.find(context.store, { scope: set.id, tag: surveyId }) : [];
  const hasFeedback = new Set(released.map(({ memberId }) => memberId));

  const noticesOwed = (team: Review['teams'][0], member: Member): Owed['notices'] => {
    const memberId = member.id;
    const delivery = asHeard(deliveryOf(memberId), member);
    const isAsked = isSurveyOpen(survey, set, context.now(), memberId) && !underWay.has(memberId);
    const kinds: (SurveyNotice['kind'] | null)[] = [
      isAsked
        ? askingOwed({ survey, now: context.now(), timeZone: course.timeZone }, team, answerOf(memberId), delivery)
        : null,
      hasFeedback.has(memberId) && !delivery.toldFeedback ? 'feedback' : null,
    ];
    return kinds
      .filter((kind) => kind !== null)
      .map((kind) => ({
        key: kind === 'reminder' ? `${survey.remindedAt}:${delivery.remindedAt}` : key,
        notice: { kind, courseId: course.id, setId: set.id, surveyId, memberId },
      }));
  };

  const owed = teamsAsked(survey, set, roster).flatMap((team) =>
    team.members
      .flatMap((id) => roster.byId.get(id) ?? [])
      .filter((member) => isInSet(set, member))
      .map((member) => ({ member, notices: noticesOwed(team, member) })),
  );
  await sendOwed(context, course, survey, owed, { matched, deliveryOf, directoryError });
}

export const surveyOutreachHandler = surveyOutreachJob.handledBy<Context>({
  run: (context, outreach) => reachOut(context, outreach),
  // Without the directory, carry on with those who are already matched.
  failed: reachOut,
});
