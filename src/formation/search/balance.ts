import type { Model } from './model.js';

/** Students who change places between two teams. */
export interface Exchange {
  a: number;
  b: number;
  /** The sum of `model.grade` that goes from a to b, less what comes back. */
  gradeFlow: number;
  /** The sums of `model.heads` over those who leave each team. */
  headsFromA: number;
  headsFromB: number;
  /** The first `count` go to whichever of the two teams they are not in. */
  movers: Int32Array;
  count: number;
}

/** The running count of grades and genders by team. An exchange is previewed first, and few are then applied. */
export class Balance {
  /** Students who are alone in a protected gender. */
  lone = 0;
  /** The variance of team means, in squared standard steps. */
  variance = Number.NaN;
  previewLone = 0;
  previewVariance = Number.NaN;

  private readonly gradeSum: Float64Array;
  /** Whole steps, so that the sums below never drift. 0 for a team with no grades. */
  private readonly mean: Float64Array;
  /** Four to a team, as in `model.heads`: its graded members, then each protected gender. */
  private readonly headcount: Int32Array;
  /** Over the teams that have a mean: their number, the means' sum, and their squares' sum. */
  private readonly sums = new Float64Array(3);

  constructor(model: Model, teamOf: Int32Array) {
    this.gradeSum = new Float64Array(model.teams);
    this.mean = new Float64Array(model.teams);
    this.headcount = new Int32Array(model.teams * 4);
    for (const mean of model.lockedMeans) this.countMean(mean, 1);
    for (const [student, team] of teamOf.entries()) this.add(team, model.grade[student]!, model.heads[student]!, 0);
  }

  /** Whether someone in the team is alone in a protected gender. */
  isolates(team: number): boolean {
    const { headcount } = this;
    return headcount[team * 4 + 1] === 1 || headcount[team * 4 + 2] === 1 || headcount[team * 4 + 3] === 1;
  }

  /** Sets `previewLone` and `previewVariance` to what the exchange would give. */
  preview({ a, b, gradeFlow, headsFromA, headsFromB }: Exchange): void {
    const { headcount, gradeSum, sums } = this;
    let lone = this.lone;
    for (let gender = 1; gender < 4; gender++) {
      const flow = headsOf(headsFromA, gender) - headsOf(headsFromB, gender);
      const inA = headcount[a * 4 + gender]!;
      const inB = headcount[b * 4 + gender]!;
      lone += isOne(inA - flow) + isOne(inB + flow) - isOne(inA) - isOne(inB);
    }
    this.previewLone = lone;

    const flow = headsOf(headsFromA, 0) - headsOf(headsFromB, 0);
    const gradedA = headcount[a * 4]! - flow;
    const gradedB = headcount[b * 4]! + flow;
    const oldA = this.mean[a]!;
    const oldB = this.mean[b]!;
    const newA = meanOf(gradeSum[a]! - gradeFlow, gradedA);
    const newB = meanOf(gradeSum[b]! + gradeFlow, gradedB);
    this.previewVariance = varianceFrom(
      sums[0]! + isZero(gradedA + flow) + isZero(gradedB - flow) - isZero(gradedA) - isZero(gradedB),
      sums[1]! + newA + newB - oldA - oldB,
      sums[2]! + newA * newA + newB * newB - oldA * oldA - oldB * oldB,
    );
  }

  apply({ a, b, gradeFlow, headsFromA, headsFromB }: Exchange): void {
    this.add(a, -gradeFlow, headsFromB, headsFromA);
    this.add(b, gradeFlow, headsFromA, headsFromB);
  }

  private add(team: number, grades: number, headsIn: number, headsOut: number): void {
    const { headcount, sums } = this;
    if (headcount[team * 4]! > 0) this.countMean(this.mean[team]!, -1);
    for (let kind = 0; kind < 4; kind++) {
      const before = headcount[team * 4 + kind]!;
      const after = before + headsOf(headsIn, kind) - headsOf(headsOut, kind);
      headcount[team * 4 + kind] = after;
      if (kind > 0) this.lone += isOne(after) - isOne(before);
    }
    this.gradeSum[team]! += grades;
    this.mean[team] = meanOf(this.gradeSum[team]!, headcount[team * 4]!);
    if (headcount[team * 4]! > 0) this.countMean(this.mean[team]!, 1);
    this.variance = varianceFrom(sums[0]!, sums[1]!, sums[2]!);
  }

  private countMean(mean: number, sign: number): void {
    this.sums[0]! += sign;
    this.sums[1]! += sign * mean;
    this.sums[2]! += sign * mean * mean;
  }
}

function headsOf(heads: number, kind: number): number {
  return (heads >> (8 * kind)) & 255;
}

/** 1 if a count is 0, else 0, without a branch for the processor to mispredict. */
function isZero(count: number): number {
  return (count - 1) >>> 31;
}

function isOne(count: number): number {
  return isZero(count ^ 1);
}

function meanOf(gradeSum: number, graded: number): number {
  return graded === 0 ? 0 : Math.floor(gradeSum / graded);
}

function varianceFrom(teams: number, sum: number, squares: number): number {
  return teams === 0 ? 0 : (squares - (sum * sum) / teams) / teams;
}
