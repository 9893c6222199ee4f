import { groupBy } from '../collections.js';
import { meanGrade, spreadOf } from './grades.js';
import { isKept } from './graph.js';
import { type Layout, loneMembers, type Table } from './layout.js';
import { brokenRules, repeatedTeammates, shortfall, unevenColumns } from './rule-shortfalls.js';
import type { Shortfall, Student } from './types.js';
import { named, placeName } from './wording.js';

const nouns = { woman: 'woman', man: 'man', nonbinary: 'non-binary student' };

/**
 * Every aim that is not met, in the order of the aims. `fallback` is the sentence given as the cause where the class
 * and the rules show none: only whoever made the teams knows it.
 */
export function shortfallsOf(layout: Layout, fallback: string): Shortfall[] {
  const cause = fallback && ` ${fallback}`;
  const locked = new Set(layout.rules.locked.map(({ number }) => number));
  const isLocked = ({ team }: Table): boolean => locked.has(team.number);
  return [
    ...brokenRules(layout),
    ...unevenSizes(layout, isLocked),
    ...repeatedTeammates(layout, cause),
    ...unevenColumns(layout, cause),
    ...loneStudents(layout, isLocked, cause),
    ...splitTriangles(layout, cause),
    ...unevenGrades(layout, isLocked, cause),
  ];
}

function unevenSizes(layout: Layout, isLocked: (table: Table) => boolean): Shortfall[] {
  const unplaced = layout.students.filter((_, student) => layout.tableOf[student] === -1);
  const found = unplaced.length > 0 ? [shortfall('sizes', unplaced, `In no team: ${named(unplaced)}.`)] : [];
  for (const { section, tables } of layout.sections) {
    const open = tables.filter((table) => !isLocked(table)).sort((a, b) => a.members.length - b.members.length);
    const [small, large] = [open[0], open.at(-1)];
    if (!small || !large) continue;
    if (large.members.length - small.members.length > 1) {
      const message = `Sizes differ by more than one: ${small.team.name} has ${small.members.length} and ${large.team.name} has ${large.members.length}.`;
      found.push(shortfall('sizes', [...small.members, ...large.members], message));
    } else if (small.members.length === 1) {
      const cause = open.length === 1 ? ` Nobody else in ${placeName(section)} is free to join them.` : '';
      found.push(shortfall('sizes', small.members, `${named(small.members)} is alone in ${small.team.name}.${cause}`));
    }
  }
  return found;
}

function loneStudents(layout: Layout, isLocked: (table: Table) => boolean, fallback: string): Shortfall[] {
  return layout.sections.flatMap(({ section, students, tables }) => {
    const byGender = groupBy(students, ({ gender }) => gender);
    const open = tables.filter((table) => !isLocked(table));
    const free = groupBy(
      open.flatMap(({ members }) => members),
      ({ gender }) => gender,
    );
    const allOfSize = (size: number): boolean => open.every(({ members }) => members.length === size);
    const allProtected = [...free.keys()].every((gender) => gender !== null && layout.genders.includes(gender));
    const needsEvenNumbers = allOfSize(2) || (allOfSize(4) && allProtected);
    const causeFor = ({ gender }: Student, table: Table): string => {
      if (byGender.get(gender)?.length === 1) return ` There is no other in ${placeName(section)}.`;
      if (isLocked(table)) return ' The team is locked.';
      const peers = free.get(gender)?.length ?? 0;
      if (peers === 1) return ' All the others are in locked teams.';
      return peers % 2 === 1 && needsEvenNumbers
        ? ` Teams of ${table.members.length} can avoid that only with an even number, and there are ${peers}.`
        : fallback;
    };
    return tables.flatMap((table) =>
      loneMembers(table.members, layout.genders).map((lone) => {
        const fact = `${named([lone])} is the only ${nouns[lone.gender ?? 'nonbinary']} in ${table.team.name}.`;
        return shortfall('isolation', [lone], fact + causeFor(lone, table));
      }),
    );
  });
}

function splitTriangles(layout: Layout, fallback: string): Shortfall[] {
  const { graph, students, tableOf, tables, rules, settings } = layout;
  const causeFor = (three: Student[]): string => {
    const among = (ids: string[]): number => three.filter(({ id }) => ids.includes(id)).length;
    if (tables.every(({ members }) => members.length < 3)) return ' No team has three places.';
    if (settings.bySection && new Set(three.map(({ section }) => section)).size > 1) {
      return ' They are in different sections.';
    }
    if (rules.apart.some((list) => among(list) > 1)) return ' A rule keeps them apart.';
    if (rules.locked.some(({ members }) => among(members) > 0)) return ' A locked team holds only some of them.';
    return rules.earlier.some((list) => among(list) > 1) ? ' Earlier teammates are kept apart.' : fallback;
  };
  return graph.triangles
    .filter((triangle) => !isKept(triangle, tableOf))
    .map((triangle) => triangle.map((student) => students[student] as Student))
    .map((three) =>
      shortfall('triangles', three, `${named(three)} all chose each other, but are split.${causeFor(three)}`),
    );
}

function unevenGrades(layout: Layout, isLocked: (table: Table) => boolean, fallback: string): Shortfall[] {
  const limit = layout.settings.gradeSpread;
  return layout.sections.flatMap(({ section, students, tables }) => {
    const spreadAmong = (some: Table[]): number =>
      spreadOf(
        some.map(({ members }) => members),
        students,
      );
    const spread = spreadAmong(tables);
    if (spread <= limit + 1e-9) return [];
    const onlyLocked = spreadAmong(tables.filter((table) => !isLocked(table))) <= limit;
    const [lowest, highest] = extremes(tables);
    const fact = `Grades are less level than asked in ${placeName(section)}: the spread of team means is ${spread.toPrecision(3)} of the students' own, against a limit of ${limit}. ${lowest.team.name} is lowest and ${highest.team.name} highest.`;
    const cause = onlyLocked ? ' The locked teams make the difference.' : fallback;
    return [shortfall('grades', [...lowest.members, ...highest.members], fact + cause)];
  });
}

/** The teams with the lowest and the highest mean. At least one must have a mean. */
function extremes(tables: Table[]): [Table, Table] {
  const ranked = tables
    .map((table) => ({ table, mean: meanGrade(table.members) }))
    .filter(({ mean }) => mean !== null)
    .sort((a, b) => Number(a.mean) - Number(b.mean))
    .map(({ table }) => table);
  return [ranked[0] as Table, ranked.at(-1) as Table];
}
