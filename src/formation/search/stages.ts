import type { Aim } from '../aims/aim.js';
import { firmRules } from '../aims/firm-rules.js';
import { closerGrades, levelGrades } from '../aims/grades.js';
import { isolation } from '../aims/isolation.js';
import { mixedTeams } from '../aims/mixed.js';
import { fewMoves } from '../aims/moves.js';
import { honoured, mutualPairs, satisfied } from '../aims/nominations.js';
import { bestTopics, bestTopicsLater } from '../aims/topics.js';
import { triangles } from '../aims/triangles.js';
import type { Prices, Stage } from './anneal.js';
import type { BestSeen } from './best-seen.js';
import type { Model } from './model.js';
import type { Scorecard } from './scorecard.js';

/** The aims that have a cost, sorted by their place in the order. A new aim needs no price of its own. */
export interface Tiers {
  /** The instructor's wishes, which rank above isolation. */
  wishes: Aim[];
  /** All those between the firm rules and level grades, the wishes included. */
  first: Aim[];
  /** Those between level grades and nominations. */
  second: Aim[];
}

export function tiersOf(order: readonly Aim[], { aims }: BestSeen): Tiers {
  const between = (above: Aim, below: Aim): Aim[] =>
    order.slice(order.indexOf(above) + 1, order.indexOf(below)).filter((aim) => aims.includes(aim) && aim !== fewMoves);
  return {
    wishes: between(firmRules, isolation),
    first: between(firmRules, levelGrades),
    second: between(levelGrades, mutualPairs),
  };
}

export const forbidden = 1e7;

function each(aims: readonly Aim[], price: number): [Aim, number][] {
  return aims.map((aim) => [aim, price]);
}

/** Prices that rise by `factor` from the last aim to the first. */
function rising(aims: readonly Aim[], least: number, factor: number): [Aim, number][] {
  return aims.map((aim, i) => [aim, least * factor ** (aims.length - 1 - i)]);
}

/**
 * A price rises while it fails to hold its aim, and otherwise falls, so as to block no more than it must.
 * It rises faster than it falls: with equal steps each aim would fail half the time, and they might never all hold.
 */
function adjust(prices: Prices, aim: Aim, isFailing: boolean, least: number, most = 1e4): void {
  const price = prices.get(aim) ?? least;
  prices.set(aim, Math.min(most, Math.max(least, isFailing ? price * 1.15 : price / 1.05)));
}

/** Holds aims to the best that has been seen, since some shortfalls cannot be avoided. */
function hold(aims: readonly Aim[], prices: Prices, card: Scorecard, best: BestSeen, least: number): void {
  for (const aim of aims) adjust(prices, aim, card.total(aim) > best.total(aim), least);
}

/** Holds grades to `slack` times their goal. */
function holdGrades(prices: Prices, card: Scorecard, { goal }: BestSeen, slack: number): void {
  adjust(prices, closerGrades, card.total(closerGrades) > goal.grades * slack, 0.01);
  prices.set(levelGrades, slack === 1 ? 2 * prices.get(closerGrades)! : 0);
}

function holdMutual(prices: Prices, card: Scorecard): void {
  adjust(prices, mutualPairs, card.total(mutualPairs) > 0, 0.05, 4 * prices.get(satisfied)!);
}

/** Mending a higher aim takes several steps down the students' lists, and no step is worth giving for a lower one. */
const rankPrices: [Aim, number][] = [
  [isolation, 12],
  [bestTopics, 1],
  [triangles, 0.3],
  [closerGrades, 0.1],
];

/** Finds out how far the aims down to level grades can be met at all, with the rest left out. */
export function reach(work: number, best: BestSeen, { first, wishes }: Tiers, hot: number): Stage {
  const fairness = first.filter((aim) => !wishes.includes(aim));
  return {
    work,
    hot,
    cold: 0.001,
    prices: new Map([
      [firmRules, 60],
      ...rising(wishes, 15, 1.5),
      ...rising(fairness, 2, 2.5),
      [isolation, 5],
      [closerGrades, 1],
      ...(first.includes(bestTopics) ? rankPrices : []),
    ]),
    held: first,
    steer: () => [firmRules, ...first, levelGrades].some((aim) => best.total(aim) > 0),
  };
}

/** Finds out the same of the aims between level grades and nominations, each worth `price` in grades. */
export function reachSecond(work: number, best: BestSeen, { first, second }: Tiers, price: number): Stage {
  const prices = new Map([
    [firmRules, forbidden],
    ...each(first, 3 * price),
    [closerGrades, 1],
    ...rising(second, price, 2),
  ]);
  return {
    work,
    hot: 0.3 * price,
    cold: 0.005 * price,
    prices,
    held: [...first, ...second],
    steer: (card) => {
      hold(first, prices, card, best, 3 * price);
      return second.some((aim) => best.total(aim) > 0);
    },
  };
}

/**
 * The main search, for nominators with a nominee. A small class does best kept warm, where it passes through many
 * good placements. A large one is never good everywhere at once unless it is cooled right down.
 * `isTight` says that the aims just above nominations were only partly met, and must be held firmly from the start.
 */
export function satisfy(
  work: number,
  best: BestSeen,
  { first, second }: Tiers,
  { students }: Model,
  isTight: boolean,
): Stage {
  const cold = Math.max(0.012, Math.min(isTight ? 0.15 : 0.125, 18 / students));
  // Where aims were hard to meet, what is let go may never be found again.
  const least = first.some((aim) => aim !== isolation && best.total(aim) > 0) ? 2.5 : 1;
  const [leastFirst, leastSecond] = isTight ? [8, 3] : [least, 0.7];
  const prices = new Map([
    [firmRules, forbidden],
    ...each(first, leastFirst),
    ...each(second, leastSecond),
    [closerGrades, 1],
    [mutualPairs, 0.2],
    [satisfied, 1],
    [bestTopicsLater, 0.08],
    [honoured, 0.04],
    [mixedTeams, 0.02],
  ]);
  return {
    work,
    hot: (isTight ? 0.3 : 0.18) + 4 / students,
    cold,
    prices,
    held: [...first, ...second],
    steer: (card, share) => {
      hold(first, prices, card, best, leastFirst);
      hold(second, prices, card, best, leastSecond);
      // Heat alone makes grades uneven. Pricing that away early would trade nominators for what cooling gives free.
      holdGrades(prices, card, best, ((isTight ? 0.2 : 0.15) / cold) ** Math.max(0, 1 - share / 0.8));
      holdMutual(prices, card);
      return [...second, mutualPairs, satisfied].some((aim) => best.total(aim) > 0);
    },
  };
}

/** Honours more nominations, while holding every higher aim. */
export function honour(work: number, best: BestSeen, { first, second }: Tiers): Stage {
  const held = [...first, ...second];
  const prices = new Map([
    [firmRules, forbidden],
    ...each(held, 10),
    [closerGrades, 20],
    [mutualPairs, 5],
    [satisfied, 8],
    [bestTopicsLater, 2],
    [honoured, 1],
    [mixedTeams, 0.2],
  ]);
  return {
    work,
    hot: 0.35 + 15 / best.placement.length,
    cold: 0.15,
    prices,
    held,
    steer: (card) => {
      hold(held, prices, card, best, 4);
      holdGrades(prices, card, best, 1);
      holdMutual(prices, card);
      hold([satisfied], prices, card, best, 3);
      return best.total(honoured) + best.total(bestTopicsLater) > 0;
    },
  };
}

/** Mixes teams and levels grades further, at no cost to any other aim. */
export function level(work: number, best: BestSeen, { first, second }: Tiers, { teams }: Model): Stage {
  // Without grades there is nothing to melt, and any low temperature serves.
  const typical = best.total(closerGrades) / teams || 0.01;
  return {
    work,
    hot: typical,
    cold: typical / 1000,
    prices: new Map([
      [firmRules, forbidden],
      ...rising(first, 1e4, 4),
      [levelGrades, 1e3],
      ...rising(second, 200, 2),
      [mutualPairs, 100],
      [satisfied, 20],
      [bestTopicsLater, 6],
      [honoured, 2],
      [mixedTeams, 0.9],
      [closerGrades, 1],
    ]),
    held: [...first, ...second],
    steer: () => best.total(closerGrades) + best.total(mixedTeams) + best.total(bestTopicsLater) > 0,
  };
}

/**
 * Repair: the price of each higher aim rises until it is worth the moves that mend it. The lower aims never pay for a
 * move, but they distract from the shortest repair, so they count only `withLower`.
 */
export function settle(work: number, best: BestSeen, { first, second }: Tiers, withLower: boolean): Stage {
  const lower: [Aim, number][] = [...each(second, 0.2), [satisfied, 0.08], [honoured, 0.01]];
  const prices = new Map([
    [firmRules, forbidden],
    ...each(first, 0.5),
    [levelGrades, 2],
    [fewMoves, 1],
    ...(withLower ? lower : []),
  ]);
  return {
    work,
    hot: 0.18,
    cold: withLower ? 0.02 : 0.1,
    prices,
    held: first,
    steer: (card) => {
      hold(first, prices, card, best, 0.5);
      hold([levelGrades], prices, card, best, 2);
      return true;
    },
  };
}
