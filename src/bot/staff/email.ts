import { requireAnyStaff, unlimited } from '../../course/access/authority.js';
import { audit } from '../../course/courses/audit.js';
import { replaceClassLink } from '../../course/notices/class-link.js';
import { setStaffEmail } from '../../course/notices/contacts.js';
import { switchEmail, viewEmail } from '../../course/notices/email-settings.js';
import { note, type Part } from '../message.js';
import { pin } from '../turn.js';
import { emailWords } from '../words/email.js';
import { reachWords } from '../words/reach.js';
import { misuse, type StaffCommand, type StaffTurn } from './staff-turn.js';

async function change(turn: StaffTurn, text: string): Promise<void> {
  const { context, staff } = turn;
  const word = text.toLowerCase();
  if (word === 'on' || word === 'off') return switchEmail(context, unlimited(staff), word === 'on');
  if (word === 'none') return setStaffEmail(context, staff, '');
  if (/^\S+@\S+$/.test(text)) return setStaffEmail(context, staff, text);
  if (word !== 'new link') throw misuse(turn, 'email');
  const { classLink } = await viewEmail(context, staff);
  if ((await pin(turn, 'classLink', classLink)) === classLink) await replaceClassLink(context, unlimited(staff));
  else await audit(context, staff, 'replace-class-link');
}

export async function showOrChangeEmail(turn: StaffTurn, { text }: StaffCommand): Promise<Part> {
  const { context, staff, platform } = turn;
  if (!context.mail) return emailWords.noMailServer;
  if (text !== '') await change(turn, text);
  const view = await viewEmail(context, await requireAnyStaff(context, staff.principal, staff.course.id));
  if (!view.isOn) return emailWords.off(staff.course.title, platform);
  return [
    emailWords.on(staff.course.title),
    view.fault && reachWords.mailFault(view.fault),
    emailWords.addresses(view),
    view.classLink && emailWords.classLink(view.classLink),
    note(emailWords.hint(platform)),
  ];
}
