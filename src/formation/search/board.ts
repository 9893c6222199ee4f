import { Balance, type Exchange } from './balance.js';
import { Bonds } from './bonds.js';
import type { Model } from './model.js';

/** One seating of a pool, with running counts for every aim. */
export class Board {
  readonly bonds: Bonds;
  readonly balance: Balance;
  readonly teamOf: Int32Array;
  readonly size: Int32Array;
  /** The members of team `t` start at `t * stride`. */
  readonly members: Int32Array;
  readonly stride: number;
  private readonly placeOf: Int32Array;

  constructor(
    readonly model: Model,
    seats: ArrayLike<number>,
  ) {
    this.bonds = new Bonds(model);
    this.teamOf = this.bonds.teamOf;
    this.size = new Int32Array(model.teams);
    this.stride = model.maxSize;
    this.members = new Int32Array(model.teams * this.stride);
    this.placeOf = new Int32Array(model.students);
    for (let student = 0; student < model.students; student++) {
      this.bonds.move(student, seats[student]!);
      this.sit(student);
    }
    this.balance = new Balance(model, this.teamOf);
  }

  /** Makes the exchange in `bonds` alone. Calling it again takes that back, and `commit` makes it whole. */
  flip({ a, b, movers, count }: Exchange): void {
    for (let i = 0; i < count; i++) this.bonds.move(movers[i]!, a + b - this.teamOf[movers[i]!]!);
  }

  /** Completes an exchange that was previewed in `balance` and then flipped. */
  commit(exchange: Exchange): void {
    const { a, b, movers, count } = exchange;
    const { members, placeOf, size, stride } = this;
    this.balance.apply(exchange);
    for (let i = 0; i < count; i++) {
      const left = a + b - this.teamOf[movers[i]!]!;
      const last = members[left * stride + --size[left]!]!;
      placeOf[last] = placeOf[movers[i]!]!;
      members[placeOf[last]!] = last;
    }
    for (let i = 0; i < count; i++) this.sit(movers[i]!);
  }

  private sit(student: number): void {
    const team = this.teamOf[student]!;
    this.placeOf[student] = team * this.stride + this.size[team]!++;
    this.members[this.placeOf[student]!] = student;
  }
}
