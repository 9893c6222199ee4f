import type { Graph } from '../graph.js';

/** Equation 5: how well `candidate` fits as the next member of `group`. */
export function thirdScore(graph: Graph, group: readonly number[], candidate: number): number {
  const naming = group.filter((member) => graph.named[member]?.includes(candidate)).length;
  if (naming > 0) return naming > 1 ? 3 : 2;
  return group.some((member) => graph.named[candidate]?.includes(member)) ? 1 : 0;
}

export interface TriadPlan {
  /** The size of each group to form: 3, but for what the class or the team size leaves over. */
  sizes: number[];
  /** Every student, in the order that settles ties. */
  order: number[];
  /** Null is missing. */
  grades: (number | null)[];
}

/** Phase 1 (II-C2): fixed groups, by the paper's four priorities. */
export function formTriads(graph: Graph, { sizes, order, grades }: TriadPlan): number[][] {
  const rank = new Map(order.map((student, i) => [student, i]));
  const byRank = (a: number, b: number): number => (rank.get(a) as number) - (rank.get(b) as number);
  const free = new Set(order);
  // Taken from the end: true triads go to the highest priorities, and short groups to the remainder.
  const sizesLeft = sizes.toSorted((a, b) => Number(a === 3) - Number(b === 3) || a - b);
  const groups: number[][] = [];

  const bestThird = (group: number[]): number => {
    const linked = group.flatMap((member) => [...(graph.named[member] ?? []), ...(graph.namedBy[member] ?? [])]);
    const [best] = linked
      .filter((student) => free.has(student))
      .sort((a, b) => thirdScore(graph, group, b) - thirdScore(graph, group, a) || byRank(a, b));
    return best ?? (free.values().next().value as number);
  };
  const found = (core: number[]): void => {
    if (core.length > (sizesLeft.at(-1) ?? 0) || !core.every((student) => free.has(student))) return;
    const size = sizesLeft.pop() as number;
    const group = [...core];
    for (const student of core) free.delete(student);
    while (group.length < size) {
      const third = bestThird(group);
      free.delete(third);
      group.push(third);
    }
    groups.push(group);
  };
  const inOrder = (cores: number[][]): number[][] =>
    cores.map((core) => core.toSorted(byRank)).sort((a, b) => byRank(a[0] as number, b[0] as number));

  // Every complete triangle has the same total edge weight, so ranking them leaves only the order.
  for (const triangle of inOrder(graph.triangles)) found(triangle);
  for (const pair of inOrder(graph.mutualPairs)) found(pair);
  for (const student of order) {
    const choices = (graph.named[student] ?? []).filter((other) => free.has(other));
    if (choices.length > 0) found([student, ...choices].slice(0, sizesLeft.at(-1)));
  }
  return [...groups, ...balancedRemainder([...free], sizesLeft.reverse(), grades)];
}

/** Equation 7: the lowest, the median and the highest of those who are left. A missing grade sorts in the middle. */
function balancedRemainder(students: number[], sizes: number[], grades: (number | null)[]): number[][] {
  const left = students.filter((s) => grades[s] !== null).sort((a, b) => Number(grades[a]) - Number(grades[b]));
  const half = left.length >> 1;
  const line = [...left.slice(0, half), ...students.filter((s) => grades[s] === null), ...left.slice(half)];
  return sizes.map((size) => {
    const group = [...line.splice(0, 1), ...(size > 1 ? line.splice(-1) : [])];
    while (group.length < size) group.splice(-1, 0, ...line.splice(line.length >> 1, 1));
    return group;
  });
}
