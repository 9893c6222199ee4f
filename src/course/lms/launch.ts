import { FormteamsError } from '../../errors.js';
import type { Launch, LmsLink, Permissions } from '../../ports/lms.js';
import { issueGrant } from '../access/grants.js';
import { entryUrl, revokeStaffLinks } from '../access/links.js';
import type { Context } from '../context.js';
import { changeCourse, courses, ensureCourse } from '../courses/course.js';
import { isInPool, isStaff, type Member, withHandEdits } from '../people/member.js';
import { changeRoster, getRoster } from '../people/roster.js';
import { wakeSets } from '../team-sets/team-set.js';
import { carryOver, linkedSet } from './carry-over.js';
import { erasedIn } from './erased.js';
import { memberFinder } from './finder.js';
import { courseIdOf, memberIdOf, tenantOf } from './ids.js';
import { type Evidence, withLmsLimits } from './limits.js';
import { isStaffRole } from './listed.js';
import { withPerson } from './merge.js';
import { getLmsState } from './state.js';
import { syncSoon } from './sync.js';

const minute = 60_000;

/** A request for a deep link names no activity, and a custom field can be missing from one link. */
function latestLink(known: LmsLink | null, link: LmsLink): LmsLink {
  const latest = { ...link, restCourseId: link.restCourseId ?? known?.restCourseId ?? null };
  return link.resourceLinkId === null && known ? known : latest;
}

async function openCourse(context: Context, courseId: string, launch: Launch): Promise<void> {
  const { link, title } = launch;
  const known = await courses.get(context.store, courseId);
  if (known) {
    const lms = latestLink(known.lms, link);
    if (JSON.stringify(lms) !== JSON.stringify(known.lms)) await changeCourse(context, courseId, () => ({ lms }));
    // Moodle names no roster until the course has an activity, and asks for a deep link before it saves the first.
    if (lms.membershipsUrl && !known.lms?.membershipsUrl) await syncSoon(context, courseId);
    return;
  }
  await ensureCourse(context, {
    id: courseId,
    tenant: tenantOf(link),
    title: (title ?? link.label ?? 'Untitled course').slice(0, 255),
    lms: link,
  });
  await carryOver(context, courseId, launch);
}

/** A launch lets a newcomer in and makes someone staff at once. Any other change of role waits for the roster. */
function afterLaunch(known: Member | undefined, { person, link }: Launch, at: number): Member {
  const member = withPerson(known, person, link.product);
  const may = (deed: 'seesGrades' | 'editsGrades'): boolean | undefined =>
    isStaffRole(person.role) ? (person[deed] ?? undefined) : known?.launch?.[deed];
  const launch = { at, role: person.role, seesGrades: may('seesGrades'), editsGrades: may('editsGrades') };
  if (!known || known.dropped) return { ...member, role: person.role, source: 'launch', dropped: false, launch };
  if (isStaffRole(person.role)) return { ...member, role: isStaff(known) ? known.role : 'assistant', launch };
  // The roster is one record, which a whole class opening the page together should not rewrite.
  return known.role === person.role ? member : { ...member, launch };
}

/** What the LMS lets a member of staff do at this moment. If it does not answer, the launch goes on without. */
async function evidenceOf(context: Context, id: string, { link, person }: Launch): Promise<Evidence> {
  const ask = async (): Promise<Permissions | null> =>
    (await context.lms.api({ id, lms: link }))?.permissions() ?? null;
  const permissions = await ask().catch((error: unknown) => {
    if (error instanceof FormteamsError) return null;
    throw error;
  });
  return { link, permissions, people: [person], state: await getLmsState(context, id) };
}

async function recordLaunch(context: Context, courseId: string, launch: Launch): Promise<Member> {
  const evidence = isStaffRole(launch.person.role) && (await evidenceOf(context, courseId, launch));
  function launched(before: Member | undefined): Member {
    const after = afterLaunch(before, launch, context.now());
    return withHandEdits((evidence && withLmsLimits([after], evidence, before ? [before] : [])[0]) || after);
  }
  const roster = await getRoster(context, courseId);
  const known = roster.byId.get(memberIdOf(launch.person.subject)) ?? memberFinder(roster.members)(launch.person);
  const member = launched(known);
  const { id, lmsMemberId } = member;
  if (JSON.stringify(member) === JSON.stringify(roster.byId.get(id))) return member;
  await changeRoster(context, courseId, (members) =>
    members.some((other) => other.id === id)
      ? members.map((other) => (other.id === id ? launched({ ...other, lmsMemberId }) : other))
      : [...members, member],
  );
  if (isStaff(member)) await revokeStaffLinks(context, courseId);
  if (isInPool(member) !== (known !== undefined && isInPool(known))) await wakeSets(context, courseId);
  const isRoutine = known !== undefined && isStaff(known) && isStaffRole(launch.person.role);
  // Only a sync can say which sections are theirs, and they see none until then.
  const awaitsSections = member.lmsLimits?.sections && !known?.lmsLimits?.sections;
  await syncSoon(context, courseId, awaitsSections ? 0 : isRoutine ? 15 * minute : minute);
  return member;
}

function whyNotAdmitted(member: Member, launch: Launch): string | null {
  if (isStaffRole(launch.person.role)) return null;
  if (isStaff(member))
    return "You are on this course's staff, but your LMS opened formteams for you in another role. Return to your normal role. If it has really changed, try again in a few minutes.";
  if (launch.person.role !== 'student')
    return 'This page is for students and their teachers. Observers, designers and the test student are not placed in teams.';
  return isInPool(member) ? null : 'You are not being placed in a team here. If you should be, tell your instructor.';
}

/** Takes a verified launch, and gives whom it lets in. Staff's first launch makes the course. */
export async function admit(context: Context, launch: Launch): Promise<{ courseId: string; memberId: string }> {
  const courseId = courseIdOf(launch.link);
  if (isStaffRole(launch.person.role)) await openCourse(context, courseId, launch);
  else if (!(await courses.get(context.store, courseId)))
    throw new FormteamsError('wrong-state', 'Your instructor has not set up teams here yet. Please come back later.');
  else if ((await erasedIn(context, courseId))(launch.person.subject))
    throw new FormteamsError(
      'forbidden',
      'What was stored about you here has been erased. To take part again, ask your instructor.',
    );

  const member = await recordLaunch(context, courseId, launch);
  context.log.info(
    { course: courseId, role: launch.person.role, ...(isStaff(member) && { member: member.id }) },
    'launch',
  );
  const refusal = whyNotAdmitted(member, launch);
  if (refusal) throw new FormteamsError('forbidden', refusal);
  return { courseId, memberId: member.id };
}

/** Gives the address at which the person goes on. A link to a team set that is gone opens the course. */
export async function acceptLaunch(context: Context, launch: Launch): Promise<string> {
  const admitted = await admit(context, launch);
  const token = await issueGrant(context, 'launch', { kind: 'member', ...admitted });
  const set = await linkedSet(context, admitted.courseId, launch.setId);
  return (
    entryUrl(context.publicUrl, 'launch', token) + (set ? `&to=/courses/${set.courseId}/sets/${set.id}/overview` : '')
  );
}
