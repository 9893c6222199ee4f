import type { Member, Round } from '../../course/model.js';
import { createMatcher } from '../../names/match.js';
import { wordsOf } from '../../names/spelling.js';
import { refusedIn, splitNames } from '../../names/split.js';
import type { Slot } from '../conversation.js';
import type { Part } from '../message.js';
import { pin } from '../turn.js';
import { choiceWords } from '../words/choices.js';
import { confirm, offer, propose, startAgain } from './choosing.js';
import type { NamingMode } from './intents.js';
import { typedNames } from './look-up.js';
import { isSettled } from './question.js';
import { choicesOf, membersOf, namesOf, type Visit } from './visit.js';

const slotOf = ({ id, name }: Member): Slot => ({ typed: name, candidates: [id] });

/** What the student has on the table: what waits for a yes, or else what is saved. */
const currentSlots = (visit: Visit): Slot[] => visit.seat.conversation.proposal?.slots ?? choicesOf(visit).map(slotOf);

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

const isAmong = (visit: Visit, slots: readonly Slot[], typed: string): boolean =>
  without(visit, slots, typed).length < slots.length;

/** A plain "remove Tom" is done at once. With anything more to it, it waits for a yes. */
export async function remove(visit: Visit, round: Round, text: string, isQuestion: boolean): Promise<Part> {
  const current = currentSlots(visit);
  if (isAmong(visit, current, text)) {
    const kept = without(visit, current, text);
    // "Drop Tom, Priya is better" names someone new.
    const typed = typedNames(visit, text);
    const others = typed.filter((name) => !isAmong(visit, current, name));
    if (typed.length > 1 && others.length > 0) return offer(visit, round, others, kept);
    if (isQuestion) return propose(visit, round, kept);
  }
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
  // "Change my answer to Tom" names nobody to take out.
  return offer(visit, round, typedNames(visit, replacement), rest.length < current.length ? rest : []);
}

/** "Not Tom" is about an earlier choice, if Tom is one. */
async function avoid(visit: Visit, round: Round, text: string): Promise<Part> {
  const current = currentSlots(visit);
  const rest = without(visit, current, text);
  if (rest.length === current.length) return choiceWords.cannotAvoid;
  return rest.length > 0 || !visit.seat.conversation.proposal ? propose(visit, round, rest) : startAgain(visit, round);
}

/** Whether a name says which person was meant by one that is in doubt: "Baker" or "Tom Jones" after "Tom". */
function settles(visit: Visit, doubt: Slot, typed: string): boolean {
  if (wordsOf(typed).some((word) => wordsOf(doubt.typed).includes(word))) return true;
  return createMatcher(membersOf(visit, doubt.candidates)).match(typed).verdict !== 'none';
}

export async function takeNames(visit: Visit, round: Round, text: string, mode: NamingMode): Promise<Part> {
  const typed = typedNames(visit, text);
  const refused = refusedIn(text);
  if (typed.length === 0 && refused) return avoid(visit, round, refused);
  const slots = currentSlots(visit);
  const rest = refused ? without(visit, slots, refused) : slots;
  // "Mark, not Tom" changes one of two.
  if (typed.length === 1 && rest.length < slots.length)
    return isAmong(visit, rest, typed.join()) ? propose(visit, round, rest) : offer(visit, round, typed, rest);

  const settled = slots.filter(isSettled);
  // The next name often arrives before "Who do you mean?" has been read, and the one in doubt is still wanted.
  const inDoubt = slots.filter((slot) => !isSettled(slot) && !typed.some((name) => settles(visit, slot, name)));
  const current = settled.length > 0 ? settled : inDoubt;
  if (mode === 'add') return offer(visit, round, typed, current);
  const { asked } = visit.seat.conversation;
  const isAfresh = mode === 'fresh' || asked?.kind === 'names' || asked?.kind === 'which-two';
  // One name after one name is most often the second of two.
  const isSecond = !isAfresh && typed.length === 1 && current.length === 1;
  return offer(visit, round, typed, isSecond ? current : [], isSecond);
}
