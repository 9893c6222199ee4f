import type { Aim } from '../aims/aim.js';
import { satisfied } from '../aims/nominations.js';
import type { BestSeen } from './best-seen.js';
import type { Cost } from './costs.js';
import { Proposer } from './proposer.js';
import type { RandomIntegers } from './random-integers.js';
import type { Scorecard } from './scorecard.js';
import type { Exchange } from './state.js';

/** The price of one unit of each aim's cost. An aim that is left out is free. */
export type Prices = Map<Aim, number>;

export interface Stage {
  /** In draws of an exchange. Work is counted, never timed, so that a seed gives the same teams on any machine. */
  work: number;
  hot: number;
  cold: number;
  prices: Prices;
  /** The aims whose teams are looked at first while they miss them. */
  held: readonly Aim[];
  /** Called before each step of cooling, with the share done. It may change the prices, or end the stage with false. */
  steer: (card: Scorecard, share: number) => boolean;
}

const coolingSteps = 200;
/** What the slower steps cost, in draws, as measured. */
const workOf = { trial: 2, build: 8 };
/** Draws of the Metropolis threshold at temperature 1, worked out once because a logarithm is slow. */
export const thresholds = Float64Array.from({ length: 4096 }, (_, i) => -Math.log((i + 0.5) / 4096));

/** Simulated annealing over exchanges. What it finds is left in `best`. */
export function anneal(card: Scorecard, stage: Stage, best: BestSeen, random: RandomIntegers): void {
  const run = new Run(card, stage, best, random);
  const batch = 500 + 5 * card.state.model.students;
  best.see(card);
  for (let step = 0; step < coolingSteps && stage.steer(card, step / coolingSteps); step++) {
    const temperature = stage.hot * (stage.cold / stage.hot) ** (step / (coolingSteps - 1));
    for (let left = Math.ceil(stage.work / coolingSteps); left > 0; left -= batch) {
      run.survey();
      run.explore(temperature, Math.min(left, batch));
    }
  }
}

/** Some of a scorecard's costs, with their prices. */
class PricedCosts {
  readonly ranks: number[];
  readonly costs: Cost[];
  readonly prices: Float64Array;

  constructor({ aims, costs }: Scorecard, belongs: (cost: Cost, aim: Aim) => boolean) {
    this.ranks = [...costs.keys()].filter((rank) => belongs(costs[rank]!, aims[rank]!));
    this.costs = this.ranks.map((rank) => costs[rank]!);
    this.prices = new Float64Array(this.costs.length);
  }

  change(exchange: Exchange): number {
    let change = 0;
    for (let i = 0; i < this.costs.length; i++) change += this.prices[i]! * this.costs[i]!.change(exchange);
    return change;
  }
}

/** One stage's walk. An exchange is put to the costs from the cheapest to work out, and most fail early. */
class Run {
  private readonly proposer: Proposer;
  private readonly quick: PricedCosts;
  private readonly unsatisfied: PricedCosts;
  private readonly ofClass: PricedCosts;
  private readonly ofTeams: PricedCosts;
  /** By team: the most that changing it could gain in `ofTeams`. */
  private readonly teamHope: Float64Array;
  private readonly troubled: Uint8Array;

  constructor(
    private readonly card: Scorecard,
    private readonly stage: Stage,
    private readonly best: BestSeen,
    private readonly random: RandomIntegers,
  ) {
    this.proposer = new Proposer(card.state, random, (stage.prices.get(satisfied) ?? 0) >= 1);
    this.quick = new PricedCosts(card, ({ isQuick }) => isQuick === true);
    this.unsatisfied = new PricedCosts(card, (_, aim) => aim === satisfied);
    this.ofClass = new PricedCosts(card, ({ isQuick, byTeam }, aim) => !isQuick && !byTeam && aim !== satisfied);
    this.ofTeams = new PricedCosts(card, ({ isQuick, byTeam }) => !isQuick && byTeam !== undefined);
    this.teamHope = new Float64Array(card.state.model.teams);
    this.troubled = new Uint8Array(card.state.model.teams);
  }

  /** Takes up the stage's prices, and finds the students who have a reason to move. */
  survey(): void {
    const { card, stage, troubled } = this;
    for (const { ranks, prices } of [this.quick, this.unsatisfied, this.ofClass, this.ofTeams]) {
      for (let i = 0; i < ranks.length; i++) prices[i] = stage.prices.get(card.aims[ranks[i]!]!) ?? 0;
    }
    for (let team = 0; team < troubled.length; team++) this.updateHope(team);
    troubled.fill(0);
    for (const aim of stage.held) {
      const byTeam = card.costs[card.aims.indexOf(aim)]?.byTeam ?? [];
      for (let team = 0; team < byTeam.length; team++) if (byTeam[team]! > 0) troubled[team] = 1;
    }
    this.proposer.survey(troubled);
  }

  explore(temperature: number, work: number): void {
    const { card, proposer, random, teamHope } = this;
    const { exchange, cuts } = proposer;
    const { costs, prices } = this.quick;
    const perNominator = this.unsatisfied.prices[0] ?? 0;
    let classHope = this.classHope();
    const end = work + workOf.build * cuts.builds;
    for (let done = 0; done + workOf.build * cuts.builds < end; done++) {
      if (!proposer.propose()) continue;
      let allowance = temperature * thresholds[random.below(thresholds.length)]!;
      // Not `quick.change`: a call that sees only these few kinds of cost can be inlined.
      for (let i = 0; i < costs.length; i++) allowance -= prices[i]! * costs[i]!.change(exchange);
      const hope = teamHope[exchange.a]! + teamHope[exchange.b]!;
      // Counting every tie is the slow part, so most exchanges are turned down on an estimate.
      const room = allowance + hope + classHope + perNominator * proposer.wanting();
      if (room < 0 || (perNominator > 0 && proposer.leavesWantingOver(room / perNominator))) continue;
      done += workOf.trial;
      proposer.listMovers();
      card.state.begin(exchange);
      allowance -= perNominator * (this.unsatisfied.costs[0]?.change(exchange) ?? 0);
      allowance -= this.ofClass.change(exchange);
      if (allowance + hope < 0 || this.ofTeams.change(exchange) > allowance) {
        card.state.undo(exchange);
        continue;
      }
      this.keep(exchange);
      classHope = this.classHope();
    }
  }

  private keep(exchange: Exchange): void {
    this.card.keep(exchange);
    this.best.follow(this.card, exchange);
    this.proposer.forget();
    this.updateHope(exchange.a);
    this.updateHope(exchange.b);
  }

  private updateHope(team: number): void {
    const { costs, prices } = this.ofTeams;
    let hope = 0;
    for (let i = 0; i < costs.length; i++) hope += prices[i]! * costs[i]!.byTeam![team]!;
    this.teamHope[team] = hope;
  }

  /** About the most that one exchange could gain in `ofClass`. */
  private classHope(): number {
    const { ranks, costs, prices } = this.ofClass;
    const { card, stage, best } = this;
    // By the time that nominations count, what the best placement leaves of a held aim is taken to be unavoidable.
    const isSettled = this.unsatisfied.prices[0]! > 0;
    let hope = 0;
    for (let i = 0; i < costs.length; i++) {
      const rank = ranks[i]!;
      if (card.totals[rank] === 0) continue;
      const floor = isSettled && stage.held.includes(card.aims[rank]!) ? best.totals[rank]! : 0;
      hope += prices[i]! * Math.max(0, Math.min(costs[i]!.mostGain ?? 1, card.totals[rank]! - floor));
    }
    return hope;
  }
}
