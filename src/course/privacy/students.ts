import { FormteamsError } from '../../errors.js';
import type { Staff } from '../access.js';
import { answerId, answers, changeAnswer, getAnswer, getProfile, profileId, profiles } from '../answers.js';
import { audit } from '../audit.js';
import { concerns } from '../concerns.js';
import type { Context } from '../context.js';
import { changeCourse } from '../courses.js';
import { boards, drafts, teamOf } from '../drafts.js';
import { revokeGrants } from '../grants.js';
import { identities, identityId } from '../identities.js';
import type { Member, Round } from '../model.js';
import { teamRoomId, teamRooms } from '../rooms.js';
import { changeRoster, getRoster } from '../roster.js';
import { changeRound, roundsOf } from '../rounds.js';
import { belongsTo, deleteSideRecords, forgetIdentity, sideRecordsOf } from './side-records.js';
import { boardWithout, draftWithout, roundWithout } from './without.js';

async function requireStudentRecord(context: Context, staff: Staff, memberId: string): Promise<Member> {
  const member = (await getRoster(context, staff.course.id)).byId.get(memberId);
  if (member?.role !== 'student') throw new FormteamsError('not-found', 'That person is not a student of this course.');
  return member;
}

/** What the course holds about one student. Who nominated them is other people's data, and is left out. */
export async function exportStudent(context: Context, staff: Staff, memberId: string): Promise<object> {
  const { course } = staff;
  const member = await requireStudentRecord(context, staff, memberId);
  const { byId } = await getRoster(context, course.id);
  const nameOf = (id: string): string => byId.get(id)?.name ?? id;
  const rounds = [];
  for (const round of await roundsOf(context, course.id)) {
    const { nominations, answeredAt, invitedAt, remindedAt, unreachable } = await getAnswer(
      context,
      round.id,
      memberId,
    );
    const raised = await concerns.find(context.store, { scope: round.id, tag: memberId });
    rounds.push({
      name: round.name,
      nominations: nominations.map(nameOf),
      answeredAt,
      invitedAt,
      remindedAt,
      unreachable,
      team: teamOf(round.publication?.teams ?? [], memberId)?.name ?? null,
      concerns: raised.map(({ text, at }) => ({ text, at })),
    });
  }
  const conversations = (await sideRecordsOf(context, course.id)).filter((record) => belongsTo(record, memberId));
  await audit(context, staff, 'export-student', { member: memberId });
  return {
    course: course.title,
    exportedAt: context.now(),
    member,
    profile: await getProfile(context, course.id, memberId),
    chatAccount: await identities.get(context.store, identityId(course.id, memberId)),
    rounds,
    conversations: conversations.map(({ body }): unknown => JSON.parse(body)),
  };
}

async function eraseFromRound(context: Context, round: Round, member: Member): Promise<void> {
  const { store } = context;
  const others = (ids: string[]): string[] => ids.filter((id) => id !== member.id);
  await answers.delete(store, answerId(round.id, member.id));
  for (const answer of await answers.find(store, { scope: round.id })) {
    if (![...answer.nominations, ...answer.toldLeft].includes(member.id)) continue;
    await changeAnswer(context, round.id, answer.memberId, ({ nominations, toldLeft }) => ({
      nominations: others(nominations),
      toldLeft: others(toldLeft),
      // Left with nobody, they would pass for having no preference, and not be reminded.
      ...(round.state === 'collecting' &&
        others(nominations).length === 0 &&
        nominations.length > 0 && { answeredAt: null, via: null }),
    }));
  }
  await concerns.deleteAll(store, { scope: round.id, tag: member.id });
  for (const draft of await drafts.find(store, { scope: round.id }))
    await drafts.update(store, draft.id, (latest) => latest && draftWithout(latest, member));
  await boards.update(store, round.id, (board) => board && boardWithout(board, member));
  for (const { number, problems } of await teamRooms.find(store, { scope: round.id })) {
    if (!problems.some((problem) => problem.memberId === member.id)) continue;
    await teamRooms.update(
      store,
      teamRoomId(round.id, number),
      (room) => room && { ...room, problems: room.problems.filter((problem) => problem.memberId !== member.id) },
    );
  }
  await changeRound(context, round.id, (latest) => roundWithout(latest, member));
}

async function eraseChat(context: Context, courseId: string, member: Member): Promise<void> {
  const records = await sideRecordsOf(context, courseId);
  const marks = [JSON.stringify(member.name).slice(1, -1), JSON.stringify(member.id)];
  // A classmate's conversation that mentions them goes too, and starts afresh with a greeting.
  const mentioning = records
    .filter(({ body }) => marks.some((mark) => body.includes(mark)))
    .flatMap(({ tag }) => tag ?? []);
  await deleteSideRecords(
    context,
    records.filter((record) => [member.id, ...mentioning].some((id) => belongsTo(record, id))),
  );

  const identity = await identities.get(context.store, identityId(courseId, member.id));
  if (identity) await forgetIdentity(context, identity);
}

/** Removes a student and all that is stored about them. The roster goes last, so an interrupted erasure can be repeated. */
export async function eraseStudent(context: Context, staff: Staff, memberId: string): Promise<void> {
  const courseId = staff.course.id;
  const member = await requireStudentRecord(context, staff, memberId);
  const rounds = await roundsOf(context, courseId);
  if (rounds.some(({ task, state }) => task !== null || state === 'publishing')) {
    throw new FormteamsError(
      'wrong-state',
      'Teams are being formed or published. Erase the student when that has finished.',
    );
  }
  await changeRoster(context, courseId, (members) =>
    members.map((each) => (each.id === memberId ? { ...each, dropped: true } : each)),
  );
  await revokeGrants(context, { kind: 'member', courseId, memberId });
  for (const round of rounds) await eraseFromRound(context, round, member);
  await eraseChat(context, courseId, member);
  await profiles.delete(context.store, profileId(courseId, memberId));
  await changeCourse(context, courseId, ({ sync }) => ({
    sync: sync && { ...sync, warnings: sync.warnings.filter((text) => !text.includes(member.name)) },
  }));
  await changeRoster(context, courseId, (members) => members.filter(({ id }) => id !== memberId));
  await audit(context, staff, 'erase-student', { member: memberId });
}
