import { maxNominations, setUnconfirmed } from '../../course/answers.js';
import type { Round } from '../../course/model.js';
import type { Proposal, Slot } from '../conversation.js';
import { numbered, type Part } from '../message.js';
import { choiceWords } from '../words/choices.js';
import { studentWords } from '../words/student.js';
import { lookUp, spendLookUps } from './look-up.js';
import { isSettled, nextDoubt, questionFor, settledIds } from './question.js';
import { save } from './saving.js';
import { choicesOf, membersOf, namesOf, type Visit } from './visit.js';

const maxListed = 5;

async function hold(visit: Visit, round: Round, proposal: Proposal | null): Promise<void> {
  const unconfirmed = proposal !== null;
  if (visit.answer.unconfirmed !== unconfirmed)
    await setUnconfirmed(visit.context, visit.student, round.id, unconfirmed);
  Object.assign(visit.seat.conversation, { proposal, asked: proposal ? null : { kind: 'names' } });
}

export async function propose(visit: Visit, round: Round, slots: Slot[], carriedOver = false): Promise<Part> {
  const proposal = { roundId: round.id, stamp: visit.turn.stamp, slots, carriedOver };
  await hold(visit, round, proposal);
  return questionFor(visit, proposal);
}

export async function startAgain(visit: Visit, round: Round): Promise<Part> {
  await hold(visit, round, null);
  return choiceWords.whoInstead(namesOf(choicesOf(visit)));
}

function withoutRepeats(slots: readonly Slot[]): Slot[] {
  return slots.filter(
    (slot, i) => !isSettled(slot) || !settledIds(slots.slice(0, i)).includes(slot.candidates[0] ?? ''),
  );
}

function askWhichTwo({ seat }: Visit, typed: string[]): Part {
  const isShort = typed.length <= maxListed;
  seat.conversation.asked = isShort ? { kind: 'which-two', typed } : { kind: 'names' };
  return [choiceWords.tooMany(typed.length, isShort), isShort && numbered(typed)];
}

/** Chit-chat leaves the latest question standing, and must not leave the student in doubt about what is saved. */
function noNames(visit: Visit): Part {
  const { conversation } = visit.seat;
  conversation.asked ??= { kind: 'another-try' };
  if (conversation.proposal)
    return [studentWords.unclear, studentWords.notSavedYet, questionFor(visit, conversation.proposal)];
  return [
    choiceWords.noNames(visit.student.course.strictNames),
    visit.answer.answeredAt !== null && studentWords.yourChoices(namesOf(choicesOf(visit))),
  ];
}

/** Looks up each name and asks about the result. `kept` are earlier choices that go with them. */
export async function offer(
  visit: Visit,
  round: Round,
  typed: string[],
  kept: Slot[] = [],
  isGuessed = false,
): Promise<Part> {
  // Finding no name, or too many, also tells something about the class.
  const wait = spendLookUps(visit, Math.min(Math.max(typed.length, 1), maxListed));
  if (wait > 0) return choiceWords.tooManyLookUps(wait);
  if (typed.length === 0) return noNames(visit);
  if (typed.length > maxListed) return askWhichTwo(visit, typed);
  const findings = typed.map((name) => lookUp(visit, round, name));
  const found = findings.flatMap(({ slot }) => slot ?? []);
  const fresh = withoutRepeats(found);
  const remarks = [
    ...new Set(findings.map(({ remark }) => remark)),
    fresh.length < found.length && choiceWords.samePersonTwice,
  ];
  if (fresh.length === 0) {
    const { conversation } = visit.seat;
    if (conversation.asked?.kind !== 'names') conversation.asked = { kind: 'another-try' };
    return [remarks, conversation.proposal ? questionFor(visit, conversation.proposal) : choiceWords.tryAgain];
  }
  const slots = withoutRepeats([...kept, ...fresh]);
  if (slots.length > maxNominations) {
    await hold(visit, round, null);
    return askWhichTwo(
      visit,
      slots.map((slot) => slot.typed),
    );
  }
  return [remarks, await propose(visit, round, slots, isGuessed && slots.length > fresh.length)];
}

/** Answers "Which one?". Picking the last name in doubt is the confirmation. */
export async function pick(visit: Visit, round: Round, proposal: Proposal, choice: number | 'none'): Promise<Part> {
  const doubt = nextDoubt(proposal);
  if (!doubt) return [studentWords.notSavedYet, questionFor(visit, proposal)];
  if (choice === 'none') {
    const rest = proposal.slots.filter((slot) => slot !== doubt.slot);
    if (rest.length > 0) return [choiceWords.leftOut(doubt.slot.typed), await propose(visit, round, rest)];
    await hold(visit, round, null);
    return choiceWords.tryAgain;
  }
  const id = doubt.offered[choice - 1];
  if (!id) return questionFor(visit, proposal);
  const slots = proposal.slots.map((slot) => (slot === doubt.slot ? { ...slot, candidates: [id] } : slot));
  if (!slots.every(isSettled)) return propose(visit, round, slots);
  return confirm(visit, round, { ...proposal, slots });
}

export async function confirm(visit: Visit, round: Round, proposal: Proposal): Promise<Part> {
  if (nextDoubt(proposal)) return [studentWords.notSavedYet, questionFor(visit, proposal)];
  const { saved, gone } = await save(visit, round, settledIds(proposal.slots));
  if (gone.length === 0) {
    visit.seat.conversation.savedStamp = proposal.stamp;
    return saved;
  }
  const rest = proposal.slots.filter(({ candidates }) => !gone.includes(candidates[0] ?? ''));
  const next = rest.length > 0 ? await propose(visit, round, rest) : await startAgain(visit, round);
  return [choiceWords.cannotBeChosen(namesOf(membersOf(visit, gone))), next];
}

export async function noPreference(visit: Visit, round: Round): Promise<Part> {
  return choicesOf(visit).length > 0 ? propose(visit, round, []) : (await save(visit, round, [])).saved;
}
