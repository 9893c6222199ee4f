import type { Student } from './types.js';

/** The paper's preference graph (II-C1). A vertex is a position in the list of students. */
export interface Graph {
  /** Whom each student named, without themselves, repeats, or anyone outside the list. */
  named: number[][];
  namedBy: number[][];
  /** Equation 3. */
  mutualPairs: [number, number][];
  /** Equation 4. */
  triangles: [number, number, number][];
}

export function preferenceGraph(students: readonly Student[], position = positionsOf(students)): Graph {
  const named = students.map(({ nominations }, self) =>
    nominations
      .map((id) => position.get(id) ?? self)
      .filter((other, i, all) => other !== self && all.indexOf(other) === i),
  );
  const isMutual = (a: number, b: number): boolean => Boolean(named[a]?.includes(b) && named[b]?.includes(a));
  const graph: Graph = { named, namedBy: students.map(() => []), mutualPairs: [], triangles: [] };
  for (const [a, chosen] of graph.named.entries()) {
    for (const b of chosen) graph.namedBy[b]?.push(a);
    const partners = chosen.filter((b) => b > a && isMutual(a, b));
    for (const b of partners) {
      graph.mutualPairs.push([a, b]);
      for (const c of partners) if (c > b && isMutual(b, c)) graph.triangles.push([a, b, c]);
    }
  }
  return graph;
}

export function positionsOf(students: readonly Student[]): Map<string, number> {
  return new Map(students.map(({ id }, position) => [id, position]));
}

/** Whether all of `group` share a team. Team -1 is no team. */
export function isKept(group: readonly number[], teamOf: ArrayLike<number>): boolean {
  const team = teamOf[group[0] as number];
  return team !== -1 && group.every((student) => teamOf[student] === team);
}

export function mutualKept({ mutualPairs }: Graph, teamOf: ArrayLike<number>): number {
  return mutualPairs.filter((pair) => isKept(pair, teamOf)).length;
}
