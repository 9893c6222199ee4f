import { FormteamsError } from '../../../errors.js';
import type { LmsLink, LmsProduct } from '../../../ports/lms.js';
import { isOwner } from '../../access/authority.js';
import type { Context } from '../../context.js';
import { advice } from '../../lms/advice.js';
import { memberIdOf } from '../../lms/ids.js';
import { restIdOf } from '../../people/member.js';
import { getRoster } from '../../people/roster.js';
import type { SetStaff } from '../../team-sets/set-staff.js';

const permissionNames: Record<LmsProduct, string> = {
  moodle: ' (moodle/grade:edit)',
  canvas: ' ("Grades - edit")',
  other: '',
};

/** Undefined where the LMS cannot tell. Canvas and Moodle's site admins say it in a launch, and Moodle's API is asked now. */
async function editsGrades(context: Context, staff: SetStaff, link: LmsLink): Promise<boolean | undefined> {
  const { course, memberId } = staff;
  const member = (await getRoster(context, course.id)).byId.get(memberId);
  if (member?.launch?.editsGrades !== undefined) return member.launch.editsGrades;
  if (link.customFields?.includes('canvas_permissions'))
    throw new FormteamsError('forbidden', 'Open formteams from Canvas again, so that it says if you may edit grades.');
  const permissions = await (await context.lms.api({ id: course.id, lms: link }))?.permissions();
  return permissions?.editsGrades.has(restIdOf(course, member) ?? '');
}

/** A Moodle launch calls a non-editing teacher an instructor, and only the roster knows better. */
async function isInstructor(context: Context, { role, memberId }: SetStaff, link: LmsLink): Promise<boolean> {
  if (role !== 'instructor') return false;
  const people = link.product === 'moodle' && link.membershipsUrl ? await context.lms.roster(link) : [];
  return people.every((person) => memberIdOf(person.subject) !== memberId || person.role === 'instructor');
}

/** The LMS takes the tool's scores whoever pressed the button, so its own rule on who may edit grades is applied here. */
export async function requireGradeEditor(context: Context, staff: SetStaff, link: LmsLink): Promise<void> {
  if (isOwner(staff.principal)) return;
  const edits = await editsGrades(context, staff, link);
  if (edits ?? (await isInstructor(context, staff, link))) return;
  const { name } = advice[link.product];
  throw new FormteamsError(
    'forbidden',
    edits === undefined
      ? `${name} does not say whether you may edit grades, so only an instructor can send marks to it.`
      : `${name} does not let you edit this course's grades${permissionNames[link.product]}. Ask a teacher who may to send the marks.`,
  );
}
