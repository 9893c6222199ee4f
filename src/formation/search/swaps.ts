import type { Exchange } from './balance.js';
import type { Board } from './board.js';

/** The highest aim that a swap would harm. Grades count only beyond their limit. */
export type Obstacle =
  'rules' | 'wishes' | 'isolation' | 'triangles' | 'grades' | 'satisfied' | 'mutual' | 'honoured' | 'nothing';

export interface Swap {
  movers: number[];
  obstacle: Obstacle;
  /** Those who would lose their last nominee. */
  losers: number[];
}

/** Every swap of two students, or move of one, that would bring two students of different teams together. */
export function swapsToJoin(board: Board, one: number, other: number, varianceGoal: number): Swap[] {
  const { teamOf, size, stride } = board;
  const teammates = (student: number): number[] => {
    const first = teamOf[student]! * stride;
    return [...board.members.subarray(first, first + size[teamOf[student]!]!)].filter((mate) => mate !== student);
  };
  const ways = (guest: number, host: number): number[][] => [
    ...(size[teamOf[guest]!]! > size[teamOf[host]!]! ? [[guest]] : []),
    ...teammates(host).map((mate) => [guest, mate]),
  ];
  return [...ways(one, other), ...ways(other, one)].map((movers) => {
    const exchange = exchangeOf(board, teamOf[one]!, teamOf[other]!, movers);
    return { movers, ...weigh(board, exchange, varianceGoal) };
  });
}

function exchangeOf({ model, teamOf }: Board, a: number, b: number, movers: number[]): Exchange {
  const leaving = (team: number, values: Int32Array): number =>
    movers.reduce((total, student) => total + (teamOf[student] === team ? values[student]! : 0), 0);
  return {
    a,
    b,
    gradeFlow: leaving(a, model.grade) - leaving(b, model.grade),
    headsFromA: leaving(a, model.heads),
    headsFromB: leaving(b, model.heads),
    movers: Int32Array.from(movers),
    count: movers.length,
  };
}

function weigh(board: Board, exchange: Exchange, varianceGoal: number): Omit<Swap, 'movers'> {
  const { bonds, balance, model } = board;
  const costs = (lone: number, variance: number): [Obstacle, number][] => [
    ['rules', bonds.broken],
    ['wishes', bonds.repeats + bonds.misfits],
    ['isolation', lone],
    ['triangles', bonds.splitTriangles],
    ['grades', Math.max(variance, varianceGoal)],
    ['satisfied', -bonds.satisfied],
    ['mutual', -bonds.mutual],
    ['honoured', -bonds.honoured],
  ];
  const before = costs(balance.lone, balance.variance);
  const { start, items } = model.ties;
  const tied = (student: number): number[] =>
    [...items.subarray(start[student], start[student + 1])].map((t) => t >> 6);
  const concerned = new Set([...exchange.movers].flatMap((student) => [student, ...tied(student)]));
  const content = [...concerned].filter((student) => bonds.hits[student]! > 0);
  balance.preview(exchange);
  board.flip(exchange);
  const after = costs(balance.previewLone, balance.previewVariance);
  const losers = content.filter((student) => bonds.hits[student] === 0);
  board.flip(exchange);

  if (exchange.movers.some((student) => model.pinned[student])) return { obstacle: 'rules', losers };
  const harmed = after.find(([aim, cost], i) => cost > before[i]![1] || (aim === 'satisfied' && losers.length > 0));
  return { obstacle: harmed?.[0] ?? 'nothing', losers };
}
