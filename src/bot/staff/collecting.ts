import { closeRound, extendRound, openRound } from '../../course/collecting.js';
import { isSyncing, requestSync } from '../../course/lms/sync.js';
import type { Round } from '../../course/model.js';
import { remind } from '../../course/outreach.js';
import { courseStatus } from '../../course/progress.js';
import { currentRound, requireRound } from '../../course/rounds.js';
import { FormteamsError } from '../../errors.js';
import { note, type Part } from '../message.js';
import { pin } from '../turn.js';
import { moment } from '../words/format.js';
import { staffLabels, staffWords } from '../words/staff.js';
import { parseDeadline, parseExtension } from './deadline.js';
import { ask, type Desk, isConfirmed, misuse, type Office, type Order, offer, stale } from './desk.js';
import { readOpenOptions } from './open-options.js';
import { currentStamp } from './preview.js';

const noDeadline = /^(?:none|off|no deadline|without (?:a )?deadline)$/i;
const maxCarriedLength = 150;

function deadlineIn({ turn, staff }: Desk, text: string, from = turn.receivedAt): number | null {
  if (noDeadline.test(text)) return null;
  const { timeZone } = staff.course;
  const time = parseExtension(text, from, timeZone) ?? parseDeadline(text, turn.receivedAt, timeZone, from);
  if (time === null) throw new FormteamsError('bad-input', staffWords.notADeadline(text));
  if (time <= turn.receivedAt) throw new FormteamsError('bad-input', staffWords.inThePast(moment(time, timeZone)));
  return time;
}

export function deadlineLine({ staff, platform }: Office, { deadline, review }: Round): string {
  return deadline === null
    ? staffWords.noDeadline(platform)
    : staffWords.deadline(moment(deadline, staff.course.timeZone), review);
}

export async function open(desk: Desk, order: Order): Promise<Part> {
  const { text, stamp } = order;
  const { context, staff, platform } = desk;
  const { settings, review, when } = readOpenOptions(text);
  const deadline = when === '' ? undefined : deadlineIn(desk, when);
  const current = await currentRound(context, staff.course.id);
  const before = await pin(desk, 'round', current && { id: current.id, state: current.state });
  if (stamp !== undefined && stamp !== (before?.id ?? '')) throw stale();
  if (before?.state === 'published' && !isConfirmed(desk, order)) {
    if (text.length > maxCarriedLength) throw misuse(desk, 'open');
    const yes = offer(desk, staffLabels.newRound, 'open', { text, stamp: before.id });
    return [staffWords.confirmNewRound(platform), ask(desk, { yes })];
  }
  const round = await openRound(context, staff, { settings, review, deadline });
  const { roster, sending } = await courseStatus(context, staff);
  return [
    staffWords.opened(staff.course.title, roster.pool.length, round.settings),
    deadlineLine(desk, round),
    staff.course.chat
      ? staffWords.inviting(before?.state === 'collecting', sending.secondsLeft)
      : staffWords.handOutLinks,
    note(staffWords.afterOpening(platform, round.deadline !== null)),
  ];
}

export async function extend(desk: Desk, { text, stamp }: Order): Promise<Part> {
  const { context, staff, turn } = desk;
  const current = await requireRound(context, staff.course.id);
  if (stamp !== undefined && stamp !== current.id) throw stale();
  const before = await pin(desk, 'round', { deadline: current.deadline, wasOpen: current.state === 'collecting' });
  if (text === '' && before.wasOpen && stamp === undefined) throw misuse(desk, 'extend');
  const standing = before.deadline !== null && before.deadline > turn.receivedAt ? before.deadline : null;
  const round = await extendRound(
    context,
    staff,
    text === '' ? standing : deadlineIn(desk, text, standing ?? undefined),
  );
  const isSooner = standing !== null && round.deadline !== null && round.deadline < standing;
  return [
    !before.wasOpen && staffWords.reopened,
    deadlineLine(desk, round),
    isSooner && staffWords.sooner(moment(standing, staff.course.timeZone)),
  ];
}

export async function close(desk: Desk): Promise<Part> {
  const round = await closeRound(desk.context, desk.staff);
  if (round.state !== 'closed') return staffWords.alreadyClosed;
  const { answered, roster } = await courseStatus(desk.context, desk.staff);
  return [
    staffWords.closed(answered.length, roster.pool.length, desk.platform),
    offer(desk, staffLabels.form, 'form', { stamp: await currentStamp(desk, round), primary: true }),
  ];
}

export async function sendReminder(desk: Desk): Promise<Part> {
  const { context, staff } = desk;
  const { remindedAt } = await requireRound(context, staff.course.id);
  if ((await pin(desk, 'remindedAt', remindedAt)) !== remindedAt) return staffWords.reminded;
  const { students, sendAt } = await remind(context, staff);
  const isLater = sendAt > context.now();
  return staffWords.reminding(students, isLater ? moment(sendAt, staff.course.timeZone) : null);
}

export async function sync(desk: Desk, { text, stamp }: Order): Promise<Part> {
  const { context, staff } = desk;
  const acceptSmaller = text.toLowerCase() === 'accept';
  if (text !== '' && !acceptSmaller) throw misuse(desk, 'sync');
  const { at = null, held = false } = staff.course.sync ?? {};
  const isBusy = await isSyncing(context, staff.course.id);
  const before = await pin(desk, 'sync', { at, held, isBusy });
  if (stamp !== undefined && !before.held) throw stale();
  const hasBegun = at !== before.at || (isBusy && !before.isBusy);
  if (!hasBegun) await requestSync(context, staff, { notify: true, acceptSmaller });
  return staffWords.syncing(desk.platform);
}
