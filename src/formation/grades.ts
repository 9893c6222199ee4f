import { mean, variance } from './numbers.js';
import type { Student } from './types.js';

export function gradesOf(students: readonly Student[]): number[] {
  return students.map(({ grade }) => grade).filter((grade) => grade !== null);
}

export function meanGrade(students: readonly Student[]): number | null {
  const grades = gradesOf(students);
  return grades.length > 0 ? mean(grades) : null;
}

/** The means of the teams that have a graded member. */
export function teamMeans(teams: readonly Student[][]): number[] {
  return teams.map(meanGrade).filter((value) => value !== null);
}

/** The standard deviation of team means, as a share of the students' own. */
export function spreadOf(teams: readonly Student[][], students: readonly Student[]): number {
  const own = variance(gradesOf(students));
  return own === 0 ? 0 : Math.sqrt(variance(teamMeans(teams)) / own);
}

/** How many steps of a standard grade make one standard deviation. */
export const gradeUnit = 2 ** 16;

/** Maps grades to whole steps from the class mean. Rounding removes the float noise by which two scales differ. */
export function standardiser(students: readonly Student[]): (grade: number) => number {
  const grades = gradesOf(students);
  const centre = mean(grades);
  const deviation = Math.sqrt(variance(grades));
  return (grade) => (deviation === 0 ? 0 : Math.round(((grade - centre) / deviation) * gradeUnit));
}
