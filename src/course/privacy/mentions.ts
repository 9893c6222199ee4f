import { isEverydayWord } from '../../names/everyday-words.js';
import { spellingsOf, wordsOf } from '../../names/spelling.js';
import type { Subject } from '../feature.js';
import type { Member } from '../people/member.js';
import { handlesOf, namesOf, patternOf } from '../people/without.js';

/** Whether a stored value points to one student. */
export type Mentions = (value: unknown) => boolean;

/** Some are names, and every deadline has one. */
const months = new Set(['april', 'may', 'june', 'august']);

const spellingsFor = (member: Member): string[][] =>
  namesOf(member).flatMap((name) => spellingsOf(name).map(({ words }) => words));

/** Finds their id, address or name in any string, and any part of their name that nobody else in the course has. */
export function mentionsOf({ member, roster }: Subject): Mentions {
  const handles = patternOf(handlesOf(member));
  const spellings = spellingsFor(member);
  const names = spellings.map((words) => ` ${words.join(' ')} `);
  const shared = new Set(roster.members.flatMap(({ id, name }) => (id === member.id ? [] : wordsOf(name))));
  const own = new Set(
    spellings
      .flat()
      .filter((word) => word.length > 2 && !shared.has(word) && !months.has(word) && !isEverydayWord(word)),
  );

  function mentions(value: unknown): boolean {
    if (typeof value !== 'string') return typeof value === 'object' && Object.values(value ?? {}).some(mentions);
    if (value === member.id || value.search(handles) >= 0) return true;
    const words = wordsOf(value);
    const spaced = ` ${words.join(' ')} `;
    return words.some((word) => own.has(word)) || names.some((name) => spaced.includes(name));
  }
  return mentions;
}
