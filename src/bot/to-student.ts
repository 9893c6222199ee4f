import { isInPool } from '../course/model.js';
import type { Message } from '../ports/chat.js';
import { isForStaff, parseCommand } from './commands.js';
import { headed, say } from './message.js';
import { answerStudent } from './student/dialogue.js';
import { type Intent, otherReading, readIntent } from './student/intents.js';
import { isKnownName, matcherOf } from './student/look-up.js';
import { enterAsStudent, type Visit } from './student/visit.js';
import { isRecent, type Seat, type Turn } from './turn.js';
import { askWhichCourse, seatsCalled } from './which-course.js';
import { general } from './words/general.js';
import { heard } from './words/heard.js';

function visitsOf(turn: Turn, seats: readonly Seat[]): Promise<Visit[]> {
  return Promise.all(seats.filter(({ member }) => isInPool(member)).map((seat) => enterAsStudent(turn, seat)));
}

/** False for an instructor's command typed as a message, unless its first word is also a classmate's name. */
export async function isStudentsOwn(turn: Turn, text: string): Promise<boolean> {
  const command = parseCommand(text, { allowShorthands: false });
  if (text === '' || !command || !isForStaff(command.name) || readIntent(text).kind !== 'names') return true;
  if (heard.aboutThemselves.test(text)) return true;
  return (await visitsOf(turn, turn.seats)).some(({ seat, roster }) => {
    const matcher = matcherOf(roster, seat.course.strictNames);
    const isName = matcher.roleOf(command.name) !== null || matcher.roleOf(text) !== null;
    return isName || seat.stored.asked?.kind === 'details';
  });
}

/** These are about the person, so they are answered for each course that is under way. */
const forEveryCourse: Intent['kind'][] = ['status', 'hello', 'my-team', 'privacy', 'reminders'];
/** These mean the same in any course. */
const forAnyCourse: Intent['kind'][] = [
  'help',
  'how',
  'thanks',
  'unclear',
  'unsure',
  'why-gender',
  'who-chose',
  'about-others',
  'class-list',
];
const answersToAQuestion: Intent['kind'][] = ['yes', 'no', 'numbers'];

/** Those that pass the test, or the fallback if none does. */
function narrowed(visits: Visit[], test: (visit: Visit) => unknown, fallback = visits): Visit[] {
  const some = visits.filter(test);
  return some.length > 0 ? some : fallback;
}

const awaitsYes = ({ seat, openRound }: Visit): boolean => openRound !== null && seat.conversation.proposal !== null;

/** Whether the message answers what was last asked about this course. */
function continues(visit: Visit, intent: Intent): boolean {
  const { asked } = visit.seat.stored;
  if (!isRecent(visit.turn, visit.seat) || asked?.kind === 'which-course') return false;
  // An unanswered question about gender says nothing about which course the next names are for.
  if (asked?.kind === 'gender') return intent.kind === 'no' || (intent.kind === 'names' && intent.gender !== undefined);
  return asked !== null || awaitsYes(visit);
}

/** The courses that a message may be about. `visits` starts with the one last talked about. */
function candidates(visits: Visit[], intent: Intent): Visit[] {
  const latest = visits.slice(0, 1);
  const underWay = narrowed(visits, ({ round }) => round?.openedAt ?? round?.publication, latest);
  if (intent.kind === 'privacy' || intent.kind === 'reminders') return visits;
  if (forEveryCourse.includes(intent.kind)) return underWay;
  if (intent.kind === 'problem') return narrowed(visits, ({ round }) => round?.publication, underWay);

  const open = narrowed(visits, ({ openRound }) => openRound, underWay.slice(0, 1));
  if (forAnyCourse.includes(intent.kind)) return open.slice(0, 1);
  if (latest.some((visit) => continues(visit, intent))) return latest;
  return answersToAQuestion.includes(intent.kind) ? narrowed(open, awaitsYes, open.slice(0, 1)) : open;
}

function intentOf(text: string, visits: Visit[]): Intent {
  const intent = readIntent(text);
  const other = intent.kind === 'names' && otherReading(text);
  return other && !visits.some((visit) => isKnownName(visit, text)) ? other : intent;
}

export async function routeStudentText(turn: Turn, text: string, chosen?: Seat): Promise<Message[]> {
  const [, title = '', rest = ''] = /^([^:]+):\s*(.+)$/s.exec(text) ?? [];
  const named = turn.seats.length > 1 ? seatsCalled(turn.seats, title) : [];
  const seats = chosen ? [chosen] : named.length === 1 ? named : turn.seats;
  const all = await visitsOf(turn, seats);
  const intent = intentOf(named.length === 1 ? rest : text, all);
  const visits = candidates(all, intent);
  const [only] = visits;
  if (!only) return [say(general.notOnTheList)];
  if (forEveryCourse.includes(intent.kind)) return Promise.all(visits.map((visit) => answerStudent(visit, intent)));
  if (visits.length > 1)
    return askWhichCourse(
      turn,
      visits.map(({ seat }) => seat),
      { kind: 'student', text },
    );
  if (!forAnyCourse.includes(intent.kind)) turn.focus = only.seat;
  if (only.seat.conversation.asked?.kind === 'which-course') only.seat.conversation.asked = null;
  const message = await answerStudent(only, intent);
  // Names must not be confirmed for one course in the belief that they are for another.
  const isInDoubt = turn.seats.length > 1 && only.seat.conversation.proposal !== null && turn.focus !== null;
  return [isInDoubt ? headed(only.seat.course.title, message) : message];
}
