import { groupBy } from '../collections.js';
import { type Graph, positionsOf, preferenceGraph } from './graph.js';
import { protectedGenders } from './settings.js';
import type { Gender, Problem, Student, Team } from './types.js';

/** A team with those of its members who are still students. */
export interface Table {
  team: Team;
  members: Student[];
}

/** Any set of teams, indexed for judging. The teams may be edited by hand, or older than the roster. */
export interface Layout extends Problem {
  graph: Graph;
  position: Map<string, number>;
  tables: Table[];
  /** For each student, the position of their table, or -1. */
  tableOf: number[];
  /** What is formed, and so judged, separately. */
  sections: { section: string | null; students: Student[]; tables: Table[] }[];
  genders: Gender[];
}

export function layOut(problem: Problem, teams: readonly Team[]): Layout {
  const { students, settings } = problem;
  const position = positionsOf(students);
  const tableOf = students.map(() => -1);
  const tables = teams.map((team, table) => {
    const seated = team.members.map((id) => position.get(id)).filter((student) => student !== undefined);
    for (const student of seated) tableOf[student] = table;
    return { team, members: seated.map((student) => students[student] as Student) };
  });
  const sectionOf = ({ section }: Student | Team): string | null => (settings.bySection ? section : null);
  const tablesIn = groupBy(tables, ({ team, members }) => sectionOf(team) ?? sectionOf(members[0] ?? team));
  const sections = [...groupBy(students, sectionOf)].map(([section, own]) => ({
    section,
    students: own,
    tables: tablesIn.get(section) ?? [],
  }));
  const genders = protectedGenders(settings, students.length);
  return { ...problem, graph: preferenceGraph(students, position), position, tables, tableOf, sections, genders };
}

/** The students with these ids. Ids of people who have left are dropped. */
export function studentsIn({ students, position }: Layout, ids: readonly string[]): Student[] {
  return [...new Set(ids)].flatMap((id) => students[position.get(id) ?? -1] ?? []);
}

export function tableFor({ tables, tableOf, position }: Layout, { id }: Student): Table | undefined {
  return tables[tableOf[position.get(id) ?? -1] ?? -1];
}

/** The members who are alone in a protected gender. */
export function loneMembers(members: readonly Student[], genders: readonly Gender[]): Student[] {
  return genders.flatMap((gender) => {
    const same = members.filter((member) => member.gender === gender);
    return same.length === 1 ? same : [];
  });
}
