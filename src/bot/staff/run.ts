import { requireStaff } from '../../course/access.js';
import { answers } from '../../course/answers.js';
import { currentRound } from '../../course/rounds.js';
import { hasCode } from '../../errors.js';
import type { Message } from '../../ports/chat.js';
import { commands, type StaffCommandName } from '../commands.js';
import { headed, type Part, say } from '../message.js';
import { pin, type Seat, type Turn } from '../turn.js';
import { commandWords } from '../words/commands.js';
import { general } from '../words/general.js';
import { close, extend, open, sendReminder, sync } from './collecting.js';
import { type Desk, misuse, type Order } from './desk.js';
import { move, swap, undo, why } from './edits.js';
import { showPreview } from './preview.js';
import { rules } from './rules.js';
import { set } from './settings.js';
import { problems, status } from './status.js';
import { archive, exportTeams, form, publishTeams, repair } from './teams.js';
import { continueImport } from './upload.js';

/** It never opens or publishes, since those reach every student. */
async function nextStep({ context, staff }: Desk): Promise<'status' | 'form' | 'preview'> {
  const round = await currentRound(context, staff.course.id);
  if (!round || round.task || round.publication) return 'status';
  if (round.state === 'drafted') return 'preview';
  const hasAnswers = (await context.store.count(answers.name, { scope: round.id })) > 0;
  return round.openedAt !== null || hasAnswers ? 'form' : 'status';
}

async function next(desk: Desk): Promise<Part> {
  const name = await pin(desk, 'next', await nextStep(desk));
  return handlers[name](desk, { name, text: '' });
}

const handlers: Record<StaffCommandName, (desk: Desk, order: Order) => Promise<Part>> = {
  next,
  course: async ({ platform, staff }) => commandWords.nowOn(platform, staff.course.title),
  sync,
  import: continueImport,
  set,
  open,
  status,
  remind: sendReminder,
  extend,
  close,
  rules,
  form,
  preview: showPreview,
  move,
  swap,
  undo,
  why,
  publish: publishTeams,
  repair,
  problems,
  export: exportTeams,
  archive,
};

/** The one way in to every staff command, button and file: the role is checked here. */
export async function asStaff(turn: Turn, seat: Seat, work: (desk: Desk) => Promise<Part>): Promise<Message[]> {
  const { context, inbound, seats } = turn;
  const staff = await requireStaff(context, seat.principal, seat.course.id).catch((error: unknown) => {
    if (hasCode(error, 'forbidden')) return null;
    throw error;
  });
  if (!staff) return [say(general.staffOnly)];
  turn.focus = seat;
  Object.assign(seat.conversation, { asked: null, at: turn.receivedAt });
  const message = await work({ context, staff, platform: inbound.from.platform, turn, seat }).then(
    say,
    (error: unknown) => {
      // Nothing was done, so an open question still stands.
      if (seat.stored.asked?.kind === 'buttons') seat.conversation.asked = seat.stored.asked;
      throw error;
    },
  );
  // Someone with several courses should always see which one was meant.
  const needsTitle = seats.length > 1 && message.blocks[0]?.kind !== 'heading';
  return [needsTitle ? headed(staff.course.title, message) : message];
}

export function runCommand(turn: Turn, seat: Seat, order: Order): Promise<Message[]> {
  return asStaff(turn, seat, async (desk) => {
    // "close in Chemistry" must not close Physics.
    if (order.text !== '' && !commands[order.name].takesText) throw misuse(desk, order.name);
    return handlers[order.name](desk, order);
  });
}
