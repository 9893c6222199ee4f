import { requireAnyStaff } from '../../course/access/authority.js';
import { beyondLimits } from '../../course/access/limits.js';
import { setsSeenBy } from '../../course/access/seen.js';
import { answers } from '../../course/questions/answers.js';
import { isLive } from '../../course/team-sets/team-set.js';
import { hasCode } from '../../errors.js';
import type { Message } from '../../ports/chat.js';
import { commands, type StaffCommandName } from '../commands.js';
import type { HeldRequest } from '../conversation.js';
import { headed, type Part, say } from '../message.js';
import { type Membership, memberTurn, pin, type Turn } from '../turn.js';
import { askWhich } from '../which.js';
import { commandWords } from '../words/commands.js';
import { general } from '../words/general.js';
import { accounts } from './accounts.js';
import { alternatives } from './alternatives.js';
import { channels } from './channels.js';
import { checkIns } from './check-ins.js';
import { choose } from './choose.js';
import { close, extend, open, sendReminder, sync } from './collecting.js';
import { move, rename, swap, undo, why } from './edits.js';
import { showOrChangeEmail } from './email.js';
import { asConfirmed, askIfMeant } from './guesses.js';
import { inbox } from './inbox.js';
import { mayUse, withinLimits } from './limited.js';
import { groups } from './lms.js';
import { peers } from './peers.js';
import { showPreview } from './preview.js';
import { publishTeams, takeBackTeams } from './publishing.js';
import { rules } from './rules.js';
import { listSets, newSet } from './sets.js';
import { showOrChangeSettings } from './settings.js';
import { misuse, type StaffCommand, type StaffTurn, staffTitle } from './staff-turn.js';
import { problems, status } from './status.js';
import { student } from './student.js';
import { orOnSurvey } from './survey-steps.js';
import { archive, exportTeams, form, repair } from './teams.js';
import { continueImport } from './upload.js';
import { type Pointer, setsMeant } from './which-set.js';

/** It never opens or publishes, since those reach every student. */
async function nextStep({ context, set }: StaffTurn): Promise<'status' | 'form' | 'preview'> {
  if (!set || !isLive(set) || set.task || set.publication) return 'status';
  if (set.state === 'drafted') return 'preview';
  const hasAnswers = (await context.store.count(answers.name, { scope: set.id })) > 0;
  return set.openedAt !== null || hasAnswers ? 'form' : 'status';
}

async function next(turn: StaffTurn): Promise<Part> {
  const name = await pin(turn, 'next', await nextStep(turn));
  return handlers[name](turn, { name, text: '' });
}

type Handler = (turn: StaffTurn, command: StaffCommand) => Promise<Part>;

const handlers: Record<StaffCommandName, Handler> = {
  next,
  course: async ({ platform, staff }) => commandWords.nowOn(platform, staff.course.title),
  sets: listSets,
  new: newSet,
  sync,
  student,
  import: continueImport,
  set: showOrChangeSettings,
  open,
  status,
  remind: orOnSurvey('remind', sendReminder),
  email: showOrChangeEmail,
  extend: orOnSurvey('extend', extend),
  close: orOnSurvey('close', close),
  rules,
  form,
  preview: showPreview,
  move,
  swap,
  undo,
  rename,
  alternatives,
  takeback: takeBackTeams,
  groups,
  why,
  publish: publishTeams,
  repair,
  inbox,
  choose,
  checkin: checkIns,
  peers,
  problems,
  export: exportTeams,
  accounts,
  channels,
  archive,
};

async function answer(turn: StaffTurn, command: StaffCommand, handler: Handler): Promise<Message> {
  const { membership } = turn;
  try {
    // "close in Chemistry" must not close Physics.
    if (command.text !== '' && !commands[command.name].takesText) throw misuse(turn, command.name);
    if (!mayUse(turn, command.name)) throw beyondLimits(turn.staff.limits);
    return withinLimits(turn, say(askIfMeant(turn, command) ?? (await handler(turn, asConfirmed(turn, command)))));
  } catch (error) {
    // Nothing was done, so an open question still stands.
    if (membership.stored.asked?.kind === 'buttons') membership.conversation.asked = membership.stored.asked;
    throw error;
  } finally {
    if (turn.set) membership.conversation.setId = turn.set.id;
  }
}

/**
 * The one way in to every staff command, button and file: the role is checked here, and the team set is chosen.
 * `request` is held while the sender says which set they mean.
 */
export async function runCommand(
  turn: Turn,
  membership: Membership,
  command: StaffCommand,
  { request, ...pointer }: Pointer & { request?: HeldRequest },
  handler = handlers[command.name],
): Promise<Message[]> {
  const { context, inbound } = turn;
  const staff = await requireAnyStaff(context, membership.principal, membership.course.id).catch((error: unknown) => {
    if (hasCode(error, 'forbidden')) return null;
    throw error;
  });
  if (!staff) return [say(general.staffOnly)];
  turn.focus = membership;
  const own = memberTurn(turn, membership);
  const sets = await setsSeenBy(context, staff);
  const { meant, text } = await setsMeant({ ...own, staff }, sets, command, pointer);
  if (meant.length > 1) {
    if (!request) return [say(general.staleButton)];
    return askWhich(
      turn,
      meant.map((set) => ({ membership, set })),
      request,
    );
  }
  Object.assign(membership.conversation, { asked: null, at: turn.receivedAt });
  const staffTurn = { ...own, staff, platform: inbound.from.platform, sets, set: meant[0] ?? null };
  const message = await answer(staffTurn, { ...command, text }, handler);
  // Someone with several courses or sets should always see which one was meant.
  const title = staffTitle(staffTurn);
  const isInDoubt = turn.memberships.length > 1 || title !== staff.course.title;
  return [isInDoubt && message.blocks[0]?.kind !== 'heading' ? headed(title, message) : message];
}
