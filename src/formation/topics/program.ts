import { FormteamsError } from '../../errors.js';
import { sum } from '../numbers.js';
import type { Problem } from '../types.js';
import { type Ending, loadHighs, type Run, runHighs } from './highs.js';
import { hasTopics } from './topic.js';

/** Loads what this problem needs beyond the library itself, which is HiGHS if it has topics. */
export async function prepare({ settings }: Problem): Promise<void> {
  if (hasTopics(settings)) await loadHighs();
}

/** A variable and its factor. */
export type Term = [variable: number, factor: number];

export interface Solved {
  /** By variable, all whole. Null if none were found. */
  values: number[] | null;
  /** With `proof`, no solution costs less, or there is none. */
  ending: Ending;
}

const mostVariables = 300_000;

/** The alternatives to a set of teams ask for the same few programs again. */
const remembered = new Map<string, Solved>();
const mostRemembered = 4;

/** An integer program whose costs are whole numbers, to be minimised. */
export class Program {
  private readonly costs: number[] = [];
  private readonly most: number[] = [];
  private readonly isDecision: (0 | 1)[] = [];
  private readonly rows: { terms: Term[]; least: number; most: number }[] = [];

  /** A whole number from 0 to `most`. */
  decision(cost: number, most = 1): number {
    return this.variable(cost, most, 1);
  }

  /** As a decision, but one that can be whole at no cost once the decisions are made, and needs no branching. */
  flow(cost: number, most = Number.POSITIVE_INFINITY): number {
    return this.variable(cost, most, 0);
  }

  between(least: number, terms: Term[], most: number): void {
    this.rows.push({ terms, least, most });
  }

  atMost(terms: Term[], most: number): void {
    this.between(Number.NEGATIVE_INFINITY, terms, most);
  }

  atLeast(terms: Term[], least: number): void {
    this.between(least, terms, Number.POSITIVE_INFINITY);
  }

  solve(): Solved {
    const key = JSON.stringify(this);
    const solved = remembered.get(key) ?? this.solveWhole();
    remembered.set(key, solved);
    for (const old of [...remembered.keys()].slice(0, -mostRemembered)) remembered.delete(old);
    return solved;
  }

  private variable(cost: number, most: number, isDecision: 0 | 1): number {
    if (this.costs.length >= mostVariables) {
      throw new FormteamsError(
        'too-large',
        'There are too many topics and rules to allocate at once. Use fewer rules, or split the class.',
      );
    }
    this.most.push(most);
    this.isDecision.push(isDecision);
    return this.costs.push(cost) - 1;
  }

  private solveWhole(): Solved {
    if (this.rows.some(({ terms, least, most }) => terms.length === 0 && (least > 0 || most < 0))) {
      return { values: null, ending: 'proof' };
    }
    const { values, ending, bound } = this.run(
      this.costs.map(() => 0),
      this.most,
      this.isDecision,
    );
    if (!values) return { values, ending };
    const whole = this.wholeNear(values);
    // The proof is of the solution as HiGHS had it, and holds for the whole one only if that costs no more.
    const isAsGood = whole && sum(whole.map((value, i) => value * (this.costs[i] as number))) < bound + 0.999;
    return { values: whole, ending: ending === 'proof' && !isAsGood ? 'work' : ending };
  }

  /** With the same decisions, and flows that are whole too. */
  private wholeNear(values: number[]): number[] | null {
    const rounded = values.map(Math.round);
    if (values.every((value, i) => Math.abs(value - (rounded[i] as number)) < 1e-5)) return rounded;
    const decided = (otherwise: (i: number) => number): number[] =>
      rounded.map((value, i) => (this.isDecision[i] ? value : otherwise(i)));
    const whole = this.run(
      decided(() => 0),
      decided((i) => this.most[i] as number),
      rounded.map(() => 1),
    );
    return whole.values?.map(Math.round) ?? null;
  }

  private run(colLower: number[], colUpper: number[], integrality: (0 | 1)[]): Run {
    const shape = { numCols: this.costs.length, numRows: this.rows.length };
    const starts = [0];
    for (const { terms } of this.rows) starts.push((starts.at(-1) as number) + terms.length);
    const terms = this.rows.flatMap((row) => row.terms);
    return runHighs({
      ...shape,
      colCost: this.costs,
      colLower,
      colUpper,
      integrality,
      rowLower: this.rows.map(({ least }) => least),
      rowUpper: this.rows.map(({ most }) => most),
      matrix: { ...shape, format: 'csr', starts, indices: terms.map(([i]) => i), values: terms.map(([, by]) => by) },
    });
  }
}
