import type { Student } from './types.js';

const mostListed = 8;

/** "A", "A and B", "A, B and C". A long list is cut short. */
export function listed(items: readonly string[]): string {
  const shown =
    items.length > mostListed ? [...items.slice(0, mostListed - 1), `${items.length - mostListed + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function named(students: readonly Student[]): string {
  return listed(students.map(({ name, id }) => name || id));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function placeName(section: string | null): string {
  return section === null ? 'the class' : `section ${section}`;
}
