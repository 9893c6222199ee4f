import { isDeepStrictEqual } from 'node:util';
import { FormteamsError } from '../../errors.js';
import type { Enrolled } from '../access/authority.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { heardFrom } from '../notices/deliveries.js';
import { getRoster } from '../people/roster.js';
import type { SetStaff } from '../team-sets/set-staff.js';
import { isInSet } from '../team-sets/students.js';
import { getLiveSet, getSet, takesAnswer } from '../team-sets/team-set.js';
import { type Answer, answers, answersOf, blankAnswer, changeAnswer, getAnswer } from './answers.js';
import type { Question } from './question.js';

const closed = (): FormteamsError => new FormteamsError('wrong-state', 'Choices have closed.');

const settled = { unconfirmed: false, proposed: undefined };

/** Stores a confirmed answer in place of any earlier one. */
export async function saveAnswer<Value>(
  context: Context,
  { course, member }: Enrolled,
  setId: string,
  question: Question<Value>,
  given: Value,
): Promise<Answer<Value>> {
  const set = await getSet(context, setId);
  if (set.courseId !== course.id || !isInSet(set, member) || !question.isAsked(set)) {
    throw new FormteamsError('not-found', 'That question is not for you.');
  }
  if (!takesAnswer(context, set)) throw closed();
  const value = question.checked(given, { set, member, roster: await getRoster(context, course.id) });
  const before = await getAnswer(context, setId, question, member.id);
  const answer = await changeAnswer(context, setId, question, member.id, () => ({
    value,
    answeredAt: context.now(),
    via: 'chat',
    ...settled,
  }));
  // Forming reads the answers once the set is past `closing`. If it is not yet, this one will be read.
  const { state, closing } = await getSet(context, setId);
  if (state !== 'collecting' && !closing) {
    await changeAnswer(context, setId, question, member.id, () => before);
    throw closed();
  }
  await heardFrom(context, setId, member.id);
  return answer;
}

/** Takes an answer back, so that the student has not answered. */
export async function withdrawAnswer<Value>(
  context: Context,
  { course, member }: Enrolled,
  setId: string,
  question: Question<Value>,
): Promise<Answer<Value>> {
  const set = await getSet(context, setId);
  if (set.courseId !== course.id || !takesAnswer(context, set)) throw closed();
  return changeAnswer(context, setId, question, member.id, () => ({
    ...blankAnswer(setId, question, member.id),
    ...settled,
  }));
}

/** Notes what awaits a yes, so that the staff, status and reminders can say so. Null when nothing does. */
export async function setUnconfirmed<Value>(
  context: Context,
  { member }: Enrolled,
  setId: string,
  question: Question<Value>,
  proposed: Value | null,
): Promise<void> {
  await changeAnswer(context, setId, question, member.id, () =>
    proposed === null ? settled : { unconfirmed: true, proposed },
  );
}

/** Stores an answer that a student gave the staff. It counts as the student's own, and the audit trail says who entered it. */
export async function enterAnswer<Value>(
  context: Context,
  staff: SetStaff,
  question: Question<Value>,
  memberId: string,
  given: Value,
): Promise<Answer<Value>> {
  const set = await getLiveSet(context, staff.setId);
  const roster = await getRoster(context, staff.course.id);
  const member = roster.byId.get(memberId);
  if (!member || !isInSet(set, member)) throw new FormteamsError('not-found', `That student is not in ${set.name}.`);
  if (!question.isAsked(set)) {
    throw new FormteamsError('wrong-state', `${set.name} does not ask for that. Turn it on in its settings first.`);
  }
  const value = question.checked(given, { set, member, roster });
  const answer = await changeAnswer(context, set.id, question, memberId, () => ({
    ...{ value, answeredAt: context.now(), via: 'staff' as const },
    ...settled,
  }));
  await audit(context, staff, 'enter-answer', { set: set.id, member: memberId });
  return answer;
}

/** Stores the answers that a file gave, by member id. What a student confirmed in chat, or the staff entered, is never replaced. */
export async function fileAnswers<Value>(
  context: Context,
  setId: string,
  question: Question<Value>,
  values: ReadonlyMap<string, Value>,
): Promise<void> {
  const filed = (value: Value): Partial<Answer<Value>> => ({ value, answeredAt: context.now(), via: 'file' });
  await answers.insert(
    context.store,
    [...values].map(([memberId, value]) => ({ ...blankAnswer(setId, question, memberId), ...filed(value) })),
  );
  const storedOf = await answersOf(context, setId, question);
  for (const [memberId, value] of values) {
    if (isDeepStrictEqual(storedOf(memberId).value, value)) continue;
    await changeAnswer(context, setId, question, memberId, ({ via }) =>
      via === 'chat' || via === 'staff' ? {} : filed(value),
    );
  }
}
