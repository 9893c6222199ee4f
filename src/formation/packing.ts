import { range } from './numbers.js';

/** Students who must share a team, and whom a rule binds. */
export interface Parcel {
  size: number;
  /** The keep-apart lists that its students are on. */
  lists: number[];
  /** The only team allowed, or -1. */
  pin: number;
  /** The team to try first, or -1. */
  wish: number;
}

/** Counts heads so that the teams can still end within one of each other. */
export class Room {
  readonly load: number[];
  readonly small: number;
  private largeLeft: number;

  constructor(students: number, teams: number) {
    this.load = range(teams).map(() => 0);
    this.small = Math.floor(students / teams);
    this.largeLeft = students % teams;
  }

  fits(team: number, heads: number): boolean {
    const after = (this.load[team] as number) + heads;
    return after <= this.small || (after === this.small + 1 && this.largeLeft > 0);
  }

  /** Negative `heads` leave. */
  add(team: number, heads: number): void {
    const before = this.load[team] as number;
    this.load[team] = before + heads;
    this.largeLeft += Number(before > this.small) - Number(before + heads > this.small);
  }
}

/** A team for each parcel, or the parcel that found none, and whether every way was tried. */
export type Packing = { teams: number[] } | { stuck: number; proven: boolean };

/** Orders the teams that a parcel tries: the lowest first. */
export type Preference = (parcel: Parcel, team: number, load: number) => number;

const stepsBack = 2000;

/** Places the parcels in order, by backtracking. Pinned parcels must come first. */
export function pack(parcels: readonly Parcel[], room: Room, preference: Preference): Packing {
  const listsIn = room.load.map(() => new Set<number>());
  const teams: number[] = [];
  const untried: number[][] = [];
  let stuck = 0;

  const optionsFor = (parcel: Parcel): number[] => {
    const plainLoads = new Set<number>();
    return (parcel.pin >= 0 ? [parcel.pin] : range(room.load.length))
      .filter((team) => room.fits(team, parcel.size) && !parcel.lists.some((list) => listsIn[team]?.has(list)))
      .map((team) => ({ team, load: room.load[team] as number }))
      .map(({ team, load }) => ({ team, load, rank: preference(parcel, team, load) }))
      .sort((a, b) => a.rank - b.rank)
      .filter(({ team, load }) => {
        // Equally full teams with nobody to keep apart are interchangeable, so one stands for all.
        if (listsIn[team]?.size) return true;
        return !plainLoads.has(load) && plainLoads.add(load);
      })
      .map(({ team }) => team)
      .reverse();
  };

  for (let retreats = 0; teams.length < parcels.length; ) {
    const depth = teams.length;
    const parcel = parcels[depth] as Parcel;
    untried[depth] ??= optionsFor(parcel);
    const team = untried[depth].pop();
    if (team !== undefined) {
      room.add(team, parcel.size);
      for (const list of parcel.lists) listsIn[team]?.add(list);
      teams.push(team);
      continue;
    }
    stuck = Math.max(stuck, depth);
    if (depth === 0 || ++retreats > stepsBack) return { stuck, proven: depth === 0 };
    untried.pop();
    const [previous, left] = [parcels[depth - 1] as Parcel, teams.pop() as number];
    room.add(left, -previous.size);
    for (const list of previous.lists) listsIn[left]?.delete(list);
  }
  return { teams };
}
