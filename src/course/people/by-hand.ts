import { FormteamsError } from '../../errors.js';
import type { Staff } from '../access/authority.js';
import type { Context } from '../context.js';
import { audit } from '../courses/audit.js';
import { type Course, checkedTitle, newId } from '../courses/course.js';
import { wakeSets } from '../team-sets/team-set.js';
import { checkedEmail, hasEmail, requireFreeEmail } from './email.js';
import { gradeOf, type Member, newMember, withHandEdits } from './member.js';
import { changeMember, changeRoster, requireStudentRecord } from './roster.js';

export interface StudentDetails extends Partial<Pick<Member, 'name' | 'email' | 'section' | 'gender'>> {
  /** On the scale of the course's other grades. */
  grade?: number | null;
}

export interface StudentChange extends StudentDetails {
  /** They have left the course. What is stored about them stays, so that this can be taken back. */
  dropped?: boolean;
}

/** Spelt as the class spells it, so that "a" starts no section beside "A". */
function sectionAmong(members: readonly Member[], typed: string | null): string | null {
  if (!typed?.trim()) return null;
  const wanted = checkedTitle(typed);
  return members.find(({ section }) => section?.toLowerCase() === wanted.toLowerCase())?.section ?? wanted;
}

function withGrade({ gradeSource }: Course, member: Member, grade: number | null): Member['grades'] {
  if (gradeSource.kind === 'lms' && member.source !== 'hand')
    throw new FormteamsError('bad-input', `${member.name}'s grade comes from the LMS. Change it there.`);
  return { ...member.grades, [gradeSource.kind === 'lms' ? 'lms' : 'file']: grade };
}

/** Only what differs is held against later uploads, so a form may send every field. */
function changed(course: Course, members: readonly Member[], member: Member, wanted: StudentChange): Member {
  const { name, email, section, gender, dropped, grade = gradeOf(course, member) } = wanted;
  const checked = {
    name: name === undefined ? name : checkedTitle(name),
    email: email === undefined ? email : checkedEmail(email),
    section: section === undefined ? section : sectionAmong(members, section),
    gender,
    dropped,
  };
  const edits = Object.entries(checked).filter(
    ([field, value]) => value !== undefined && value !== member[field as keyof Member],
  );
  const next = withHandEdits({
    ...member,
    ...(edits.length > 0 && { byHand: { ...member.byHand, ...Object.fromEntries(edits) } }),
    ...(grade !== gradeOf(course, member) && { grades: withGrade(course, member, grade) }),
  });
  if (!next.dropped && (member.dropped || next.email !== member.email)) requireFreeEmail(members, next);
  const isRenamed = member.source !== 'hand' && (next.name !== member.name || next.email !== member.email);
  return isRenamed ? { formerly: { name: member.name, email: member.email }, ...next } : next;
}

/** A namesake is someone else only if the two have different addresses. */
export const isSamePerson = (member: Member, name: string, email: string | null): boolean =>
  hasEmail(member, email) || (member.name.toLowerCase() === name.toLowerCase() && !(member.email && email));

/** Someone who had left is restored, with their answers, and not added a second time. An open set then asks them. */
export async function addStudent(
  context: Context,
  staff: Staff,
  details: StudentDetails & { name: string },
  id = newId(),
): Promise<{ member: Member; wasRestored: boolean }> {
  const { course } = staff;
  const name = checkedTitle(details.name);
  const email = checkedEmail(details.email);
  let member = newMember({ id, name, role: 'student', source: 'hand', dropped: true });
  const newcomer = member;
  await changeRoster(context, course.id, (members) => {
    // The same id again is a repeat of this very step.
    if (members.some((other) => other.id === id)) return members;
    const same = members.filter((other) => other.role === 'student' && isSamePerson(other, name, email));
    const present = same.find(({ dropped }) => !dropped);
    if (present) {
      const how = hasEmail(present, email)
        ? `, with the address ${email}.`
        : '. To add a namesake, give both an email address.';
      throw new FormteamsError('conflict', `${present.name} is in this course already${how}`);
    }
    const [before = newcomer] = same;
    member = changed(course, members, before, { ...details, email: email ?? before.email, dropped: false });
    return before === newcomer ? [...members, member] : members.map((other) => (other === before ? member : other));
  });
  await wakeSets(context, course.id);
  const wasRestored = member.id !== id;
  await audit(context, staff, wasRestored ? 'restore-student' : 'add-student', { member: member.id });
  return { member: await requireStudentRecord(context, course.id, member.id), wasRestored };
}

/** Corrects, drops or restores one student. Their teams change only with a repair. */
export async function changeStudent(
  context: Context,
  staff: Staff,
  memberId: string,
  wanted: StudentChange,
): Promise<{ member: Member; isChanged: boolean }> {
  const { course } = staff;
  const before = await requireStudentRecord(context, course.id, memberId);
  await changeMember(context, course.id, memberId, (member, members) => changed(course, members, member, wanted));
  const member = await requireStudentRecord(context, course.id, memberId);
  const isRepeat = context.message?.isRepeat === true;
  const isChanged = isRepeat || JSON.stringify(member) !== JSON.stringify(before);
  if (isChanged) {
    await wakeSets(context, course.id);
    const isEdit = isRepeat ? wanted.dropped === undefined : member.dropped === before.dropped;
    const action = isEdit ? 'edit' : member.dropped ? 'drop' : 'restore';
    await audit(context, staff, `${action}-student`, { member: memberId });
  }
  return { member, isChanged };
}
