import { groupBy } from '../collections.js';
import { FormteamsError } from '../errors.js';
import { counted, listed } from '../roster/text.js';
import { positionsOf, preferenceGraph } from './graph.js';
import { type Layout, layOut, studentsIn, type Table, tableFor } from './layout.js';
import { range } from './numbers.js';
import { Board } from './search/board.js';
import { buildModel } from './search/model.js';
import { varianceGoal } from './search/record.js';
import { type Obstacle, type Swap, swapsToJoin } from './search/swaps.js';
import type { Explanation, Problem, Student, Team } from './types.js';
import { named } from './wording.js';

const harms: Record<Exclude<Obstacle, 'nothing'>, string> = {
  rules: 'break a rule',
  wishes: 'reunite earlier teammates or upset a column to spread or group',
  isolation: 'leave someone alone in their gender',
  triangles: 'split three who all chose each other',
  grades: 'take the spread of team grades over its limit',
  satisfied: 'cost someone their only nominee',
  mutual: 'split more mutual pairs than it joins',
  honoured: 'undo more nominations than it honours',
};

/** Tells staff which nominees a student got, and what stands in the way of the others. */
export function explain(problem: Problem, teams: readonly Team[], studentId: string): Explanation {
  const layout = layOut(problem, teams);
  const [student] = studentsIn(layout, [studentId]);
  if (!student) throw new FormteamsError('not-found', `No student of this class has the id "${studentId}".`);
  if (!tableFor(layout, student)) {
    throw new FormteamsError('not-found', `${named([student])} is in no team yet. Repair the teams to place them.`);
  }
  return explainer(layout)(student);
}

/** Explains every student who has a team, far faster than one call each. */
export function explainAll(problem: Problem, teams: readonly Team[]): Explanation[] {
  const layout = layOut(problem, teams);
  return problem.students.filter((student) => tableFor(layout, student)).map(explainer(layout));
}

function explainer(layout: Layout): (student: Student) => Explanation {
  const trials = layout.sections.map(({ tables }) => swapTrial(layout, tables));
  const obstacleBetween = (student: Student, nominee: Student): string =>
    ruleBetween(layout, student, nominee) ??
    trials.map((trial) => trial(student, nominee)).find(Boolean) ??
    `${named([nominee])} is placed in another section.`;

  return (student) => {
    const table = tableFor(layout, student) as Table;
    const chosen = [...new Set(student.nominations)].filter((id) => id !== student.id);
    const nominees = studentsIn(layout, chosen);
    const got = nominees.filter((nominee) => tableFor(layout, nominee) === table);
    const missed = nominees.filter((nominee) => !got.includes(nominee));
    const name = named([student]);
    const reasons: string[] = [];
    if (chosen.length === 0) reasons.push(`${name} nominated nobody.`);
    else if (got.length === 0) reasons.push(`${name} has no nominee in ${table.team.name}.`);
    else reasons.push(`${name} is in ${table.team.name} with ${named(got)}, whom they nominated.`);
    if (nominees.length < chosen.length) reasons.push('Someone they nominated is not in the class.');
    reasons.push(...missed.map((nominee) => obstacleBetween(student, nominee)));
    const ids = (students: Student[]): string[] => students.map(({ id }) => id);
    return { studentId: student.id, team: table.team.number, got: ids(got), missed: ids(missed), reasons };
  };
}

/** The reason, if a rule or the roster alone keeps the two apart. */
function ruleBetween(layout: Layout, student: Student, nominee: Student): string | undefined {
  const { rules, settings } = layout;
  const [name, both] = [named([nominee]), [student, nominee]];
  const holdsBoth = (ids: string[]): boolean => both.every(({ id }) => ids.includes(id));
  if (!tableFor(layout, nominee)) return `${name} is in no team yet.`;
  if (settings.bySection && student.section !== nominee.section) {
    return `${name} is in another section, and sections are formed separately.`;
  }
  if (rules.apart.some(holdsBoth)) return `A rule keeps them apart from ${name}.`;
  const lock = rules.locked.find(({ members }) => both.some(({ id }) => members.includes(id)));
  if (lock) return `They cannot be with ${name}, because ${lock.name} is locked.`;
  if (both.every(({ id }) => rules.pins.some(({ studentId }) => studentId === id))) {
    return `They and ${name} are pinned to different teams.`;
  }
  if (rules.earlier.some(holdsBoth)) return `They and ${name} were teammates before, which this round avoids.`;
  return undefined;
}

/** Tries the swaps that would unite two students of these tables, and says what they would cost. */
function swapTrial(layout: Layout, tables: Table[]): (student: Student, nominee: Student) => string | undefined {
  const students = tables.flatMap(({ members }) => members);
  const position = positionsOf(students);
  let board: Board | undefined;
  return (student, nominee) => {
    const [one, other] = [position.get(student.id), position.get(nominee.id)];
    if (one === undefined || other === undefined) return undefined;
    board ??= boardOf(layout, tables, students);
    const swaps = swapsToJoin(board, one, other, varianceGoal(layout.settings.gradeSpread));
    const wanted = layout.graph.namedBy[layout.position.get(nominee.id) as number]?.length ?? 0;
    const { team, members } = tableFor(layout, nominee) as Table;
    const demand = wanted >= members.length ? `, and was nominated by ${wanted} students, more than it can hold` : '';
    const names = (some: number[]): string => named(some.map((i) => students[i] as Student));
    return `${named([nominee])} is in ${team.name}${demand}. ${describe(swaps, names)}`;
  };
}

function boardOf(layout: Layout, tables: Table[], students: Student[]): Board {
  const pool = { section: null, students, locked: [], numbers: range(tables.length) };
  const model = buildModel(layout, pool, preferenceGraph(students));
  const locked = new Set(layout.rules.locked.flatMap(({ members }) => members));
  for (const [i, { id }] of students.entries()) if (locked.has(id)) model.pinned[i] = 1;
  // Teams that were edited by hand may have any size.
  const maxSize = tables.reduce((most, { members }) => Math.max(most, members.length), 0);
  const seats = tables.flatMap(({ members }, team) => members.map(() => team));
  return new Board({ ...model, maxSize }, seats);
}

function describe(swaps: Swap[], names: (students: number[]) => string): string {
  const free = swaps.find(({ obstacle }) => obstacle === 'nothing');
  if (free) {
    const action = free.movers.length > 1 ? 'Swapping' : 'Moving';
    return `${action} ${names(free.movers)} would unite them at no cost to a higher aim.`;
  }
  if (swaps.length === 0) return 'No swap would unite them.';
  const byObstacle = groupBy(swaps, ({ obstacle }) => obstacle);
  const parts = Object.entries(harms).flatMap(([obstacle, harm]) => {
    const harmful = byObstacle.get(obstacle as Obstacle);
    return harmful ? [`${harmful.length} would ${harm}`] : [];
  });
  const [mildest] = (byObstacle.get('satisfied') ?? []).sort((a, b) => a.losers.length - b.losers.length);
  const price = mildest ? ` The mildest would leave ${names(mildest.losers)} with no nominee.` : '';
  return `Of the ${counted(swaps.length, 'swap')} that would unite them, ${listed(parts)}.${price}`;
}
