import { type Cost, StudentCost } from './costs.js';
import type { Exchange, State } from './state.js';

const [rise, fall] = [1.05, 0.995];

/**
 * The price of missing one aim, set apart for each team or student where its cost has such parts. It rises where the
 * aim is missed and falls elsewhere, so a miss is passed along until it meets one that cancels it. One price high enough
 * for the hardest miss would freeze the whole class.
 */
export class LocalPrices {
  /** By team, or else by student, or else only one. */
  private readonly prices: Float64Array;

  constructor(
    private readonly state: State,
    private readonly cost: Cost,
    private readonly least: number,
    private readonly most: number,
  ) {
    const { teams, students } = state.model;
    this.prices = new Float64Array(cost.partOfA ? teams : cost instanceof StudentCost ? students : 1).fill(least);
  }

  /** No price stays below `strictness` times the least. Adds the students of each miss to `troubled`. */
  adjust(strictness: number, troubled: number[]): void {
    const { prices, cost, state } = this;
    const least = Math.min(this.most, this.least * strictness);
    for (let i = 0; i < prices.length; i++) {
      let isMissed = false;
      if (cost.partOfA) {
        isMissed = cost.byTeam![i]! > 0;
        if (isMissed) troubled.push(...state.membersOf(i));
      } else if (cost instanceof StudentCost) {
        isMissed = cost.costOf(i, state.teamOf[i]!) > 0;
        if (isMissed) troubled.push(i);
      }
      prices[i] = Math.max(least, Math.min(this.most, prices[i]! * (isMissed ? rise : fall)));
    }
  }

  /** What an exchange that has been begun would add, at these prices. */
  change(exchange: Exchange): number {
    const { cost, prices } = this;
    const change = cost.change(exchange);
    if (cost.partOfA) {
      const inA = cost.partOfA(exchange) - cost.byTeam![exchange.a]!;
      return prices[exchange.a]! * inA + prices[exchange.b]! * (change - inA);
    }
    if (!(cost instanceof StudentCost)) return prices[0]! * change;
    const { teamOf, teamAfter } = this.state;
    let priced = 0;
    for (let i = 0; i < exchange.count; i++) {
      const student = exchange.movers[i]!;
      priced += prices[student]! * (cost.costOf(student, teamAfter[student]!) - cost.costOf(student, teamOf[student]!));
    }
    return priced;
  }
}
