import { availability } from '../../course/questions/availability.js';
import { topicRanking, topicsFor } from '../../course/questions/topics.js';
import { isInSet } from '../../course/team-sets/students.js';
import { isOpen, type TeamSet } from '../../course/team-sets/team-set.js';
import { readWeek } from '../../formation/times/typed.js';
import { weekText } from '../../formation/times/week.js';
import { words } from '../../roster/text.js';
import type { Action } from '../actions.js';
import { heading, type Part, say } from '../message.js';
import { isRecent } from '../turn.js';
import { general } from '../words/general.js';
import { studentWords } from '../words/student.js';
import { timeWords, topicWords } from '../words/times-and-topics.js';
import { nextQuestion } from './further-questions.js';
import type { Intent } from './intents.js';
import { noPreferenceButton } from './standing.js';
import { choosingOf, type StudentTurn } from './student-turn.js';
import { pressTimes, saveTypedTimes, timesButton } from './times.js';
import { isFollowUp, offerToPassOn, pendingOffer } from './to-the-staff.js';
import { pressTopics, saveTopics, topicsButton, topicsForm, topicsIn } from './topics.js';

/** Unlike "no", "2" or "whenever", which answer other questions too. */
const saysWhen =
  /\b(mon|tue|wed|thu|fri|sat|sun|week|morning|afternoon|evening|night|daily|every ?day|mwf?\b|tu?th\b|m-f\b)|\d ?[ap]m|\d:\d\d|\p{L}{4,} \d+ ?- ?\d/iu;
const longestInAButton = 150;

/** Sun, Friday and Ada may be classmates as well as times or topics. */
function mayBeNames({ roster }: StudentTurn, text: string): boolean {
  const names = new Set(roster.pool.flatMap(({ name }) => words(name).split(' ')));
  const said = words(text)
    .split(' ')
    .filter((word) => !/^(and|or|then|not|but|also|only|please|thanks)$/.test(word));
  return said.every((word) => names.has(word));
}

/** What is still open once a reply has no form of its own. */
async function andThen(turn: StudentTurn, set: TeamSet, reply: Part, change: Part): Promise<Part> {
  if (say(reply).form) return reply;
  const { course } = turn.student;
  const needsNames = set === turn.set && turn.answer.answeredAt === null && !choosingOf(turn).proposal;
  const names = needsNames && [
    studentWords.ask(course.strictNames, set.settings.bySection),
    noPreferenceButton(turn, set),
  ];
  return [reply, change, (await nextQuestion(turn, set)) ?? names];
}

/** A press on the buttons or forms of times and topics. */
export async function pressFurther(turn: StudentTurn, set: TeamSet, action: Action): Promise<Part> {
  const [question, press, change] =
    action.step === 'times' ? [availability, pressTimes, timesButton] : [topicRanking, pressTopics, topicsButton];
  if (!question.isAsked(set)) return general.staleButton;
  turn.membership.conversation.asked = null;
  return andThen(turn, set, await press(turn, set, action), change(turn, set));
}

/**
 * The reply to a message that is wholly a student's free times or a list of topics, or else null. One that could as
 * well be names, or more of a note to the staff, is not saved without a press.
 */
export async function takeFurtherAnswer(turn: StudentTurn, { kind, text }: Intent): Promise<Part> {
  const { context, student, membership } = turn;
  const open = turn.sets.filter((set) => isOpen(set, context.now()) && isInSet(set, student.member));
  if (membership.conversation.asked?.kind === 'details' && isRecent(turn, membership)) return null;
  const mayBeANote = isFollowUp(turn) || pendingOffer(turn)?.isApart === false;

  const rankings = open.flatMap((set) => {
    const names = topicRanking.isAsked(set) && topicsIn(text, topicsFor(set, student.member));
    // A topic may be called Privacy.
    return names && (names.length > 1 || kind === 'names' || kind === 'unclear' || kind === 'harm')
      ? [{ set, names }]
      : [];
  });
  const ranking = rankings.find(({ set }) => set === turn.set) ?? rankings[0];
  if (ranking) {
    const { set, names } = ranking;
    membership.conversation.asked = null;
    const title = open.length > 1 && heading(set.name);
    if (mayBeANote || rankings.length > 1 || mayBeNames(turn, text)) {
      return [title, topicWords.unsure, topicsForm(turn, set, names), mayBeANote && offerToPassOn(turn, text)];
    }
    return andThen(turn, set, [title, await saveTopics(turn, set, names)], topicsButton(turn, set));
  }

  const asking = open.filter(availability.isAsked);
  const set = asking.find((one) => one === turn.set) ?? asking[0];
  const free = set && saysWhen.test(text) && readWeek(text);
  if (!set || !free || mayBeNames(turn, text)) return null;
  if (mayBeANote) {
    const saving =
      text.length <= longestInAButton ? timesButton(turn, set, timeWords.itWasTimes, text) : timesButton(turn, set);
    return [timeWords.unsure(weekText(free)), saving, offerToPassOn(turn, text)];
  }
  membership.conversation.asked = null;
  return andThen(turn, set, await saveTypedTimes(turn, set, text), timesButton(turn, set));
}
