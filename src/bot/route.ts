import { maxConcernLength } from '../course/concerns.js';
import { isInPool, isStaff } from '../course/model.js';
import type { Message } from '../ports/chat.js';
import { type Action, readAction, studentSteps } from './actions.js';
import { isCommandName, isForStaff, parseCommand } from './commands.js';
import { greet, helloToStaff, help, link, notAStudent } from './entrance.js';
import { say } from './message.js';
import { runCommand } from './staff/run.js';
import { pressAsStudent } from './student/dialogue.js';
import { readIntent } from './student/intents.js';
import { routeCommand, routeFile, splitCourse } from './to-staff.js';
import { isStudentsOwn, routeStudentText } from './to-student.js';
import { discoverSeats, isRecent, type Turn } from './turn.js';
import { chosenCourse, heldRequest } from './which-course.js';
import { general } from './words/general.js';
import { heard } from './words/heard.js';

export const maxTextLength = maxConcernLength;

const slashCommand = /^\s*\/formteams\b/i;
/** The bot shows what to type in quotes, and people copy those too. */
const inQuotes = /^["“]([^"“”]+)["”]$/;
const cannotBeUndone = ['archive', 'open'];
const linkCode = /^[a-z0-9]{5}-[a-z0-9]{5}$/i;

async function resume(turn: Turn, { course, stamp }: Action): Promise<Message[]> {
  const seat = turn.seats.find((candidate) => candidate.course.id === course);
  const request = heldRequest(turn, stamp);
  if (!seat || !request) return [say(general.staleButton)];
  if (request.kind === 'student') return routeStudentText(turn, request.text, seat);
  return request.kind === 'file' ? routeFile(turn, request, seat) : routeCommand(turn, request.text, seat);
}

async function press(turn: Turn, action: Action | null): Promise<Message[]> {
  if (!action) return [say(general.staleButton)];
  const { step, value = '', stamp } = action;
  if (step === 'choose-course') return resume(turn, action);
  const seat = turn.seats.find(({ course }) => course.id === action.course);
  if (isCommandName(step) && isForStaff(step))
    return seat ? runCommand(turn, seat, { name: step, text: value, stamp }) : [say(general.staffOnly)];
  const studentStep = studentSteps.find((known) => known === step);
  if (studentStep) return seat ? pressAsStudent(turn, seat, studentStep, action) : [notAStudent(turn)];
  if (step !== 'cancel' || !seat) return [say(general.staleButton)];
  const { asked } = seat.conversation;
  if (asked?.kind !== 'buttons' || readAction(asked.no)?.stamp !== stamp) return [say(general.staleButton)];
  Object.assign(seat.conversation, { asked: null, upload: null });
  return [say(general.cancelled)];
}

/** The button that a typed yes, no, number or course title stands for. */
function typedButton(turn: Turn, text: string): Action | null {
  const [latest] = turn.seats;
  const asked = latest?.stored.asked;
  if (!latest || !isRecent(turn, latest)) return null;
  if (asked?.kind === 'which-course') return chosenCourse(turn, asked, text);
  if (asked?.kind !== 'buttons') return null;
  const intent = readIntent(text);
  if (intent.kind === 'numbers') return readAction(asked.numbered[(intent.numbers[0] ?? 0) - 1] ?? '');
  if (intent.kind === 'yes') {
    const action = readAction(asked.yes ?? '');
    // "Ok thanks" may only mean "I have read that". Without its stamp, the command asks again.
    const isInDoubt = action && cannotBeUndone.includes(action.step) && !heard.firmYes.test(text);
    return isInDoubt ? { ...action, stamp: undefined } : action;
  }
  return intent.kind === 'no' ? readAction(asked.no) : null;
}

async function read(turn: Turn, text: string, isCommand: boolean): Promise<Message[]> {
  const pressed = typedButton(turn, text);
  if (pressed) return press(turn, pressed);

  // A message with no text, such as a sticker, is not the bare command.
  const command = isCommand || text !== '' ? parseCommand(splitCourse(turn, text).line) : null;
  const teaches = (): boolean => turn.seats.some(({ member }) => isStaff(member));
  const studies = turn.seats.some(({ member }) => isInPool(member));
  // Link is also a family name, and a code is not.
  if (command?.name === 'link' && (isCommand || !studies || command.text === '' || linkCode.test(command.text)))
    return link(turn, command.text);
  if (turn.seats.length === 0 && linkCode.test(text)) return link(turn, text);
  if (command?.name === 'help' && (isCommand || teaches() || !studies)) return help(turn, command.text);
  if (isCommand && command && (!teaches() || command.name === 'course')) await discoverSeats(turn);

  if (!teaches()) {
    if (!studies) return [turn.seats.length > 0 && command ? say(general.staffOnly) : notAStudent(turn)];
    if (!(isCommand && command) && (await isStudentsOwn(turn, text))) return routeStudentText(turn, text);
    return [say(general.staffOnly), ...(await routeStudentText(turn, 'status'))];
  }
  const { kind } = readIntent(text);
  if (isCommand) return routeCommand(turn, text);
  const isRequest = kind === 'names' || kind === 'replace';
  if (!studies) return command || isRequest ? routeCommand(turn, text) : [helloToStaff(turn)];
  // An assistant in one course and a student in another.
  if (command && kind === 'status')
    return [...(await routeStudentText(turn, text)), ...(await routeCommand(turn, text))];
  return command && isRequest ? routeCommand(turn, text) : routeStudentText(turn, text);
}

/** Works out who is speaking, about which course, and gives the replies. */
export function route(turn: Turn): Promise<Message[]> {
  const { event } = turn.inbound;
  switch (event.kind) {
    case 'open':
      return greet(turn);
    case 'button':
      return press(turn, readAction(event.action));
    case 'file':
      return routeFile(turn, event);
    default: {
      if (event.text.length > maxTextLength) return Promise.resolve([say(general.tooLong)]);
      const text = event.text.trim().replace(inQuotes, '$1');
      return read(turn, text.replace(slashCommand, '').trim(), event.kind === 'command' || slashCommand.test(text));
    }
  }
}
