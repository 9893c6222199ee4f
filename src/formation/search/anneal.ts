import { gradeUnit } from '../grades.js';
import type { Board } from './board.js';
import type { Dice } from './dice.js';
import { Proposer } from './proposer.js';
import { type BestSeen, SPLIT, WISHES } from './record.js';

/**
 * The price of one of each thing. Grades are priced by a team's squared distance from the mean, in standard
 * deviations.
 */
export interface Weights {
  broken: number;
  wishes: number;
  lone: number;
  split: number;
  /** For grades beyond the goal only. */
  unlevel: number;
  moved: number;
  /** For mutual pairs short of the goal only. */
  mutualLost: number;
  satisfied: number;
  mutual: number;
  honoured: number;
  grades: number;
}

export interface Stage {
  /** In draws of an exchange. Work is counted, never timed, so that a seed gives the same teams on any machine. */
  work: number;
  hot: number;
  cold: number;
  weights: Weights;
  /**
   * Called before each step of cooling, with the share done. It may change the weights, or end the stage with false.
   */
  steer: (board: Board, weights: Weights, share: number) => boolean;
}

const coolingSteps = 200;
/** What the slower steps cost, in draws, as measured. */
const workOf = { flip: 2, build: 8 };
/** Draws of the Metropolis threshold at temperature 1, worked out once because a logarithm is slow. */
const thresholds = Float64Array.from({ length: 4096 }, (_, i) => -Math.log((i + 0.5) / 4096));

/** Simulated annealing over exchanges. What it finds is left in `best`. */
export function anneal(board: Board, stage: Stage, best: BestSeen, dice: Dice): void {
  const weights = { ...stage.weights };
  const proposer = new Proposer(board, dice, weights.satisfied >= 1);
  const batch = 500 + 5 * board.model.students;
  best.see(board);
  for (let step = 0; step < coolingSteps && stage.steer(board, weights, step / coolingSteps); step++) {
    const temperature = stage.hot * (stage.cold / stage.hot) ** (step / (coolingSteps - 1));
    for (let left = Math.ceil(stage.work / coolingSteps); left > 0; left -= batch) {
      proposer.survey();
      explore(board, proposer, weights, temperature, Math.min(left, batch), best, dice);
    }
  }
}

function explore(
  board: Board,
  proposer: Proposer,
  weights: Weights,
  temperature: number,
  work: number,
  best: BestSeen,
  dice: Dice,
): void {
  const { balance, model } = board;
  const { exchange, cuts } = proposer;
  const { goal } = best;
  const perVariance = model.teams / gradeUnit ** 2;
  let energy = bondEnergy(board, weights, goal.mutual);
  let hope = hopeFor(board, weights, best);
  for (let done = -workOf.build * cuts.builds; done + workOf.build * cuts.builds < work; done++) {
    if (!proposer.propose()) continue;
    balance.preview(exchange);
    const { variance, previewVariance } = balance;
    const beyondGoal = Math.max(previewVariance, goal.variance) - Math.max(variance, goal.variance);
    const allowance =
      temperature * thresholds[dice.below(thresholds.length)]! -
      weights.lone * (balance.previewLone - balance.lone) -
      perVariance * (weights.grades * (previewVariance - variance) + weights.unlevel * beyondGoal);
    // Counting every tie is the slow part, so most exchanges are turned down on an estimate.
    if (weights.satisfied * proposer.stranded() > allowance + hope) continue;
    done += workOf.flip;
    proposer.listMovers();
    board.flip(exchange);
    const after = bondEnergy(board, weights, goal.mutual);
    if (after - energy > allowance) {
      board.flip(exchange);
      continue;
    }
    board.commit(exchange);
    cuts.forget(exchange.a);
    cuts.forget(exchange.b);
    best.follow(board, exchange);
    energy = after;
    hope = hopeFor(board, weights, best);
  }
}

/** About the most that one exchange could gain in `bondEnergy`, other than by satisfying a nominator. */
function hopeFor({ bonds }: Board, weights: Weights, { goal, score }: BestSeen): number {
  // By the time that nominations count, what the best seating leaves unmet is taken to be unavoidable.
  const settled = Number(weights.satisfied > 0);
  return (
    weights.broken * bonds.broken +
    weights.wishes * clamp(bonds.repeats + bonds.misfits - settled * score[WISHES]!, 4) +
    weights.split * clamp(bonds.splitTriangles - settled * score[SPLIT]!, 1) +
    weights.moved * Math.min(2, bonds.moved) +
    (bonds.mutual < goal.mutual ? weights.mutualLost : 0) +
    weights.mutual +
    2 * weights.honoured
  );
}

function clamp(value: number, most: number): number {
  return Math.max(0, Math.min(most, value));
}

function bondEnergy({ bonds }: Board, weights: Weights, mutualGoal: number): number {
  return (
    weights.broken * bonds.broken +
    weights.wishes * (bonds.repeats + bonds.misfits) +
    weights.split * bonds.splitTriangles +
    weights.moved * bonds.moved +
    weights.mutualLost * Math.max(0, mutualGoal - bonds.mutual) -
    weights.satisfied * bonds.satisfied -
    weights.mutual * bonds.mutual -
    weights.honoured * bonds.honoured
  );
}
