import { createMatcher, type Matcher } from '../../names/match.js';
import { isInPool } from './member.js';
import type { Roster } from './roster.js';

type Matchers = Record<'loose' | 'strict' | 'former', Matcher>;

const matchers = new WeakMap<Roster, { made: Matchers; key: WeakRef<Roster> }>();

/** Indexes take many times a roster's memory, so only those used last are kept, for this many people. */
const mostIndexed = 8000;
/** The size of each indexed roster, least recently used first. */
const sizes = new Map<WeakRef<Roster>, number>();

function makeRoomFor({ members }: Roster): void {
  let total = [...sizes.values()].reduce((sum, size) => sum + size, members.length);
  for (const [key, size] of sizes) {
    // A few stay whatever their size, or two large classes would index each other out with every message.
    if (total <= mostIndexed || sizes.size < 8) return;
    const roster = key.deref();
    if (roster) matchers.delete(roster);
    sizes.delete(key);
    total -= size;
  }
}

/** A roster is shared until it changes, so its indexes are built once and a message costs no more in a large class. */
function matchersOf(roster: Roster): Matchers {
  const known = matchers.get(roster);
  if (known) {
    sizes.delete(known.key);
    sizes.set(known.key, roster.members.length);
    return known.made;
  }
  makeRoomFor(roster);
  const people = roster.pool.map((member) => ({
    ...member,
    studentId: member.lmsIds.sis ?? member.attributes.studentId,
  }));
  const former = roster.members.filter((member) => member.role === 'student' && !isInPool(member));
  const made = {
    loose: createMatcher(people),
    strict: createMatcher(people, { strict: true }),
    former: createMatcher(former),
  };
  const key = new WeakRef(roster);
  matchers.set(roster, { made, key });
  sizes.set(key, roster.members.length);
  return made;
}

export const matcherOf = (roster: Roster, strict: boolean): Matcher => matchersOf(roster)[strict ? 'strict' : 'loose'];

/** For students who have left, or are left out of teams. */
export const formerMatcherOf = (roster: Roster): Matcher => matchersOf(roster).former;
