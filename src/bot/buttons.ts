import type { Message } from '../ports/chat.js';
import { type Action, readAction, studentSteps, surveySteps } from './actions.js';
import { isCommandName, isForStaff } from './commands.js';
import { notAStudent } from './greeting.js';
import { link } from './link.js';
import { say } from './message.js';
import { runCommand } from './staff/run.js';
import { readIntent } from './student/intents.js';
import { pressAsStudent } from './student/pressing.js';
import { pressSurvey } from './student/surveys.js';
import { routeCommand, routeFile } from './to-staff.js';
import { routeStudentText } from './to-student.js';
import { isRecent, type Turn } from './turn.js';
import { heldRequest, typedOption } from './which.js';
import { general } from './words/general.js';
import { heard } from './words/heard.js';

const cannotBeUndone = ['archive', 'open', 'publish', 'takeback', 'sync', 'peers'];

async function resume(turn: Turn, { course, set, stamp }: Action): Promise<Message[]> {
  const membership = turn.memberships.find((candidate) => candidate.course.id === course);
  const request = heldRequest(turn, stamp);
  if (!membership || !request) return [say(general.staleButton)];
  const chosen = { membership, setId: set };
  if (request.kind === 'student') return routeStudentText(turn, request.text, chosen);
  return request.kind === 'file' ? routeFile(turn, request, membership) : routeCommand(turn, request.text, chosen);
}

export async function press(turn: Turn, action: Action | null): Promise<Message[]> {
  if (!action) return [say(general.staleButton)];
  const { step, value = '', stamp } = action;
  if (step === 'link') return link(turn, value, stamp);
  if (step === 'choose-course') return resume(turn, action);
  const membership = turn.memberships.find(({ course }) => course.id === action.course);
  if (isCommandName(step) && isForStaff(step))
    return membership
      ? runCommand(turn, membership, { name: step, text: value, stamp }, { setId: action.set })
      : [say(general.staffOnly)];
  const studentStep = studentSteps.find((known) => known === step);
  if (studentStep) return membership ? pressAsStudent(turn, membership, studentStep, action) : [notAStudent(turn)];
  const surveyStep = surveySteps.find((known) => known === step);
  if (surveyStep) return membership ? pressSurvey(turn, membership, surveyStep, action) : [notAStudent(turn)];
  if (step !== 'cancel' || !membership) return [say(general.staleButton)];
  const { asked } = membership.conversation;
  if (asked?.kind !== 'buttons' || readAction(asked.no)?.stamp !== stamp) return [say(general.staleButton)];
  Object.assign(membership.conversation, { asked: null, upload: null });
  return [say(general.cancelled)];
}

/** The button that a typed yes, no, number or name stands for. */
export function typedButton(turn: Turn, text: string): Action | null {
  const [latest] = turn.memberships;
  const asked = latest?.stored.asked;
  if (!latest || !isRecent(turn, latest)) return null;
  if (asked?.kind === 'which') return typedOption(asked, text);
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
