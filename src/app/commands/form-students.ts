import { FormteamsError } from '../../errors.js';
import type { Student } from '../../formation/types.js';
import { listed, quoted } from '../../roster/text.js';

/**
 * Finds a student by id, email or whole name. A rule must never bind the wrong student, so a near miss is only
 * suggested.
 */
export async function findStudent(students: Student[], typed: string, flag: string): Promise<string> {
  const text = typed.trim();
  const known =
    students.find(({ id }) => id === text) ?? students.find(({ email }) => email?.toLowerCase() === text.toLowerCase());
  if (known) return known.id;

  const { createMatcher } = await import('../../names/match.js');
  const { verdict, candidates } = createMatcher(students).match(text);
  if (verdict === 'exact' && candidates[0] !== undefined) return candidates[0];
  const near = candidates.map((id) => `${students.find((student) => student.id === id)?.name} (${id})`);
  const hint = near.length > 0 ? ` The nearest: ${listed(near)}.` : '';
  throw new FormteamsError(
    'bad-input',
    `${flag}: ${quoted(text)} does not name exactly one student.${hint} Give an id, an email or a whole name.`,
  );
}

/** Two or more students, parted by commas, or by semicolons where names hold commas. */
export async function findStudents(students: Student[], typed: string, flag: string): Promise<string[]> {
  const ids = new Set<string>();
  for (const part of typed.split(typed.includes(';') ? ';' : ',')) {
    if (part.trim() !== '') ids.add(await findStudent(students, part, flag));
  }
  if (ids.size > 1) return [...ids];
  throw new FormteamsError('bad-input', `${flag} ${quoted(typed)}: name two or more students, parted by commas.`);
}
