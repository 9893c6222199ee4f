import { listed } from '../roster/text.js';
import type { Student } from './types.js';

export function named(students: readonly Student[]): string {
  return listed(students.map(({ name, id }) => name || id));
}

export function placeName(section: string | null): string {
  return section === null ? 'the class' : `section ${section}`;
}
