import { TOGETHER } from './model.js';
import type { RandomIntegers } from './random-integers.js';
import type { Exchange, State } from './state.js';

/** Draws exchanges that mostly send a student to a topic that they ranked, however small that leaves their team. */
export class Transfers {
  /** Students with a reason to move, who are drawn more often. */
  readonly troubled: number[] = [];
  private readonly exchange: Exchange;
  /** The serial of the last exchange that listed each student. */
  private readonly listedIn: Int32Array;

  constructor(
    private readonly state: State,
    private readonly random: RandomIntegers,
    private readonly followsFriends: boolean,
  ) {
    const movers = new Int32Array(2 * state.stride);
    this.exchange = { serial: 0, a: 0, b: 0, gradeFlow: 0, headsFromA: 0, headsFromB: 0, movers, count: 0 };
    this.listedIn = new Int32Array(state.model.students);
  }

  /** Null if the draw would move a pinned student, or overfill a team. */
  draw(): Exchange | null {
    const { exchange, random, state, troubled } = this;
    const { size, teamOf, members, stride, model } = state;
    const isTroubled = troubled.length > 0 && random.below(4) === 0;
    const student = isTroubled ? troubled[random.below(troubled.length)]! : random.below(model.students);
    const a = teamOf[student]!;
    const b = random.below(isTroubled ? 4 : 16) === 0 ? random.below(model.teams) : this.wantedBy(student);
    if (a === b) return null;
    exchange.serial++;
    exchange.a = a;
    exchange.b = b;
    exchange.count = 0;
    exchange.headsFromA = 0;
    exchange.headsFromB = 0;

    // Now and then a teammate comes along, or the whole team.
    let mayMove = this.list(student);
    const company = random.below(16);
    if (company < 2) mayMove &&= this.list(this.memberOf(a));
    else if (company === 2) for (let i = 0; i < size[a]!; i++) mayMove &&= this.list(members[a * stride + i]!);
    const leavers = exchange.count;
    const isSwap = size[b]! > 0 && (size[b]! + leavers > model.maxSize[b]! || random.below(4) === 0);
    if (isSwap) mayMove &&= this.list(this.memberOf(b));
    const flow = 2 * leavers - exchange.count;
    return mayMove && size[b]! + flow <= model.maxSize[b]! && size[a]! - flow <= model.maxSize[a]! ? exchange : null;
  }

  private memberOf(team: number): number {
    const { members, stride, size } = this.state;
    return members[team * stride + this.random.below(size[team]!)]!;
  }

  /** A nominee's team, or one on a topic that they ranked, the higher the likelier. */
  private wantedBy(student: number): number {
    const { random } = this;
    const { wanted, nominees, teams } = this.state.model;
    if (this.followsFriends && random.below(4) === 0) {
      const first = nominees.start[student]!;
      const count = nominees.start[student + 1]! - first;
      if (count > 0) return this.state.teamOf[nominees.items[first + random.below(count)]!]!;
    }
    const first = wanted!.start[student]!;
    const count = wanted!.start[student + 1]! - first;
    if (count === 0) return random.below(teams);
    return wanted!.items[first + Math.min(random.below(count), random.below(count))]!;
  }

  /** Adds a student to the movers, with those who must stay with them. False if one is pinned. */
  private list(student: number): boolean {
    const { exchange, listedIn } = this;
    const { model, teamOf } = this.state;
    if (listedIn[student] === exchange.serial) return true;
    if (model.pinned[student]) return false;
    listedIn[student] = exchange.serial;
    exchange.movers[exchange.count++] = student;
    if (teamOf[student] === exchange.a) exchange.headsFromA += model.heads[student]!;
    else exchange.headsFromB += model.heads[student]!;
    const { start, items } = model.ties;
    for (let i = start[student]!; i < start[student + 1]!; i++) {
      if (items[i]! & TOGETHER && !this.list(items[i]! >> 6)) return false;
    }
    return true;
  }
}
