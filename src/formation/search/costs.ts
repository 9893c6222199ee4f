import type { Exchange, State } from './state.js';

/** An aim's running cost in a search. Lower is better, and 0 cannot be bettered. */
export interface Cost {
  total(): number;
  /** How much an exchange that has been begun would add to the total. */
  change(exchange: Exchange): number;
  /** Takes on the exchange last given to `change`. */
  keep(exchange: Exchange): void;
  /** Each team's part of the total, where it has parts. The search then looks first at the teams that have some. */
  readonly byTeam?: Int32Array;
  /** With `byTeam`: what team a's part would be after the exchange last given to `change`. */
  partOfA?(exchange: Exchange): number;
  /** Without `byTeam`: about the most that one exchange takes off the total. */
  readonly mostGain?: number;
  /** Whether `change` needs only the exchange's sums, and so can be asked before it is begun. */
  readonly isQuick?: boolean;
  /** Whether it matters which team a group of students is, and not only who is in it. */
  readonly tellsTeamsApart?: boolean;
}

/** A cost that is a whole number, kept up to date by adding each change. */
export abstract class CountedCost implements Cost {
  protected count = 0;
  private pending = 0;

  protected abstract difference(exchange: Exchange): number;

  total(): number {
    return this.count;
  }

  change(exchange: Exchange): number {
    this.pending = this.difference(exchange);
    return this.pending;
  }

  keep(_exchange: Exchange): void {
    this.count += this.pending;
  }
}

/** A cost of each team, such as having no hour in common. `costOf` reads `state.members` and `state.teamAfter`. */
export class TeamCost extends CountedCost {
  readonly byTeam: Int32Array;
  private nextA = 0;
  private nextB = 0;

  constructor(
    { model }: State,
    private readonly costOf: (team: number) => number,
  ) {
    super();
    this.byTeam = Int32Array.from({ length: model.teams }, (_, team) => costOf(team));
    for (const cost of this.byTeam) this.count += cost;
  }

  protected difference({ a, b }: Exchange): number {
    this.nextA = this.costOf(a);
    this.nextB = this.costOf(b);
    return this.nextA + this.nextB - this.byTeam[a]! - this.byTeam[b]!;
  }

  partOfA(): number {
    return this.nextA;
  }

  override keep(exchange: Exchange): void {
    super.keep(exchange);
    this.byTeam[exchange.a] = this.nextA;
    this.byTeam[exchange.b] = this.nextB;
  }
}

/** A cost of each student in each team, such as being away from their earlier one. */
export class StudentCost extends CountedCost {
  readonly tellsTeamsApart = true;

  constructor(
    private readonly state: State,
    readonly costOf: (student: number, team: number) => number,
    readonly mostGain: number,
  ) {
    super();
    for (const [student, team] of state.teamOf.entries()) this.count += costOf(student, team);
  }

  protected difference({ movers, count }: Exchange): number {
    const { teamOf, teamAfter } = this.state;
    let change = 0;
    for (let i = 0; i < count; i++) {
      const student = movers[i]!;
      change += this.costOf(student, teamAfter[student]!) - this.costOf(student, teamOf[student]!);
    }
    return change;
  }
}

/**
 * A cost of each two students with a tie. `weightOf` gets the tie's bits, and must give the same from either end.
 * A positive weight is paid while they share a team, and a negative one while they do not.
 */
export class PairCost extends CountedCost {
  /** Each student's ties that have a weight, laid end to end as in `Lists`. */
  private readonly start: Int32Array;
  private readonly others: Int32Array;
  private readonly weights: Int8Array;

  constructor(
    private readonly state: State,
    weightOf: (bits: number) => number,
    readonly mostGain: number,
  ) {
    super();
    const { model, teamOf } = state;
    const { start, items } = model.ties;
    this.start = new Int32Array(start.length);
    this.others = new Int32Array(items.length);
    this.weights = new Int8Array(items.length);
    let length = 0;
    for (let student = 0; student < model.students; student++) {
      for (let i = start[student]!; i < start[student + 1]!; i++) {
        const other = items[i]! >> 6;
        const weight = weightOf(items[i]! & 63);
        if (weight === 0) continue;
        if (other > student && (teamOf[other] === teamOf[student]) === weight > 0) this.count += Math.abs(weight);
        this.others[length] = other;
        this.weights[length++] = weight;
      }
      this.start[student + 1] = length;
    }
  }

  /** Null where no tie has a weight. */
  static of(state: State, weightOf: (bits: number) => number, mostGain: number): PairCost | null {
    return state.model.ties.items.some((tie) => weightOf(tie & 63) !== 0)
      ? new PairCost(state, weightOf, mostGain)
      : null;
  }

  protected difference({ movers, count }: Exchange): number {
    const { teamOf, teamAfter } = this.state;
    const { start, others, weights } = this;
    let change = 0;
    for (let m = 0; m < count; m++) {
      const student = movers[m]!;
      const from = teamOf[student]!;
      const to = teamAfter[student]!;
      // Two movers are together or apart just as before, so no pair is counted twice.
      for (let i = start[student]!, end = start[student + 1]!; i < end; i++) {
        const other = others[i]!;
        change += weights[i]! * (Number(teamAfter[other] === to) - Number(teamOf[other] === from));
      }
    }
    return change;
  }
}

/** Another cost, less an allowance that is free. */
export class CostBeyond implements Cost {
  readonly mostGain: number;

  constructor(
    private readonly cost: Cost,
    private readonly allowance: number,
  ) {
    this.mostGain = cost.mostGain ?? 1;
  }

  total(): number {
    return Math.max(0, this.cost.total() - this.allowance);
  }

  change(exchange: Exchange): number {
    const excess = this.cost.total() - this.allowance;
    return Math.max(0, excess + this.cost.change(exchange)) - Math.max(0, excess);
  }

  keep(exchange: Exchange): void {
    this.cost.keep(exchange);
  }
}
