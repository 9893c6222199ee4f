import type { Exchange } from './balance.js';
import type { Board } from './board.js';
import { bitCount, Cuts, lowestBit, MASKS, WINDOW } from './cuts.js';
import type { Dice } from './dice.js';
import { APART, EARLIER } from './model.js';
import { p } from './tune.js';

const FOCUS = p('focus', 20),
  AIM = p('aim', 90),
  TIE = p('tie', 30),
  TRIES = p('tries', 3);

/** Draws exchanges that have a fair chance: a cheap cut of one team, for a cut of a team where it is wanted. */
export class Proposer {
  readonly exchange: Exchange;
  readonly cuts: Cuts;
  private cutA = 0;
  private cutB = 0;
  /** Students with a reason to move, as of the last `survey`. */
  private readonly restless: Int32Array;
  private restlessCount = 0;

  constructor(
    private readonly board: Board,
    private readonly dice: Dice,
    keepFriends: boolean,
  ) {
    const movers = new Int32Array(2 * WINDOW);
    this.exchange = { a: 0, b: 0, gradeFlow: 0, headsFromA: 0, headsFromB: 0, movers, count: 0 };
    this.cuts = new Cuts(board, dice, keepFriends);
    this.restless = new Int32Array(board.model.students);
  }

  survey(): void {
    const { model, bonds, balance, teamOf } = this.board;
    const { start } = model.nominees;
    this.restlessCount = 0;
    for (let student = 0; student < model.students; student++) {
      const team = teamOf[student]!;
      const unsettled = model.repairing
        ? model.home[student] !== team
        : bonds.hits[student] === 0 && start[student] !== start[student + 1];
      if (unsettled || (balance.lone > 0 && balance.isolates(team))) this.restless[this.restlessCount++] = student;
    }
  }

  /** Draws an exchange that keeps sizes, pins and keep-together rules, all but its list of movers. False if there was none. */
  propose(): boolean {
    const { board, cuts, dice, exchange } = this;
    const { model, teamOf, size } = board;
    const focused = this.restlessCount > 0 && dice.below(100) < (model.repairing ? 60 : FOCUS);
    let student = focused ? this.restless[dice.below(this.restlessCount)]! : dice.below(model.students);
    const a = teamOf[student]!;
    cuts.open(a, student);
    let cutA = cuts.draw(a, 1, WINDOW);
    if (cutA < 0) return false;

    // The host is someone in another team whom `student` is to end up with.
    let host = -1;
    let b = -1;
    const needy = cuts.needy[a * MASKS + cutA]!;
    if (model.repairing && focused) {
      for (let tries = 0; tries < 8 && !(cutA & cuts.bitOf[student]!); tries++) cutA = cuts.draw(a, 1, 2);
      if (cutA < 0) return false;
      if (dice.below(2) === 0) b = model.home[student]!;
    } else if (needy !== 0 && dice.below(100) < AIM) {
      const later = needy & (-1 << dice.below(WINDOW));
      student = cuts.window[a * WINDOW + lowestBit(later || needy)]!;
      host = this.nomineeElsewhere(student);
    } else if (dice.below(100) < TIE) {
      host = this.tiedElsewhere(student);
    }
    if (host >= 0) b = teamOf[host]!;
    else if (b < 0) b = dice.below(model.teams);
    if (a === b) return false;
    cuts.open(b, host);

    // Sizes stay within one when the teams keep theirs, or trade them.
    const leavers = bitCount[cutA]!;
    const traded = Math.min(WINDOW, leavers - size[a]! + size[b]!);
    const studentLeaves = (cutA & cuts.bitOf[student]!) !== 0;
    for (let tries = 0; tries < TRIES; tries++) {
      const cutB = cuts.draw(b, Math.min(leavers, traded), Math.max(leavers, traded));
      if (cutB < 0) return false;
      if (host >= 0 && ((cutB & cuts.bitOf[host]!) !== 0) === studentLeaves) continue;
      this.cutA = cutA;
      this.cutB = cutB;
      exchange.a = a;
      exchange.b = b;
      exchange.gradeFlow = cuts.grade[a * MASKS + cutA]! - cuts.grade[b * MASKS + cutB]!;
      exchange.headsFromA = cuts.heads[a * MASKS + cutA]!;
      exchange.headsFromB = cuts.heads[b * MASKS + cutB]!;
      return true;
    }
    return false;
  }

  /** How many more nominators would have no nominee after the drawn exchange. Only those in the windows are counted. */
  stranded(): number {
    const { a, b } = this.exchange;
    return this.strandedIn(a, this.cutA, b, this.cutB) + this.strandedIn(b, this.cutB, a, this.cutA);
  }

  listMovers(): void {
    const { exchange } = this;
    const { window } = this.cuts;
    let count = 0;
    for (let cut = this.cutA; cut; cut &= cut - 1)
      exchange.movers[count++] = window[exchange.a * WINDOW + lowestBit(cut)]!;
    for (let cut = this.cutB; cut; cut &= cut - 1)
      exchange.movers[count++] = window[exchange.b * WINDOW + lowestBit(cut)]!;
    exchange.count = count;
  }

  private strandedIn(team: number, cut: number, otherTeam: number, otherCut: number): number {
    const { cuts } = this;
    const { teamOf, model } = this.board;
    const { start, items } = model.nominees;
    let stranded = -bitCount[cuts.wanting[team]!]!;
    for (let needy = cuts.needy[team * MASKS + cut]!; needy; needy &= needy - 1) {
      const student = cuts.window[team * WINDOW + lowestBit(needy)]!;
      const leaves = (cut & needy & -needy) !== 0;
      let alone = 1;
      for (let i = start[student]!; i < start[student + 1]!; i++) {
        const nominee = items[i]!;
        if (teamOf[nominee] === otherTeam && ((otherCut & cuts.bitOf[nominee]!) !== 0) !== leaves) alone = 0;
      }
      stranded += alone;
    }
    return stranded;
  }

  private nomineeElsewhere(student: number): number {
    const { model, teamOf } = this.board;
    const { start, items } = model.nominees;
    const first = start[student]!;
    const count = start[student + 1]! - first;
    for (let i = 0, at = this.dice.below(count); i < count; i++, at = at + 1 === count ? 0 : at + 1) {
      if (teamOf[items[first + at]!] !== teamOf[student]) return items[first + at]!;
    }
    return -1;
  }

  private tiedElsewhere(student: number): number {
    const { model, teamOf } = this.board;
    const { start, items } = model.ties;
    const count = start[student + 1]! - start[student]!;
    if (count === 0) return -1;
    const tie = items[start[student]! + this.dice.below(count)]!;
    return tie & (APART | EARLIER) || teamOf[tie >> 6] === teamOf[student] ? -1 : tie >> 6;
  }
}
