import { unlimited } from '../../course/access/authority.js';
import { audit } from '../../course/courses/audit.js';
import { isSyncing, requestSync } from '../../course/lms/sync.js';
import { remind } from '../../course/notices/reminders.js';
import { closeSet, extendSet, openSet } from '../../course/team-sets/collecting.js';
import { successorOf } from '../../course/team-sets/create.js';
import { openNewSet } from '../../course/team-sets/latest.js';
import { requireStudents } from '../../course/team-sets/students.js';
import { checkLive, type TeamSet } from '../../course/team-sets/team-set.js';
import { FormteamsError } from '../../errors.js';
import type { Button } from '../../ports/chat.js';
import { note, type Part } from '../message.js';
import { pin } from '../turn.js';
import { moment } from '../words/format.js';
import { staffLabels, staffWords } from '../words/staff.js';
import { parseDeadline, parseExtension } from './deadline.js';
import { freshStart } from './lms.js';
import { readOpenOptions } from './open-options.js';
import { currentStamp } from './preview.js';
import {
  ask,
  isConfirmed,
  misuse,
  offer,
  onSetMeant,
  type StaffCommand,
  type StaffContext,
  type StaffTurn,
  setMeant,
  stale,
  statusOf,
} from './staff-turn.js';

const noDeadline = /^(?:(?:deadline )?(?:none|off)|no deadline|without (?:a )?deadline)$/i;
const maxCarriedLength = 150;

export function deadlineIn(turn: StaffTurn, text: string, from = turn.receivedAt): number | null {
  if (noDeadline.test(text)) return null;
  const { timeZone } = turn.staff.course;
  const time = parseExtension(text, from, timeZone) ?? parseDeadline(text, turn.receivedAt, timeZone, from);
  if (time === null) throw new FormteamsError('bad-input', staffWords.notADeadline(text));
  if (time <= turn.receivedAt) throw new FormteamsError('bad-input', staffWords.inThePast(moment(time, timeZone)));
  return time;
}

export function deadlineLine({ staff, platform }: StaffContext, { deadline, review }: TeamSet): string {
  return deadline === null
    ? staffWords.noDeadline(platform)
    : staffWords.deadline(moment(deadline, staff.course.timeZone), review);
}

/** The set after all the others. A turn that runs twice finds the one that it made. */
async function nextSet(turn: StaffTurn): Promise<TeamSet> {
  const { context, staff, sets } = turn;
  const number = await pin(turn, 'number', (sets.at(-1)?.number ?? 0) + 1);
  return sets.find((set) => set.number === number) ?? successorOf(context, staff.course, sets.at(-1));
}

const sizesOffered = [2, 3, 4, 5, 6];
const largestSize = 12;

/** Each answer is the same command again, with that size. */
async function askForSize(turn: StaffTurn, text: string, stamp: string): Promise<Part> {
  const sized = (size: number): Button =>
    offer(turn, `Teams of ${size}`, 'open', { text: `size ${size} ${text}`, stamp });
  const { students } = await statusOf(turn);
  const typedOnly = Array.from({ length: largestSize }, (_, i) => sized(i + 1));
  return [
    staffWords.whichSize(students.length, turn.platform),
    ask(turn, { typedOnly, others: sizesOffered.map(sized) }),
  ];
}

export async function open(turn: StaffTurn, command: StaffCommand): Promise<Part> {
  const { text, stamp } = command;
  const { context, staff, platform, set: meant } = turn;
  const { settings, review, when } = readOpenOptions(text);
  const deadline = when === '' ? undefined : deadlineIn(turn, when);
  const before = await pin(turn, 'round', meant && { id: meant.id, state: checkLive(meant).state });
  if (stamp !== undefined && stamp !== (before?.id ?? '')) throw stale();
  if (text.length > maxCarriedLength) throw misuse(turn, 'open');
  const hasSize =
    Object.keys(settings).length > 0 || meant?.isSizeChosen || (meant && meant.state !== 'closed') || meant?.openedAt;
  if (!hasSize) {
    await requireStudents(context, staff.course.id, meant);
    return askForSize(turn, text, before?.id ?? '');
  }
  const isPublished = before?.state === 'published';
  if (isPublished && !isConfirmed(turn, command)) {
    const yes = offer(turn, staffLabels.newSet, 'open', { text, stamp: before.id });
    return [staffWords.confirmNewSet(platform), ask(turn, { yes })];
  }
  const wanted = { settings, review, deadline };
  const set =
    meant && !isPublished
      ? await openSet(context, onSetMeant(turn), wanted)
      : await openNewSet(context, unlimited(staff), await nextSet(turn), wanted);
  turn.set = set;
  const { students, sending, reach } = await statusOf(turn);
  return [
    staffWords.opened(set.isNamed ? set.name : staff.course.title, students.length, set.settings),
    deadlineLine(turn, set),
    reach
      ? staffWords.inviting(before?.state === 'collecting', sending.secondsLeft, platform)
      : staffWords.handOutLinks,
    note(staffWords.afterOpening(platform, set.deadline !== null)),
  ];
}

export async function extend(turn: StaffTurn, command: StaffCommand): Promise<Part> {
  const { text, stamp } = command;
  const { context, staff } = turn;
  const current = setMeant(turn);
  if (stamp !== undefined && stamp !== current.id) throw stale();
  const before = await pin(turn, 'round', { deadline: current.deadline, wasOpen: current.state === 'collecting' });
  if (text === '' && before.wasOpen && stamp === undefined) throw misuse(turn, 'extend');
  const standing = before.deadline !== null && before.deadline > turn.receivedAt ? before.deadline : null;
  const deadline = text === '' ? standing : deadlineIn(turn, text, standing ?? undefined);
  if (before.wasOpen && deadline === before.deadline) return [staffWords.unchanged, deadlineLine(turn, current)];
  // "Deadline Friday" does not say that students are to be asked.
  if (!before.wasOpen && /^deadline\b/i.test(text) && !isConfirmed(turn, command)) {
    if (deadline === null) return staffWords.unchanged;
    const yes = offer(turn, staffLabels.open, 'extend', { text: text.slice(0, maxCarriedLength), stamp: current.id });
    return [staffWords.confirmReopen(moment(deadline, staff.course.timeZone)), ask(turn, { yes })];
  }
  const set = await extendSet(context, onSetMeant(turn), deadline);
  const isSooner = standing !== null && set.deadline !== null && set.deadline < standing;
  return [
    !before.wasOpen && staffWords.reopened,
    deadlineLine(turn, set),
    isSooner && staffWords.sooner(moment(standing, staff.course.timeZone)),
  ];
}

export async function close(turn: StaffTurn): Promise<Part> {
  if ((await pin(turn, 'state', checkLive(setMeant(turn)).state)) !== 'collecting') return staffWords.alreadyClosed;
  await closeSet(turn.context, onSetMeant(turn));
  const { answered, students } = await statusOf(turn);
  return [
    staffWords.closed(answered.length, students.length, turn.platform),
    offer(turn, staffLabels.form, 'form', { stamp: await currentStamp(turn), primary: true }),
  ];
}

/** For a turn that runs again. Its first try may have ended before its entry in the audit trail. */
export async function remindedBefore(turn: StaffTurn): Promise<Part> {
  await audit(turn.context, turn.staff, 'remind', { set: setMeant(turn).id });
  return staffWords.reminded;
}

export async function sendReminder(turn: StaffTurn): Promise<Part> {
  const { context, staff } = turn;
  const { remindedAt } = setMeant(turn);
  if ((await pin(turn, 'remindedAt', remindedAt)) !== remindedAt) return remindedBefore(turn);
  const { students, sendAt } = await remind(context, onSetMeant(turn));
  const isLater = sendAt > context.now();
  return staffWords.reminding(students, isLater ? moment(sendAt, staff.course.timeZone) : null);
}

export async function sync(turn: StaffTurn, command: StaffCommand): Promise<Part> {
  const { text, stamp } = command;
  if (text.toLowerCase() === 'afresh') return freshStart(turn, command);
  const { context, staff } = turn;
  const acceptSmaller = text.toLowerCase() === 'accept';
  if (text !== '' && !acceptSmaller) throw misuse(turn, 'sync');
  const { at = null, held = false } = staff.course.sync ?? {};
  const isBusy = await isSyncing(context, staff.course.id);
  const before = await pin(turn, 'sync', { at, held, isBusy });
  if (stamp !== undefined && !before.held) throw stale();
  const hasBegun = at !== before.at || (isBusy && !before.isBusy);
  if (hasBegun) await audit(context, staff, 'sync', { acceptSmaller });
  else await requestSync(context, unlimited(staff), { notify: true, acceptSmaller });
  return staffWords.syncing(turn.platform);
}
