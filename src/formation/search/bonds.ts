import { APART, EARLIER, type Model, MUTUAL, NAMED_BY, NAMES, TOGETHER } from './model.js';

/** The running count of everything that depends on who is with whom. Nobody has a team at first. */
export class Bonds {
  readonly teamOf: Int32Array;
  /** How many of each student's nominees are in their team. */
  readonly hits: Int32Array;
  /** Pairs that break a keep-apart or keep-together rule. */
  broken: number;
  /** Pairs of earlier teammates who meet again. */
  repeats = 0;
  /** Pairs of teammates who are alike in a column to spread, or unlike in one to group. */
  misfits = 0;
  splitTriangles: number;
  moved: number;
  satisfied = 0;
  honoured = 0;
  mutual = 0;
  /** For each column, the headcount by team and category. Category 0 holds the team's total. */
  private readonly headcounts: Uint16Array[];

  constructor(private readonly model: Model) {
    this.teamOf = new Int32Array(model.students).fill(-1);
    this.hits = new Int32Array(model.students);
    this.broken = model.togetherPairs;
    this.splitTriangles = model.triangleCount;
    this.moved = model.home.filter((team) => team >= 0).length;
    this.headcounts = model.columns.map(({ categories }) => new Uint16Array(model.teams * (categories + 1)));
  }

  /** Takes as long as the student has ties, whatever the size of the teams. */
  move(student: number, to: number): void {
    const { teamOf, hits, model } = this;
    const { start, items } = model.ties;
    // -2 matches nobody, so that students with no team yet do not count as teammates.
    const from = teamOf[student]! < 0 ? -2 : teamOf[student]!;
    let own = 0;
    for (let i = start[student]!, end = start[student + 1]!; i < end; i++) {
      const tie = items[i]!;
      const other = tie >> 6;
      const team = teamOf[other]!;
      if (team !== to && team !== from) continue;
      const change = team === to ? 1 : -1;
      own += change * (tie & NAMES);
      if (tie & NAMED_BY) {
        const before = hits[other]!;
        hits[other] = before + change;
        this.satisfied += Number(before === 0) - Number(before + change === 0);
        this.honoured += change;
        if ((tie & MUTUAL) === MUTUAL) this.mutual += change;
      }
      if (tie & (TOGETHER | APART | EARLIER)) {
        if (tie & TOGETHER) this.broken -= change;
        if (tie & APART) this.broken += change;
        if (tie & EARLIER) this.repeats += change;
      }
    }
    const before = hits[student]!;
    hits[student] = before + own;
    this.satisfied += Number(before === 0) - Number(before + own === 0);
    this.honoured += own;
    this.moved += Number(model.home[student] === from) - Number(model.home[student] === to);
    teamOf[student] = to;
    if (model.triangles.start[student] !== model.triangles.start[student + 1]) this.moveInTriangles(student, from, to);
    if (model.columns.length > 0) this.moveInColumns(student, from, to);
  }

  private moveInTriangles(student: number, from: number, to: number): void {
    const { start, items } = this.model.triangles;
    for (let i = start[student]!; i < start[student + 1]!; i += 2) {
      const team = this.teamOf[items[i]!]!;
      if (team === this.teamOf[items[i + 1]!]) this.splitTriangles += Number(team === from) - Number(team === to);
    }
  }

  private moveInColumns(student: number, from: number, to: number): void {
    for (let i = 0; i < this.headcounts.length; i++) {
      const { alike, category, categories } = this.model.columns[i]!;
      const [counts, code] = [this.headcounts[i]!, category[student]!];
      if (code === 0) continue;
      if (from >= 0) {
        const row = from * (categories + 1);
        const same = --counts[row + code]!;
        const all = --counts[row]!;
        this.misfits -= alike ? all - same : same;
      }
      const row = to * (categories + 1);
      const same = counts[row + code]!++;
      const all = counts[row]!++;
      this.misfits += alike ? all - same : same;
    }
  }
}
