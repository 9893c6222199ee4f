import { setProfile } from '../../course/answers.js';
import { raiseConcern } from '../../course/concerns.js';
import type { Round } from '../../course/model.js';
import type { Message } from '../../ports/chat.js';
import type { Action, StudentStep } from '../actions.js';
import { note, type Part, say } from '../message.js';
import { isRecent, type Seat, type Turn } from '../turn.js';
import { choiceWords, genderLabels } from '../words/choices.js';
import { general } from '../words/general.js';
import { heard } from '../words/heard.js';
import { studentWords } from '../words/student.js';
import { helpFor, howTeamsAreMade, whatIsStored } from './about.js';
import { confirm, noPreference, offer, pick, propose, startAgain } from './choosing.js';
import type { Intent, StatedGender } from './intents.js';
import { nextDoubt, questionFor } from './question.js';
import { remove, replace, takeNames } from './revising.js';
import { askGender, genderMatters, saveGender } from './saving.js';
import { standing, teamNews } from './standing.js';
import { choicesOf, enterAsStudent, namesOf, type Visit } from './visit.js';

const stillSaved = (visit: Visit): Part => choiceWords.saved(namesOf(choicesOf(visit)), visit.student.course.title);

async function tooLate(visit: Visit): Promise<Part> {
  return [visit.round?.publication && studentWords.tooLate, await standing(visit)];
}

async function passOn(visit: Visit, text: string, isBare: boolean): Promise<Part> {
  await raiseConcern(visit.context, visit.student, text, visit.turn.inbound.id);
  visit.seat.conversation.asked = isBare ? { kind: 'details' } : null;
  return [studentWords.passedOn(visit.student.course.title), isBare && studentWords.sayMore];
}

async function takeNumbers(visit: Visit, round: Round, numbers: number[], text: string): Promise<Part> {
  const { asked, proposal, savedStamp } = visit.seat.conversation;
  if (asked?.kind === 'which-two') {
    const typed = numbers.flatMap((number) => asked.typed[number - 1] ?? []);
    return typed.length === numbers.length ? offer(visit, round, typed) : choiceWords.pickFromList(asked.typed.length);
  }
  if (proposal) return pick(visit, round, proposal, numbers[0] ?? 0);
  // Where student ids are small numbers they are names, but straight after saving a number is a repeated pick.
  if (savedStamp && asked?.kind !== 'names' && numbers.length === 1) return standing(visit);
  return takeNames(visit, round, text, 'either');
}

async function choose(visit: Visit, round: Round, intent: Intent): Promise<Part> {
  const { proposal, asked } = visit.seat.conversation;
  switch (intent.kind) {
    case 'yes':
      if (proposal) return confirm(visit, round, proposal);
      return visit.answer.answeredAt === null || asked?.kind === 'which-two' ? standing(visit) : stillSaved(visit);
    case 'no':
      if (proposal && nextDoubt(proposal)) return pick(visit, round, proposal, 'none');
      return proposal ? startAgain(visit, round) : standing(visit);
    case 'change':
      return startAgain(visit, round);
    case 'no-preference':
      if (proposal && nextDoubt(proposal) && heard.noneOfThese.test(intent.text))
        return pick(visit, round, proposal, 'none');
      // "Don't mind" may be about which Tom, so it does not throw away the names that wait.
      return proposal?.slots.length ? propose(visit, round, []) : noPreference(visit, round);
    case 'numbers':
      return takeNumbers(visit, round, intent.numbers, intent.text);
    case 'remove':
      return remove(visit, round, intent.names, heard.question.test(intent.text));
    case 'replace':
      return replace(visit, round, intent.names, intent.replacement);
    case 'names':
      return takeNames(visit, round, intent.names, intent.mode);
    default:
      return [studentWords.unclear, await standing(visit)];
  }
}

/** Free text, and what free text can be mistaken for. */
const mayBeDetails: Intent['kind'][] = ['names', 'remove', 'replace', 'change', 'how', 'about-others'];

/** What the message means as an answer to the optional question that was just asked, if it is one. */
function aside(visit: Visit, intent: Intent): Promise<Part> | null {
  const { conversation } = visit.seat;
  if (conversation.asked?.kind === 'gender') {
    if (intent.kind === 'names' && intent.gender) return saveGender(visit, intent.gender);
    if (heard.skip.test(intent.text)) return saveGender(visit, 'undisclosed');
  }
  if (conversation.asked?.kind !== 'details') return null;
  conversation.asked = null;
  if (!isRecent(visit.turn, visit.seat)) return null;
  if (intent.kind === 'yes') {
    conversation.asked = { kind: 'details' };
    return Promise.resolve(studentWords.goAhead);
  }
  if (intent.kind === 'no') return Promise.resolve(studentWords.nothingMore);
  return mayBeDetails.includes(intent.kind) ? passOn(visit, intent.text, false) : null;
}

/**
 * "Tom and Priya. Who sees this?" must not pass for an answer, nor "ok, but who sees this?" for a yes. It looks nobody
 * up, so it tells nothing about the class.
 */
function afterAQuestion(visit: Visit, { text }: Intent): Part {
  const { proposal } = visit.seat.conversation;
  if (!visit.openRound) return null;
  if (proposal) return [studentWords.notSavedYet, questionFor(visit, proposal)];
  return heard.severalClauses.test(text.replace(heard.leadIn, '')) && studentWords.namesNotTaken;
}

async function respond(visit: Visit, intent: Intent): Promise<Part> {
  const { context, student, openRound, seat } = visit;
  switch (intent.kind) {
    case 'help':
      return [helpFor(visit), afterAQuestion(visit, intent)];
    case 'how':
      return [howTeamsAreMade(visit), afterAQuestion(visit, intent)];
    case 'privacy':
      return [await whatIsStored(visit), afterAQuestion(visit, intent)];
    case 'about-others':
      return studentWords.aboutOthers;
    case 'unsure':
      return [openRound && studentWords.noHurry, await standing(visit)];
    case 'who-chose':
      return studentWords.whoChose;
    case 'class-list':
      return studentWords.noClassList;
    case 'hello':
    case 'status':
      return standing(visit);
    case 'thanks':
      return seat.conversation.proposal && openRound ? standing(visit) : studentWords.youAreWelcome;
    case 'my-team':
      return (await teamNews(visit)) ?? [!visit.round?.publication && studentWords.noTeamYet, await standing(visit)];
    case 'problem':
      return passOn(visit, intent.text, intent.isBare);
    case 'reminders':
      await setProfile(context, student, { remindersOff: !intent.on });
      return studentWords.reminders(intent.on, student.course.title);
    case 'gender':
      return saveGender(visit, intent.gender);
    case 'why-gender':
      return genderMatters(visit) ? askGender(visit) : choiceWords.genderUnused;
    case 'unclear':
      return [studentWords.unclear, await standing(visit), note(studentWords.helpHint)];
    default:
      return openRound ? choose(visit, openRound, intent) : tooLate(visit);
  }
}

export async function answerStudent(visit: Visit, intent: Intent): Promise<Message> {
  return say(await (aside(visit, intent) ?? respond(visit, intent)));
}

const isGender = (value: string): value is StatedGender => Object.hasOwn(genderLabels, value);

async function pressed(visit: Visit, step: StudentStep, { value = '', stamp }: Action): Promise<Part> {
  const { openRound: round, seat } = visit;
  const { proposal, savedStamp } = seat.conversation;
  if (step === 'gender' && isGender(value)) return saveGender(visit, value);
  if (!round) return tooLate(visit);
  if (step === 'no-preference' && stamp === round.id) return noPreference(visit, round);
  if (proposal && proposal.stamp === stamp) {
    if (step === 'confirm') return confirm(visit, round, proposal);
    if (step === 'pick') return pick(visit, round, proposal, value === 'none' ? value : Number(value));
    if (step === 'only') return confirm(visit, round, { ...proposal, slots: proposal.slots.slice(-1) });
    if (step === 'change') return startAgain(visit, round);
  }
  if (!proposal && stamp === savedStamp && visit.answer.answeredAt !== null) {
    if (step === 'confirm') return stillSaved(visit);
    if (step === 'change') return startAgain(visit, round);
  }
  return [general.staleButton, await standing(visit)];
}

export async function pressAsStudent(turn: Turn, seat: Seat, step: StudentStep, action: Action): Promise<Message[]> {
  const visit = await enterAsStudent(turn, seat);
  turn.focus = seat;
  return [say(await pressed(visit, step, action))];
}
