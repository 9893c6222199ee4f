import { FormteamsError, hasCode } from '../../errors.js';
import { isPlatformRefusing } from '../../jobs/connections.js';
import type { Inbound } from '../../ports/chat.js';
import type { ChatServices } from '../../ports/integration.js';
import { joinAsStaff } from '../access/accounts.js';
import { type AnyStaff, type Enrolled, requireAnyStaff, requireStaff, type Staff } from '../access/authority.js';
import { issueGrant, peekGrant, redeemGrant } from '../access/grants.js';
import { type Context, platformOf } from '../context.js';
import { audit } from '../courses/audit.js';
import { type Course, changeCourse, getCourse, spaceKey } from '../courses/course.js';
import { forgetInvitations } from '../notices/outreach.js';
import { refreshRoomsOf } from '../publishing/rooms.js';
import { awaitsJobs, changeSet, liveSetsOf, wakeSets } from '../team-sets/team-set.js';
import { bringUpToDate } from './arrivals.js';
import { type Candidate, candidatesFor } from './class-team.js';
import { addressKey, forgetIdentities, identities } from './identities.js';
import { isStaff, type Member, memberRecordId } from './member.js';
import type { CourseMember } from './memberships.js';
import { getRoster } from './roster.js';

/** The single-use code that a member's own page shows, for `/formteams link`. */
export async function chatCode(context: Context, who: AnyStaff | Enrolled): Promise<string> {
  const courseId = who.course.id;
  if ('principal' in who && who.principal.kind === 'account')
    await joinAsStaff(context, courseId, who.principal.accountId);
  return issueGrant(context, 'chat-code', {
    kind: 'member',
    courseId,
    memberId: 'member' in who ? who.member.id : who.memberId,
  });
}

async function staffWithCode(context: Context, code: string): Promise<Staff | null> {
  const principal = await peekGrant(context, 'chat-code', code);
  if (principal?.kind !== 'member') return null;
  return requireStaff(context, principal, principal.courseId).catch((error: unknown) => {
    if (hasCode(error, 'forbidden')) return null;
    throw error;
  });
}

/** What an adapter needs in order to let staff add its app to a space of their own. */
export function installing(contextOf: () => Context): Pick<ChatServices, 'installerOf' | 'installed'> {
  return {
    async installerOf(code) {
      const staff = await staffWithCode(contextOf(), code);
      if (!staff) return null;
      const { id: courseId, title, chat } = staff.course;
      return { courseId, memberId: staff.memberId, title, chat };
    },
    async installed(code, platform) {
      const staff = await staffWithCode(contextOf(), code);
      if (staff) await audit(contextOf(), staff, 'install-chat', { platform });
    },
  };
}

function checkLink(course: Course, member: Member, { from }: Inbound): void {
  if (from.platform === 'web')
    throw new FormteamsError('bad-input', 'Send the code to the bot in Slack or Teams, not here.');
  if (course.chat) {
    if (spaceKey(course.chat) === spaceKey(from)) return;
    throw new FormteamsError(
      'wrong-state',
      `${course.title} is linked to another workspace. Use the code there, or ask the staff to unlink it on the course's page.`,
    );
  }
  if (!isStaff(member))
    throw new FormteamsError(
      'wrong-state',
      `${course.title} is not linked to this workspace yet. Its instructor does that first.`,
    );
}

/** The class teams that the link can mean. None where it needs none. */
async function classTeamsFor(
  context: Context,
  course: Course,
  inbound: Inbound,
  code: string,
  key?: string,
): Promise<Candidate[]> {
  if (course.chat || !platformOf(context, inbound.from.platform).classTeams) return [];
  try {
    return await candidatesFor(context, course, inbound, key);
  } catch (error) {
    // Sent in a channel, the code would stay there for any student to use.
    if (inbound.place && !hasCode(error, 'unavailable')) await redeemGrant(context, 'chat-code', code, inbound.id);
    throw error;
  }
}

/**
 * Ties the sender to the code's member. A staff code also links a course that has no chat space yet. Where that could be
 * to several class teams, nothing is done until it is asked again with the `teamKey` of one of the `candidates`.
 */
export async function linkByCode(
  context: Context,
  inbound: Inbound,
  code: string,
  teamKey?: string,
): Promise<CourseMember & { linkedCourse: boolean; candidates: Candidate[] }> {
  const { from } = inbound;
  const unusable = new FormteamsError(
    'not-found',
    'That code is unknown, used or expired. Your formteams page for the course shows a new one.',
  );
  const principal = await peekGrant(context, 'chat-code', code, inbound.id);
  if (principal?.kind !== 'member') throw unusable;
  const { courseId, memberId } = principal;
  const before = await getCourse(context, courseId);
  const member = (await getRoster(context, courseId)).byId.get(memberId);
  if (!member || member.dropped) throw unusable;
  checkLink(before, member, inbound);
  const candidates = await classTeamsFor(context, before, inbound, code, teamKey);
  if (candidates.length > 1) return { course: before, member, linkedCourse: false, candidates };
  const { place = null, obstacle } = candidates[0] ?? {};
  if (!(await redeemGrant(context, 'chat-code', code, inbound.id))) throw unusable;

  const course = await changeCourse(context, courseId, ({ chat }) => ({
    chat: chat ?? { platform: from.platform, space: from.space, place, obstacle, linkedBy: memberId },
  }));
  // One account is one member of a course.
  for (const other of await identities.find(context.store, { tag: addressKey(from) })) {
    if (other.courseId !== courseId || other.memberId === memberId) continue;
    await identities.delete(context.store, memberRecordId(courseId, other.memberId));
    await refreshRoomsOf(context, course, other.memberId, `${inbound.id}:unlinked`);
  }
  await identities.put(context.store, { ...from, courseId, memberId, email: null });
  if (isStaff(member)) {
    await audit(context, await requireAnyStaff(context, principal, courseId), 'link-chat', { platform: from.platform });
    await wakeSets(context, courseId);
  }
  await bringUpToDate(context, course, member, inbound.id);
  return { course, member, linkedCourse: before.chat === null, candidates };
}

/** Rooms that were made stay where they are. */
export async function unlinkChat(context: Context, staff: Staff): Promise<void> {
  const sets = await liveSetsOf(context, staff.course.id);
  // While the platform refuses the server's credentials, publishing would wait for ever.
  const isStuck = staff.course.chat && (await isPlatformRefusing(context.store, staff.course.chat.platform));
  if (!isStuck && sets.some(({ state }) => state === 'publishing')) {
    throw new FormteamsError('wrong-state', 'Teams are being published. Unlink the course when that has finished.');
  }
  await changeCourse(context, staff.course.id, () => ({ chat: null }));
  await forgetIdentities(context, staff.course.id);
  for (const set of sets) if (set.openedAt !== null && !set.publication) await forgetInvitations(context, set);
  for (const set of sets.filter(awaitsJobs)) await changeSet(context, set.id, () => ({}));
  await audit(context, staff, 'unlink-chat');
}
