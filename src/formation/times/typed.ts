import { words } from '../../roster/text.js';
import { range } from '../numbers.js';
import type { Span } from '../types.js';
import { DAY, merged, onDays, without } from './week.js';

/** What a day with no hours stands for. */
export const wakingHours: Span = [8 * 60, 22 * 60];
export const partsOfDay = {
  morning: [9 * 60, 12 * 60],
  afternoon: [12 * 60, 17 * 60],
  evening: [17 * 60, 21 * 60],
} satisfies Record<string, Span>;

const longestText = 4000;

type Token =
  | { kind: 'days'; days: number[]; standsAlone?: boolean }
  | { kind: 'hours'; hours: Span; isPart?: boolean }
  | { kind: 'not' | 'free' | 'stop' | 'comma' | 'and' | 'to' | 'filler' };

const days = (list: number[], standsAlone = false): Token => ({ kind: 'days', days: list, standsAlone });
const part = (hours: Span): Token => ({ kind: 'hours', hours, isPart: true });

const phrases: [string, Token][] = [
  ['week ?days|work ?days|during the week', days(range(5))],
  ['week ?day', days(range(5), true)],
  ['week ?ends', days([5, 6])],
  ['week ?end', days([5, 6], true)],
  ['(every|any|each) ?day|daily|all week', days(range(7))],
  ['m ?- ?f', days(range(5))],
  ['mwf', days([0, 2, 4])],
  ['mw', days([0, 2])],
  ['tu?th', days([1, 3])],
  ['mornings?', part(partsOfDay.morning)],
  ['afternoons?', part(partsOfDay.afternoon)],
  ['evenings?|eves?|nights?', part(partsOfDay.evening)],
  ['lunch ?times?|lunch', part([12 * 60, 14 * 60])],
  ['day ?time', part([9 * 60, 17 * 60])],
  ['all day|any ?time|anything|always|whenever', part(wakingHours)],
  [
    "(but )?(not|never)( free| available)?|(but )?no|except( for)?|apart from|other than|busy|unavailable|can'?t|cannot",
    { kind: 'not' },
  ],
  ["(but )?(i'?m |i am |i )?(free|available|can)", { kind: 'free' }],
  // A bare "but" may add or take away.
  ["but(?= (i'?m|i am|i) (not|never|can'?t|cannot|busy))", { kind: 'filler' }],
  ['and|or|plus|also', { kind: 'and' }],
  ['to|through|thru|till|until', { kind: 'to' }],
  [
    "i'?m|i|am|is|are|on|in|at|the|from|between|only|usually|mostly|most|every|all|any|do|make|good|fine|best|ok|okay|meet|works?|for|me|please|thanks|would be",
    { kind: 'filler' },
  ],
];
const marks: Record<string, Token['kind'] & ('stop' | 'comma' | 'and' | 'to' | 'filler')> = {
  ';': 'stop',
  '.': 'stop',
  '!': 'stop',
  '\n': 'stop',
  ',': 'comma',
  '/': 'comma',
  '&': 'and',
  '+': 'and',
  '-': 'to',
  ':': 'filler',
  '(': 'filler',
  ')': 'filler',
  ' ': 'filler',
};

let vocabulary: [RegExp, Token[]][] | undefined;

function knownWords(): [RegExp, Token[]][] {
  const short = ['mon?', 'tu(es?)?', 'weds?', 'th(u(rs?)?)?', 'fri?', 'sat?', 'sun?'];
  const formats = ['en', 'de', 'fr', 'es', 'it', 'nl'].map((at) => new Intl.DateTimeFormat(at, { weekday: 'long' }));
  const named = short.map((abbreviation, day): [string, Token] => {
    const names = formats.map((format) => words(format.format(new Date(2024, 0, day + 1))));
    return [`(${names.join('|')})s?|${abbreviation}\\.?`, days([day])];
  });
  const whole = (pattern: string): RegExp => new RegExp(`(?:${pattern})(?![a-z'])`, 'y');
  return [
    [whole('week ?nights?'), [days(range(5), true), part(partsOfDay.evening)]],
    ...[...named, ...phrases].map(([pattern, token]): [RegExp, Token[]] => [whole(pattern), [token]]),
  ];
}

const clock = '(noon|midday|midnight|\\d{1,2}(?:[:.h]\\d\\d){0,2}(?!\\d) ?(?:[ap]\\.?m\\b\\.?|h\\b)?)';
const clockRange = new RegExp(`between ${clock} ?and ${clock}|(?:from )?${clock} ?(?:-|to|till|until) ?${clock}`, 'y');
const oneClock = new RegExp(`(?:(after|from|before|until|till) )?${clock}( ?onwards?)?`, 'y');
const halfOfDay = /([ap])\.?m\b\.?(?! (free|available|busy|not|unavailable))/y;

interface Clock {
  minutes: number;
  /** It has am or pm, or can only be of a 24-hour clock. */
  isSure: boolean;
  isFormal?: boolean;
}

function clockOf(text: string): Clock {
  if (!/\d/.test(text)) return { minutes: text === 'midnight' ? 0 : DAY / 2, isSure: true };
  const [hours = 0, minutes = 0] = (text.match(/\d+/g) ?? []).map(Number);
  const half = /[ap]/.exec(text)?.[0];
  if (minutes > 59 || 60 * hours + minutes > DAY || (half === 'a' && hours > 12))
    return { minutes: Number.NaN, isSure: true };
  if (half) return { minutes: 60 * ((hours % 12) + (half === 'p' ? 12 : 0)) + minutes, isSure: true };
  return { minutes: 60 * hours + minutes, isSure: hours > 12 || /^0|h/.test(text), isFormal: text.includes(':') };
}

/** "At 7" is in the evening, and "at 9" and "7:00" in the morning, unless a part of the day came just before. */
function likely({ minutes, isSure, isFormal }: Clock, within: Span | undefined): number {
  const earliest = within ? within[0] - 5 * 60 : isFormal ? 7 * 60 : wakingHours[0];
  return isSure || minutes >= Math.min(earliest, DAY / 2) ? minutes : minutes + DAY / 2;
}

function rangeOf(start: Clock, end: Clock, within: Span | undefined): Span {
  const before = (moment: number): number => moment - ((moment - start.minutes + DAY - 1) % (DAY / 2)) - 1;
  // In "7-9pm" and "10-2pm" the end settles the start. "10:00-23:00" is of a 24-hour clock throughout.
  const from = !start.isSure && end.isSure && !within ? before(end.minutes || DAY) : likely(start, within);
  let to = end.minutes;
  while (to <= from) to += end.isSure ? DAY : DAY / 2;
  return from < 0 ? [from + DAY, to + DAY] : [from, to];
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function hoursAt(text: string, at: number, within: Span | undefined, step: number): [string, Span] | null {
  const both = matchAt(clockRange, text, at);
  if (both) {
    const [first = '', last = ''] = both.slice(1).filter(Boolean);
    const [start, end] = [clockOf(first), clockOf(last)];
    if (end.isSure && /^\d[^ap]*$/.test(last)) start.isSure = true;
    return [both[0], rangeOf(start, end, within)];
  }
  const one = matchAt(oneClock, text, at);
  if (!one) return null;
  const [whole, word, moment = '', onwards] = one;
  const minutes = likely(clockOf(moment), within);
  if (minutes >= DAY && !word) return null;
  const [opens, closes] = within ?? wakingHours;
  if (word === 'after' || word === 'from' || onwards) return [whole, [minutes, minutes < closes ? closes : DAY]];
  return [whole, word ? [minutes > opens ? opens : 0, minutes || DAY] : [minutes, minutes + step]];
}

/** Null unless every word is understood. */
function tokensOf(text: string, step: number): Token[] | null {
  vocabulary ??= knownWords();
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; ) {
    const last = tokens.at(-1);
    const within = last?.kind === 'hours' && last.isPart ? last.hours : undefined;
    const timed = hoursAt(text, at, within, step);
    if (timed) {
      if (timed[1].some(Number.isNaN)) return null;
      // "Morning (8-11)" says which hours the morning is.
      if (within) tokens.pop();
      tokens.push({ kind: 'hours', hours: timed[1] });
      at += timed[0].length;
      continue;
    }
    // Straight after a day, "am" is no verb.
    const half = last?.kind === 'days' ? matchAt(halfOfDay, text, at) : null;
    if (half) {
      tokens.push(part(half[1] === 'a' ? partsOfDay.morning : partsOfDay.afternoon));
      at += half[0].length;
      continue;
    }
    const mark = marks[text.charAt(at)];
    const known = mark ? undefined : vocabulary.find(([pattern]) => matchAt(pattern, text, at));
    if (!mark && !known) return null;
    tokens.push(...(known?.[1] ?? [{ kind: mark ?? 'filler' }]).filter(({ kind }) => kind !== 'filler'));
    at = known ? known[0].lastIndex : at + 1;
  }
  return tokens;
}

/** Days and hours that belong together. */
interface Clause {
  days: number[];
  hours: Span[];
  isBusy: boolean;
  first: 'days' | 'hours';
}

/** As "all day" does in "Monday mornings and all day Saturday": what follows it would otherwise stand alone. */
function beginsOwnPair(tokens: Token[], at: number): boolean {
  const [own, next] = [tokens[at]?.kind, tokens[at + 1]?.kind];
  if (next !== (own === 'days' ? 'hours' : 'days')) return false;
  const beyond = tokens.slice(at + 2).find(({ kind }) => ![next, 'and', 'to'].includes(kind));
  return beyond?.kind !== own;
}

function clausesOf(tokens: Token[]): Clause[] | null {
  const clauses: Clause[] = [];
  let open: Clause | undefined;
  let isBusy = false;
  for (const [i, token] of tokens.entries()) {
    const [before, after] = [tokens[i - 1], tokens[i + 1]];
    if (token.kind === 'to' && before?.kind === 'hours') return null;
    // "Friday is busy" and "Monday no" put the denial last.
    const endsClause = after === undefined || after.kind === 'stop' || after.kind === 'comma';
    if (token.kind === 'not' && endsClause) {
      if (!open || before?.kind === 'comma') return null;
      open.isBusy = true;
      open = undefined;
    } else if (token.kind === 'not' || token.kind === 'free' || token.kind === 'stop') {
      isBusy = token.kind === 'not';
      open = undefined;
    }
    if (token.kind !== 'days' && token.kind !== 'hours') continue;
    const isListed = before?.kind === 'and' || before?.kind === 'comma';
    const isWhole = open !== undefined && open.days.length > 0 && open.hours.length > 0;
    // "Evenings and weekends" is two things, as is "Saturday, weekday evenings". "Monday, 9-12" is one.
    const turns =
      token.kind !== open?.first && !isWhole && isListed && (token.kind === 'days' || before.kind === 'and');
    const restarts =
      token.kind === open?.first && (isWhole || (token.kind === 'days' && token.standsAlone && !endsClause));
    if (!open || turns || restarts || (isWhole && isListed && beginsOwnPair(tokens, i))) {
      open = { days: [], hours: [], isBusy, first: token.kind };
      clauses.push(open);
    }
    const from = before?.kind === 'to' && tokens[i - 2]?.kind === 'days' ? open.days.at(-1) : undefined;
    if (token.kind === 'hours') open.hours.push(token.hours);
    else if (from === undefined) open.days.push(...token.days);
    else open.days.push(...range(((token.days.at(-1) ?? from) - from + 7) % 7).map((day) => (from + day + 1) % 7));
  }
  return clauses.length > 0 ? clauses : null;
}

/** "Not mornings" leaves no hour before the morning, and "not evenings" none after the evening. */
function wholePart(hours: Span): Span {
  if (hours === partsOfDay.morning) return [0, hours[1]];
  return hours === partsOfDay.evening ? [hours[0], DAY] : hours;
}

/**
 * Reads when someone is free, from "Mon 09:00-12:00; Thu 17:00-20:00" to "weekday evenings, not Friday". Null unless
 * all of it is understood. A single time, such as "9am", lasts `step` minutes.
 */
export function readWeek(typed: string, step = 60): Span[] | null {
  if (typed.length > longestText) return null;
  const text = typed
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[\p{Pd}−~]/gu, '-')
    .replace(/[‘’]/g, "'")
    .replace(/[👍🙂😊🙏\p{Emoji_Modifier}]/gu, ' ')
    .replace(/[^\S\n]+/g, ' ')
    .replace(/\b([0-2]\d)([0-5]\d) ?- ?([0-2]\d)([0-5]\d)\b/g, '$1h$2-$3h$4')
    // After "every" or "any", there is nothing left for "but" to add.
    .replace(/^((?:every|any) ?[a-z]+) but (?=mon|tue|wed|thu|fri|sat|sun|week)([a-z]+)$/, '$1 except $2')
    .trim();
  if (/^(i'?m |i am )?(never( free| available)?|no times?)\.?$/.test(text)) return [];
  const tokens = tokensOf(text, step);
  const clauses = tokens && clausesOf(tokens);
  if (!clauses) return null;
  let free = clauses[0]?.isBusy && clauses.every(({ isBusy }) => isBusy) ? onDays(range(7), [wakingHours]) : [];
  // What is ruled out stays out, wherever it was said.
  for (const { days: named, hours, isBusy } of clauses.toSorted((a, b) => Number(a.isBusy) - Number(b.isBusy))) {
    const allDay: Span = isBusy ? [0, DAY] : wakingHours;
    const marked = isBusy ? hours.map(wholePart) : hours;
    const spans = onDays(named.length > 0 ? named : range(7), marked.length > 0 ? marked : [allDay]);
    free = isBusy ? without(free, spans) : merged([...free, ...spans]);
  }
  return free;
}
