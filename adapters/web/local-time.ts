import { DateTime } from 'luxon';
import { FormteamsError } from '../../src/errors.js';

/** An ISO 8601 time, in the course's zone unless it has an offset of its own. */
export function instantOf(text: string, zone: string): number {
  const time = DateTime.fromISO(text, { zone });
  if (time.isValid) return time.toMillis();
  throw new FormteamsError('bad-input', `"${text}" is not a date and time. Write it as 2027-01-15T17:00.`);
}
