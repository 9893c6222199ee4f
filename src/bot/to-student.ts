import { maxNoteLength } from '../course/inbox/notes.js';
import { getDelivery } from '../course/notices/deliveries.js';
import { isInPool, mayWrite } from '../course/people/member.js';
import { isLive, isOpen } from '../course/team-sets/team-set.js';
import type { Message } from '../ports/chat.js';
import { setShownWith } from '../ports/page.js';
import { headed, type Part, say } from './message.js';
import { answerStudent } from './student/dialogue.js';
import { reconsiderAll } from './student/doubting.js';
import { type Intent, otherReading, readIntent } from './student/intents.js';
import { hear, isKnownName } from './student/look-up.js';
import { choosingOf, enterAsStudent, type StudentTurn, turnTo } from './student/student-turn.js';
import { waitingSurveys } from './student/surveys.js';
import { answerLeftOut, isAboutHarm, offerToPassOn, support, withStaffButton } from './student/to-the-staff.js';
import { isRecent, type Membership, type MemberTurn, memberTurn, type Turn } from './turn.js';
import { askWhich, type Chosen, called, courseNames, setNames } from './which.js';
import { general } from './words/general.js';
import { noteWords } from './words/notes.js';
import { surveyWords } from './words/surveys.js';

async function turnsOf(turn: Turn, memberships: readonly Membership[], setId?: string): Promise<StudentTurn[]> {
  const studied = memberships.filter(({ member }) => isInPool(member));
  return (await Promise.all(studied.map((membership) => enterAsStudent(turn, membership, setId)))).flat();
}

/** These are answered for each team set that is under way. */
const forEverySet: Intent['kind'][] = ['status', 'hello'];
/** These are about the person, so they are answered for each course. */
const forEveryCourse: Intent['kind'][] = ['my-team', 'emails', 'privacy', 'reminders'];
/** These mean the same in any course. */
const forAnyCourse: Intent['kind'][] = [
  'help',
  'how',
  'thanks',
  'unsure',
  'why-gender',
  'who-chose',
  'about-others',
  'class-list',
];
/** These belong to a course, and to none of its sets. */
const forOneCourse: Intent['kind'][] = ['problem', 'harm', 'write', 'unclear', 'gender'];
const answersToAQuestion: Intent['kind'][] = ['yes', 'no', 'numbers'];

/** Those that pass the test, or the fallback if none does. */
function narrowed(turns: StudentTurn[], test: (turn: StudentTurn) => unknown, fallback = turns): StudentTurn[] {
  const some = turns.filter(test);
  return some.length > 0 ? some : fallback;
}

const onePerCourse = (turns: StudentTurn[]): StudentTurn[] =>
  turns.filter((turn, i) => turns[i - 1]?.membership !== turn.membership);

const hasTeams = ({ sets }: StudentTurn): boolean => sets.some((set) => isLive(set) && set.publication !== null);

const awaitsYes = (turn: StudentTurn): boolean => turn.openSet !== null && choosingOf(turn).proposal !== null;

/** An invitation that came since the student last spoke may be what they are answering. */
async function wasInvitedSince({ context, membership }: StudentTurn, others: readonly StudentTurn[]): Promise<boolean> {
  for (const { openSet, student } of others) {
    const invitedAt = openSet && (await getDelivery(context, openSet.id, student.member.id)).invitedAt;
    if (invitedAt && invitedAt > membership.stored.at) return true;
  }
  return false;
}

/** Whether the message answers what was last asked in this turn's set. */
async function continues(
  turn: StudentTurn,
  others: readonly StudentTurn[],
  intent: Intent,
  isWish: boolean,
): Promise<boolean> {
  const { asked } = turn.membership.stored;
  if (!isRecent(turn, turn.membership) || asked?.kind === 'which') return false;
  // An unanswered question about gender says nothing about which set the next names are for.
  if (asked?.kind === 'gender') return intent.kind === 'no' || (intent.kind === 'names' && intent.gender !== undefined);
  if (asked?.kind === 'details') return true;
  // After an offer or a note, only names that are asked for may be for another set.
  if (asked?.kind === 'offer' || asked?.kind === 'follow-up') return !isWish;
  const isItsSet = turn.membership.stored.setId === turn.set?.id;
  return ((asked !== null && isItsSet) || awaitsYes(turn)) && !(await wasInvitedSince(turn, others));
}

interface Meant {
  turns: StudentTurn[];
  isAboutASet: boolean;
  /** The set follows from what was said before, and not from the message. */
  isGuessed?: boolean;
}

/** The courses and sets that a message may be about. `turns` starts with the one last talked about. */
async function candidates(turns: StudentTurn[], intent: Intent): Promise<Meant> {
  const [latest, ...others] = turns;
  const underWay = narrowed(turns, (turn) => turn.set?.openedAt ?? hasTeams(turn), turns.slice(0, 1));
  const open = narrowed(turns, ({ openSet }) => openSet, underWay.slice(0, 1));
  const ofCourses = (some: StudentTurn[]): Meant => ({ turns: onePerCourse(some), isAboutASet: false });
  const isForStaff = intent.saysMore || (forOneCourse.includes(intent.kind) && intent.kind !== 'gender');
  if (latest?.membership.stored.asked?.kind === 'details' && isRecent(latest, latest.membership))
    return ofCourses([latest]);
  if (!isForStaff) {
    if (forEverySet.includes(intent.kind)) return { turns: underWay, isAboutASet: false };
    if (forEveryCourse.includes(intent.kind))
      return ofCourses(intent.kind === 'privacy' || intent.kind === 'reminders' ? turns : underWay);
    // "Great" may be a yes.
    if (forAnyCourse.includes(intent.kind)) return ofCourses(narrowed(open, awaitsYes).slice(0, 1));
  }

  // Free text that names nobody in an open set is for the staff, of whichever course.
  const isFree = intent.kind === 'names' && turns.length > 1;
  const readings = isFree ? await Promise.all(open.map((turn) => hear(turn, intent.text))) : [];
  const isWish = readings.some(({ wished, dropped }) => wished.length + dropped.length > 0);
  const namesNobody = isFree && readings.every(({ mentions, isChatter }) => mentions.length === 0 && !isChatter);
  const isAboutASet = !isForStaff && !namesNobody && intent.kind !== 'gender';
  const { asked } = latest?.membership.stored ?? {};
  const mayContinue =
    isAboutASet || intent.kind === 'gender' || ['offer', 'follow-up', 'gender'].includes(asked?.kind ?? '');
  if (latest && mayContinue && (await continues(latest, others, intent, isWish)))
    return { turns: [latest], isAboutASet, isGuessed: open.length > 1 };
  if (intent.kind === 'gender') return ofCourses(open);
  if (intent.kind === 'problem') return ofCourses(narrowed(turns, hasTeams, underWay));
  if (!isAboutASet || (isFree && !isWish && !open.some(({ openSet }) => openSet))) return ofCourses(underWay);
  const isAnswer = answersToAQuestion.includes(intent.kind);
  return { turns: isAnswer ? narrowed(open, awaitsYes, open.slice(0, 1)) : open, isAboutASet };
}

function intentOf(text: string, turns: StudentTurn[]): Intent {
  const intent = readIntent(text);
  const other = intent.kind === 'names' && otherReading(text);
  return other && !turns.some((turn) => isKnownName(turn, text)) ? other : intent;
}

/** Takes the course or set out of "Lab pairs: Tom". Without one, the page of an open set means that set. */
function addressed(turns: StudentTurn[], typed: string): { turns: StudentTurn[]; text: string } {
  const [, place = '', rest = ''] = /^([^:]+):\s*(.+)$/s.exec(typed) ?? [];
  const named = called(
    turns,
    ({ membership, openSet }) => [...courseNames(membership), ...(openSet ? setNames(openSet) : [])],
    place,
  );
  const isClear = named.length > 0 && named.every(({ membership }) => membership === named[0]?.membership);
  if (isClear) return { turns: named, text: rest };
  const isOfPage = (turn: StudentTurn): unknown => turn.openSet && turn.openSet.id === setShownWith(turn.inbound);
  // A yes answers the latest question, whichever set that was about.
  const isAnswer = turns[0] && awaitsYes(turns[0]) && answersToAQuestion.includes(readIntent(typed).kind);
  return { turns: isAnswer ? turns : narrowed(turns, isOfPage), text: typed };
}

const replyIn = ({ membership }: MemberTurn, reply: Part): Message => withStaffButton(say(reply), membership.course.id);

/** A student who is in no course's teams can still write to the staff of the one last talked about. */
async function toLeftOut(turn: Turn, text: string): Promise<Message[]> {
  const membership = turn.memberships.find(({ member }) => mayWrite(member));
  if (!membership) return [say(general.notOnTheList)];
  turn.focus = membership;
  const own = memberTurn(turn, membership);
  return [replyIn(own, await answerLeftOut(own, intentOf(text, [])))];
}

/** Null for someone who is a student nowhere. */
export async function offerLongText(turn: Turn, text: string): Promise<Message | null> {
  const membership = turn.memberships.find(({ member }) => mayWrite(member));
  if (!membership) return null;
  turn.focus = membership;
  const own = memberTurn(turn, membership);
  const doubt = await reconsiderAll(await turnsOf(turn, turn.memberships), text.slice(0, maxNoteLength));
  return replyIn(own, [
    isAboutHarm(text) && support(own),
    noteWords.tooLong(maxNoteLength, doubt !== null),
    doubt,
    offerToPassOn(own, text),
  ]);
}

/** With nothing else to answer, "fine" or "Tom 5, Priya 4" may be meant for a survey, and must not seem to have counted. */
function surveysMissed(
  turns: readonly StudentTurn[],
  only: StudentTurn,
  { kind }: Intent,
): Promise<Message[]> | Message[] {
  const isAsked =
    turns.some(({ openSet }) => openSet) || (only.membership.stored.asked && isRecent(only, only.membership));
  const mayAnswer = [...answersToAQuestion, 'thanks', 'unsure', 'unclear', 'names'].includes(kind);
  return mayAnswer && !isAsked ? waitingSurveys(only.context, [only.membership], surveyWords.notTyped) : [];
}

export async function routeStudentText(turn: Turn, typed: string, chosen?: Chosen): Promise<Message[]> {
  const all = await turnsOf(turn, chosen ? [chosen.membership] : turn.memberships, chosen?.setId);
  const { turns, text } = addressed(all, typed);
  const intent = intentOf(text, turns);
  const { turns: meant, isAboutASet, isGuessed } = await candidates(turns, intent);
  const [only] = meant;
  if (!only) return toLeftOut(turn, typed);
  if ([...forEverySet, ...forEveryCourse].includes(intent.kind) && !intent.saysMore) {
    const replies = await Promise.all(meant.map(async (one) => replyIn(one, await answerStudent(one, intent))));
    if (!forEverySet.includes(intent.kind)) return replies;
    const surveys = await waitingSurveys(
      turn.context,
      onePerCourse(turns).map(({ membership }) => membership),
    );
    // On the page only the last message can be answered, and a survey has a panel of its own there.
    return meant.some(({ openSet }) => openSet) ? [...surveys, ...replies] : [...replies, ...surveys];
  }
  // Words of harm about a choice hold in every set, whichever the message is for.
  const elsewhere = turns.filter((one) => meant.length > 1 || one !== only);
  const takenOut = isAboutHarm(text) ? await reconsiderAll(elsewhere, text) : null;
  if (meant.length > 1) {
    const choices = meant.map(({ membership, set }) => ({ membership, set: isAboutASet ? set : null }));
    // Kindness does not wait to hear which course it is.
    return [
      ...(isAboutHarm(text) ? [say([support(only), takenOut])] : []),
      ...askWhich(turn, choices, { kind: 'student', text }),
    ];
  }
  const missed = await surveysMissed(turns, only, intent);
  if (missed.length > 0 && answersToAQuestion.includes(intent.kind) && !intent.saysMore) return missed;
  if (!forAnyCourse.includes(intent.kind) || intent.saysMore) turn.focus = only.membership;
  if (isAboutASet) turnTo(only);
  if (only.membership.conversation.asked?.kind === 'which') only.membership.conversation.asked = null;
  const message = replyIn(only, [await answerStudent({ ...only, isSure: !isGuessed }, intent), takenOut]);
  // Names must not be confirmed for one course or set in the belief that they are for another.
  const isInDoubt = turn.memberships.length > 1 || only.sets.filter((set) => isOpen(set, turn.receivedAt)).length > 1;
  return [
    ...missed,
    isInDoubt && choosingOf(only).proposal !== null && turn.focus !== null ? headed(only.title, message) : message,
  ];
}
