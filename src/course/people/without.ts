import type { Rules, Team } from '../../formation/types.js';
import { createMatcher, type Matcher } from '../../names/match.js';
import { findMentions } from '../../names/mentions.js';
import type { Member } from './member.js';

export const idsWithout = (ids: readonly string[], member: Member): string[] => ids.filter((id) => id !== member.id);

export const teamsWithout = <T extends Team>(teams: readonly T[], member: Member): T[] =>
  teams.map((team) => ({ ...team, members: idsWithout(team.members, member) }));

/** A list of one says nothing, so it goes too. */
export const listsWithout = (lists: readonly string[][], member: Member): string[][] =>
  lists.map((ids) => idsWithout(ids, member)).filter((ids) => ids.length > 1);

export const pinsWithout = (pins: Rules['pins'], member: Member): Rules['pins'] =>
  pins.filter(({ studentId }) => studentId !== member.id);

/** What they are called now, and what a class list called them before the staff corrected it. */
export const namesOf = ({ name, formerly }: Member): string[] => [...new Set([name, formerly?.name ?? name])];

/** Row numbers serve as ids too, and identify nobody. */
const shortestId = 4;

/** Their addresses, and the numbers and logins that they are known by elsewhere. */
export const handlesOf = ({ id, email, formerly, lmsIds, lmsMemberId, attributes }: Member): string[] =>
  [email, formerly?.email, lmsIds.sis, lmsIds.login, attributes.studentId, lmsMemberId, id].filter(
    (handle): handle is string => typeof handle === 'string' && handle.length >= shortestId,
  );

/** Finds any of these in any case, but not as part of a longer word, number or address. */
export function patternOf(literals: readonly string[]): RegExp {
  const escaped = literals
    .toSorted((a, b) => b.length - a.length)
    .map((literal) => literal.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const inWord = '[\\p{sc=Latin}\\p{N}]';
  return new RegExp(`(?<!${inWord}\\.?)(?:${escaped.join('|') || '(?!)'})(?!\\.?${inWord}|@${inWord})`, 'giu');
}

/** For what formteams has written, which spells a name as the roster does. */
export const textWithout = (text: string, member: Member): string =>
  text.replace(patternOf([...namesOf(member), ...handlesOf(member)]), 'an erased student');

/** For what people have written. It takes out whatever may be this person, at the cost of a namesake's name. */
export function nameEraser(member: Member): (text: string) => string {
  const exact = patternOf([...namesOf(member), ...handlesOf(member)]);
  const matchers = namesOf(member).map((name) => createMatcher([{ ...member, name }]));
  // A mention search reads only so much at once.
  const parts = /.{1,280}(?:\s|$)|.{1,280}/gsu;
  const withoutMentions = (text: string, matcher: Matcher): string =>
    text.replace(parts, (part) =>
      findMentions(part, matcher)
        .mentions.filter(
          ({ text: name, unsure, certainty }) =>
            unsure.length === 0 || (certainty !== 'approximate' && !/^\p{Ll}/u.test(name)),
        )
        .reduceRight((rest, { start, end }) => `${rest.slice(0, start)}[erased]${rest.slice(end)}`, part),
    );
  return (text) => matchers.reduce(withoutMentions, text.replace(exact, '[erased]'));
}
