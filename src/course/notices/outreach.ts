import { defineJob } from '../../jobs/job.js';
import { hasTeams, isSurveyOpen, surveysOf } from '../assessment/survey.js';
import type { Context } from '../context.js';
import { type Course, getCourse } from '../courses/course.js';
import { matchDirectory, matchedMembers } from '../people/identities.js';
import type { Member } from '../people/member.js';
import { getRoster } from '../people/roster.js';
import { answerStatesOf, awaitsAnswer, getAnswerState } from '../questions/answer-state.js';
import { answersOf } from '../questions/answers.js';
import { teammates } from '../questions/teammates.js';
import { getStudents, isInSet, studentsOf } from '../team-sets/students.js';
import { getSet, isOpen, setsOf, type TeamSet } from '../team-sets/team-set.js';
import { asHeard, changeDelivery, deliveriesOf, getDelivery, lacksReminder } from './deliveries.js';
import { isForgotten, notEmailed } from './old-news.js';
import { firstRoute } from './routes.js';
import { beingInvited, type Owed, sendOwed } from './send-owed.js';
import { tellStudents, untoldLeavers } from './to-students.js';

export const outreachJob = defineJob<{ setId: string; key: string }>('outreach', ({ setId, key }) => ({
  id: `${setId}:${key}`,
  queue: 'directory',
  group: setId,
  order: 0,
}));

/**
 * Compares who has been told what with who should have been, and sends the difference. A notice that failed, or was not
 * due when its turn came, is asked for again under the new `key`. `directoryError` says why some may be unmatched.
 */
async function reachOut(context: Context, set: TeamSet, key: string, directoryError?: string): Promise<void> {
  const course = await getCourse(context, set.courseId);
  if (!firstRoute(context, course) || !isOpen(set, context.now())) return;
  if (directoryError === undefined) await matchDirectory(context, course);
  const roster = await getRoster(context, course.id);
  const matched = await matchedMembers(context, course);
  // Read before the deliveries, so that an invitation which goes out in between shows in one or the other.
  const underWay = await beingInvited(context, course, set.id);
  const deliveryOf = await deliveriesOf(context, set);
  const stateOf = await answerStatesOf(context, set);
  const choicesOf = await answersOf(context, set.id, teammates);

  function noticesOwed(member: Member): Owed['notices'] {
    const memberId = member.id;
    const delivery = asHeard(deliveryOf(memberId), member);
    const about = { courseId: course.id, setId: set.id, memberId };
    // Someone who has answered on their own page needs no invitation by email.
    const isInvited = delivery.invitedAt !== null || (stateOf(memberId).isOwn && !matched.has(memberId));
    if (!isInvited) return underWay.has(memberId) ? [] : [{ key, notice: { ...about, kind: 'invitation' } }];
    const leavers = untoldLeavers(set, roster, choicesOf(memberId).value, delivery);
    const reminder = { key: String(set.remindedAt), notice: { ...about, kind: 'reminder' } } as const;
    return [
      ...leavers.map((nomineeId) => ({
        key: `${key}:${nomineeId}`,
        notice: { ...about, kind: 'nominee-left' as const, nomineeId },
      })),
      ...(lacksReminder(set.remindedAt, delivery) && awaitsAnswer(stateOf(memberId)) ? [reminder] : []),
    ];
  }

  const owed = studentsOf(set, roster).map((member) => ({ member, notices: noticesOwed(member) }));
  const noEmail = isForgotten(set, context.now()) ? notEmailed : null;
  await sendOwed(context, course, set, owed, { matched, deliveryOf, directoryError, noEmail });
}

export const outreachHandler = outreachJob.handledBy<Context>({
  run: async (context, { setId, key }) => reachOut(context, await getSet(context, setId), key),
  // Without the directory, carry on with those who are already matched.
  failed: async (context, { setId, key }, reason) => reachOut(context, await getSet(context, setId), key, reason),
});

/** For a student who has just linked their account. It costs one student, where waking a set costs the class. */
export async function inviteLinked(context: Context, course: Course, member: Member, key: string): Promise<void> {
  for (const set of await setsOf(context, course.id)) {
    if (!course.chat || !isInSet(set, member)) continue;
    const about = { kind: 'invitation', courseId: course.id, setId: set.id, memberId: member.id } as const;
    const open = (hasTeams(set) ? await surveysOf(context, set.id) : []).filter((survey) =>
      isSurveyOpen(survey, set, context.now(), member.id),
    );
    await tellStudents(
      context,
      course,
      key,
      open.map(({ id }) => ({ ...about, surveyId: id })),
    );
    if (!isOpen(set, context.now())) continue;
    const { invitedAt, via } = await getDelivery(context, set.id, member.id);
    // Someone who has not answered an email is asked again where they now are.
    if (via === 'email' && awaitsAnswer(await getAnswerState(context, set, member.id))) {
      await changeDelivery(context, set.id, member.id, () => ({ invitedAt: null }));
    } else if (invitedAt !== null) {
      await changeDelivery(context, set.id, member.id, () => ({ unreachable: null }));
      continue;
    }
    await tellStudents(context, course, key, [about]);
  }
}

/** Those who were invited in chat and have not answered are invited afresh, by email or in the course's next space. */
export async function forgetInvitations(context: Context, set: TeamSet): Promise<void> {
  const stateOf = await answerStatesOf(context, set);
  const deliveryOf = await deliveriesOf(context, set);
  const waiting = (await getStudents(context, set)).filter(
    ({ id }) => awaitsAnswer(stateOf(id)) && deliveryOf(id).via !== 'email',
  );
  await Promise.all(
    waiting.map(({ id }) =>
      changeDelivery(context, set.id, id, () => ({ invitedAt: null, unreachable: null, bounce: undefined })),
    ),
  );
}
