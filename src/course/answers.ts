import { FormteamsError } from '../errors.js';
import type { Gender } from '../formation/types.js';
import { defineCollection } from '../ports/collection.js';
import type { Enrolled } from './access.js';
import type { Context } from './context.js';
import { type Answer, isInPool, type Member, type Profile, type Round } from './model.js';
import { getRoster } from './roster.js';
import { getRound, isOpen } from './rounds.js';

export const maxNominations = 2;

export const answerId = (roundId: string, memberId: string): string => `${roundId}:${memberId}`;
export const profileId = (courseId: string, memberId: string): string => `${courseId}:${memberId}`;

export const answers = defineCollection<Answer>('answers', ({ roundId, memberId }) => ({
  id: answerId(roundId, memberId),
  scope: roundId,
}));
export const profiles = defineCollection<Profile>('profiles', ({ courseId, memberId }) => ({
  id: profileId(courseId, memberId),
  scope: courseId,
}));

export const blankAnswer = (roundId: string, memberId: string): Answer => ({
  roundId,
  memberId,
  nominations: [],
  answeredAt: null,
  via: null,
  unconfirmed: false,
  invitedAt: null,
  remindedAt: null,
  unreachable: null,
  toldLeft: [],
  toldTeam: null,
});

export async function getAnswer(context: Context, roundId: string, memberId: string): Promise<Answer> {
  return (await answers.get(context.store, answerId(roundId, memberId))) ?? blankAnswer(roundId, memberId);
}

/** Reads a round's answers once, and gives anyone's. */
export async function answersOf(context: Context, roundId: string): Promise<(memberId: string) => Answer> {
  const byMember = new Map(
    (await answers.find(context.store, { scope: roundId })).map((answer) => [answer.memberId, answer]),
  );
  return (memberId) => byMember.get(memberId) ?? blankAnswer(roundId, memberId);
}

export function changeAnswer(
  context: Context,
  roundId: string,
  memberId: string,
  change: (answer: Answer) => Partial<Answer>,
): Promise<Answer> {
  return answers.update(context.store, answerId(roundId, memberId), (stored) => {
    const answer = stored ?? blankAnswer(roundId, memberId);
    return { ...answer, ...change(answer) };
  });
}

const blankProfile = (courseId: string, memberId: string): Profile => ({
  courseId,
  memberId,
  gender: null,
  remindersOff: false,
});

export async function getProfile(context: Context, courseId: string, memberId: string): Promise<Profile> {
  return (await profiles.get(context.store, profileId(courseId, memberId))) ?? blankProfile(courseId, memberId);
}

export async function profilesOf(context: Context, courseId: string): Promise<(memberId: string) => Profile> {
  const byMember = new Map(
    (await profiles.find(context.store, { scope: courseId })).map((profile) => [profile.memberId, profile]),
  );
  return (memberId) => byMember.get(memberId) ?? blankProfile(courseId, memberId);
}

export function setProfile(
  context: Context,
  { course, member }: Enrolled,
  change: Partial<Pick<Profile, 'gender' | 'remindersOff'>>,
): Promise<Profile> {
  return profiles.update(context.store, profileId(course.id, member.id), (profile) => ({
    ...(profile ?? blankProfile(course.id, member.id)),
    ...change,
  }));
}

/** A student's own word, "prefer not to say" included, overrides any file. */
export function genderOf(member: Member, profile: Profile): Gender | null {
  return profile.gender === 'undisclosed' ? null : (profile.gender ?? member.gender);
}

/** Why `nominee` cannot be chosen by `member`, if they cannot. */
export function obstacle(
  round: Round,
  member: Member,
  nominee: Member | undefined,
): 'self' | 'not-in-class' | 'other-section' | null {
  if (!nominee || !isInPool(nominee)) return 'not-in-class';
  if (nominee.id === member.id) return 'self';
  return round.settings.bySection && nominee.section !== member.section ? 'other-section' : null;
}

/** Stores confirmed choices in place of any earlier ones. None means "no preference". */
export async function nominate(
  context: Context,
  { course, member }: Enrolled,
  roundId: string,
  nomineeIds: readonly string[],
): Promise<Answer> {
  const closed = new FormteamsError('wrong-state', 'Nominations have closed.');
  const round = await getRound(context, roundId, course.id);
  if (!isOpen(round, context.now())) throw closed;
  const nominations = [...new Set(nomineeIds)];
  const { byId } = await getRoster(context, course.id);
  if (nominations.length > maxNominations || nominations.some((id) => obstacle(round, member, byId.get(id)))) {
    throw new FormteamsError('bad-input', `Choose up to ${maxNominations} other students from your own class.`);
  }
  const before = await getAnswer(context, roundId, member.id);
  const answer = await changeAnswer(context, roundId, member.id, () => ({
    nominations,
    answeredAt: context.now(),
    via: 'chat',
    unconfirmed: false,
    unreachable: null,
    toldLeft: [],
  }));
  // Forming reads the answers after it closes the round. If the round is still collecting now, this one will be read.
  if ((await getRound(context, roundId)).state === 'collecting') return answer;
  await changeAnswer(context, roundId, member.id, ({ sending }) => ({ ...before, sending }));
  throw closed;
}

/** Notes that names await a yes, so that status and reminders can say so. The names stay in the dialogue. */
export async function setUnconfirmed(
  context: Context,
  { member }: Enrolled,
  roundId: string,
  unconfirmed: boolean,
): Promise<void> {
  await changeAnswer(context, roundId, member.id, () => ({ unconfirmed }));
}
