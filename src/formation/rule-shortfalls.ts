import { groupBy } from '../collections.js';
import { counted, listed } from '../roster/text.js';
import { categoriesOf } from './columns.js';
import { type Layout, studentsIn, type Table, tableFor } from './layout.js';
import type { Shortfall, Student } from './types.js';
import { named, placeName } from './wording.js';

export function shortfall(aim: Shortfall['aim'], students: readonly Student[], message: string): Shortfall {
  return { aim, studentIds: students.map(({ id }) => id), message };
}

/** One shortfall for each firm rule that is broken. */
export function brokenRules(layout: Layout): Shortfall[] {
  const { rules, settings, tables } = layout;
  const broken: Shortfall[] = [];
  const add = (students: Student[], message: string): void => {
    broken.push(shortfall('rules', students, message));
  };
  for (const list of rules.apart) {
    for (const [{ team }, met] of meetings(layout, list))
      add(met, `${named(met)} must be apart, but share ${team.name}.`);
  }
  for (const list of rules.together) {
    const group = studentsIn(layout, list);
    const places = new Set(group.map((student) => tableFor(layout, student)));
    if (places.size > 1) add(group, `${named(group)} must be together, but are not.`);
  }
  for (const { studentId, team } of rules.pins) {
    const strayed = studentsIn(layout, [studentId]).filter((one) => tableFor(layout, one)?.team.number !== team);
    if (strayed.length > 0) add(strayed, `${named(strayed)} is pinned to team ${team}, but is not in it.`);
  }
  const byNumber = new Map(tables.map(({ team, members }) => [team.number, members]));
  for (const { number, name, members } of rules.locked) {
    const [wanted, actual] = [studentsIn(layout, members), byNumber.get(number) ?? []];
    const changed = [
      ...wanted.filter((one) => !actual.includes(one)),
      ...actual.filter((one) => !wanted.includes(one)),
    ];
    if (wanted.length > 0 && changed.length > 0) add(changed, `${name} is locked, but ${named(changed)} moved.`);
  }
  for (const { team, members } of settings.bySection ? tables : []) {
    const guests = members.filter(({ section }) => section !== (team.section ?? members[0]?.section));
    if (guests.length > 0) add(guests, `${team.name} has ${named(guests)} from another section.`);
  }
  return broken;
}

/** The tables at which two or more of these students sit. */
function meetings(layout: Layout, ids: string[]): [Table, Student[]][] {
  return [...groupBy(studentsIn(layout, ids), (student) => tableFor(layout, student))].filter(
    (entry): entry is [Table, Student[]] => entry[0] !== undefined && entry[1].length > 1,
  );
}

export function repeatedTeammates(layout: Layout, cause: string): Shortfall[] {
  return layout.rules.earlier
    .flatMap((list) => meetings(layout, list))
    .map(([{ team }, met]) =>
      shortfall('earlier', met, `${named(met)} were teammates before, and meet again in ${team.name}.${cause}`),
    );
}

export function unevenColumns(layout: Layout, cause: string): Shortfall[] {
  const { spreadBy, groupBy: alikeBy } = layout.settings;
  return layout.sections.flatMap(({ section, students, tables }) => {
    const holders = (column: string, banded: boolean): Map<Student, string> => {
      const categories = categoriesOf(students, column, banded);
      return new Map(students.flatMap((student, i) => (categories[i] ? [[student, categories[i]]] : [])));
    };
    return [
      ...spreadBy.flatMap((column) => unspread(layout, holders(column, true), tables.length, column, section)),
      ...alikeBy.flatMap((column) => mixed(holders(column, false), tables, column)),
    ].map((found) => ({ ...found, message: found.message + cause }));
  });
}

function unspread(
  layout: Layout,
  categoryOf: Map<Student, string>,
  teams: number,
  column: string,
  section: string | null,
): Shortfall[] {
  return [...groupBy(categoryOf.keys(), (student) => categoryOf.get(student))].flatMap(([category, holders]) => {
    const seated = groupBy(holders, (student) => tableFor(layout, student));
    seated.delete(undefined);
    const groups = [...seated.values()].sort((a, b) => b.length - a.length);
    const most = groups[0]?.length ?? 0;
    const fewest = groups.length < teams ? 0 : (groups.at(-1)?.length ?? 0);
    if (most - fewest <= 1) return [];
    const message = `"${column}" is not evenly spread in ${placeName(section)}: one team has ${counted(most, 'student')} with ${category}, and another has ${fewest}.`;
    return [shortfall('attributes', groups.filter(({ length }) => length === most).flat(), message)];
  });
}

function mixed(categoryOf: Map<Student, string>, tables: Table[], column: string): Shortfall[] {
  return tables.flatMap(({ team, members }) => {
    const known = members.filter((member) => categoryOf.has(member));
    const kinds = [...groupBy(known, (member) => categoryOf.get(member) as string)];
    if (kinds.length < 2) return [];
    kinds.sort(([, a], [, b]) => b.length - a.length);
    const minority = kinds.slice(1).flatMap(([, holders]) => holders);
    const parts = listed(kinds.map(([category, holders]) => `${holders.length} with ${category}`));
    return [shortfall('attributes', minority, `${team.name} is mixed in "${column}": ${parts}.`)];
  });
}
