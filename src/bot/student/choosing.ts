import { maxNominations, setUnconfirmed } from '../../course/answers.js';
import type { Member, Round } from '../../course/model.js';
import { createMatcher } from '../../names/match.js';
import { splitNames } from '../../names/split.js';
import type { Proposal, Slot } from '../conversation.js';
import { numbered, type Part } from '../message.js';
import { pin } from '../turn.js';
import { choiceWords } from '../words/choices.js';
import { lookUp, matcherOf, spendLookUps } from './look-up.js';
import { isSettled, nextDoubt, questionFor, settledIds } from './question.js';
import { save } from './saving.js';
import { choicesOf, membersOf, namesOf, type Visit } from './visit.js';

const maxListed = 5;

const slotOf = ({ id, name }: Member): Slot => ({ typed: name, candidates: [id] });

/** What the student has on the table: what waits for a yes, or else what is saved. */
const currentSlots = (visit: Visit): Slot[] => visit.seat.conversation.proposal?.slots ?? choicesOf(visit).map(slotOf);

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

/** Looks up each name and asks about the result. `kept` are earlier choices that go with them. */
export async function offer(
  visit: Visit,
  round: Round,
  typed: string[],
  kept: Slot[] = [],
  isGuessed = false,
): Promise<Part> {
  if (typed.length > maxListed) return askWhichTwo(visit, typed);
  const wait = spendLookUps(visit, typed.length);
  if (wait > 0) return choiceWords.tooManyLookUps(wait);
  const findings = typed.map((name) => lookUp(visit, round, name));
  const found = findings.flatMap(({ slot }) => slot ?? []);
  const fresh = withoutRepeats(found);
  const remarks = [
    ...new Set(findings.map(({ remark }) => remark)),
    fresh.length < found.length && choiceWords.samePersonTwice,
  ];
  if (fresh.length === 0) {
    const { conversation } = visit.seat;
    conversation.asked = conversation.proposal ? null : { kind: 'names' };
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

export const typedNames = ({ roster, student }: Visit, text: string): string[] =>
  splitNames(text, matcherOf(roster, student.course.strictNames));

export function takeNames(
  visit: Visit,
  round: Round,
  typed: string[],
  mode: 'fresh' | 'add' | 'either',
): Promise<Part> {
  const { asked } = visit.seat.conversation;
  const current = currentSlots(visit).filter(isSettled);
  if (mode === 'add') return offer(visit, round, typed, current);
  // One name after one name is most often the second of two.
  const isSecond =
    mode === 'either' && !asked?.kind.match(/names|which-two/) && typed.length === 1 && current.length === 1;
  return offer(visit, round, typed, isSecond ? current : [], isSecond);
}

/** Answers "Which one?". Picking the last name in doubt is the confirmation. */
export async function pick(visit: Visit, round: Round, proposal: Proposal, choice: number | 'none'): Promise<Part> {
  const doubt = nextDoubt(proposal);
  if (!doubt) return questionFor(visit, proposal);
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
  if (nextDoubt(proposal)) return questionFor(visit, proposal);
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

/** The slots that the text does not name. It is matched against the student's own choices alone. */
function without(visit: Visit, slots: readonly Slot[], text: string): Slot[] {
  const matcher = createMatcher(
    membersOf(
      visit,
      slots.flatMap(({ candidates }) => candidates),
    ),
  );
  const named = splitNames(text, matcher).flatMap((typed) => {
    const { verdict, candidates } = matcher.match(typed);
    return verdict === 'ambiguous' && candidates.length > 1 ? [] : candidates.slice(0, 1);
  });
  return slots.filter(
    ({ typed, candidates }) =>
      typed.toLowerCase() !== text.toLowerCase() && !candidates.some((id) => named.includes(id)),
  );
}

export async function remove(visit: Visit, round: Round, text: string): Promise<Part> {
  const { proposal } = visit.seat.conversation;
  const pending = proposal && without(visit, proposal.slots, text);
  if (pending && pending.length < proposal.slots.length)
    return pending.length > 0 ? propose(visit, round, pending) : startAgain(visit, round);
  const ids = await pin(
    visit,
    'choices',
    choicesOf(visit).map(({ id }) => id),
  );
  const choices = membersOf(visit, ids);
  const rest = without(visit, choices.map(slotOf), text);
  if (rest.length === choices.length) return choiceWords.notAChoice(text, namesOf(choices));
  return confirm(visit, round, { roundId: round.id, stamp: visit.turn.stamp, slots: rest, carriedOver: false });
}

export async function replace(visit: Visit, round: Round, text: string, replacement: string): Promise<Part> {
  const current = currentSlots(visit);
  const rest = without(visit, current, text);
  const typed = typedNames(visit, replacement);
  if (typed.length === 0) return choiceWords.noNames(visit.student.course.strictNames);
  // "Change my answer to Tom" names nobody to take out.
  return offer(visit, round, typed, rest.length < current.length ? rest : []);
}
