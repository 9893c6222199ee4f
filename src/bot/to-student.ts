import { isInPool } from '../course/model.js';
import type { Message } from '../ports/chat.js';
import { isForStaff, parseCommand } from './commands.js';
import { say } from './message.js';
import { answerStudent } from './student/dialogue.js';
import { type Intent, readIntent } from './student/intents.js';
import { matcherOf } from './student/look-up.js';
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
const forAnyCourse: Intent['kind'][] = ['help', 'how', 'thanks', 'unclear', 'why-gender', 'who-chose', 'class-list'];
const answersToAQuestion: Intent['kind'][] = ['yes', 'no', 'numbers'];

function candidates(turn: Turn, visits: Visit[], intent: Intent): Visit[] {
  const orElse = (some: Visit[], rest: Visit[]): Visit[] => (some.length > 0 ? some : rest);
  const underWay = orElse(
    visits.filter(({ round }) => round !== null && (round.openedAt !== null || round.publication !== null)),
    visits.slice(0, 1),
  );
  if (intent.kind === 'privacy' || intent.kind === 'reminders') return visits;
  if (forEveryCourse.includes(intent.kind)) return underWay;
  if (intent.kind === 'problem')
    return orElse(
      visits.filter(({ round }) => round?.publication),
      underWay,
    );

  const open = orElse(
    visits.filter(({ openRound }) => openRound),
    underWay.slice(0, 1),
  );
  if (forAnyCourse.includes(intent.kind)) return open.slice(0, 1);
  const [latest] = visits;
  if (latest && isRecent(turn, latest.seat)) {
    const { asked, proposal } = latest.seat.stored;
    // An unanswered question about gender says nothing about which course the next names are for.
    const isAsked = asked?.kind === 'gender' ? intent.kind !== 'names' || intent.gender : asked !== null;
    const continues = isAsked || (proposal && latest.openRound) || answersToAQuestion.includes(intent.kind);
    if (continues && asked?.kind !== 'which-course') return [latest];
  }
  return answersToAQuestion.includes(intent.kind)
    ? orElse(
        open.filter(({ seat }) => seat.stored.proposal),
        open,
      )
    : open;
}

export async function routeStudentText(turn: Turn, text: string, chosen?: Seat): Promise<Message[]> {
  const [, title = '', rest = ''] = /^([^:]+):\s*(.+)$/s.exec(text) ?? [];
  const named = turn.seats.length > 1 ? seatsCalled(turn.seats, title) : [];
  const intent = readIntent(named.length === 1 ? rest : text);
  const seats = chosen ? [chosen] : named.length === 1 ? named : turn.seats;
  const visits = candidates(turn, await visitsOf(turn, seats), intent);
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
  return [await answerStudent(only, intent)];
}
