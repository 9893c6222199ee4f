import { DateTime, Info } from 'luxon';
import { FormteamsError } from '../errors.js';
import { quoted } from '../roster/text.js';

export const TIME_EXAMPLE = 'Write it as 2027-01-15 17:00, or with an offset as 2027-01-15T17:00+01:00.';

export function checkZone(zone: string): void {
  if (Info.normalizeZone(zone).isValid) return;
  throw new FormteamsError('bad-input', `${quoted(zone)} is not a time zone. Give a name such as Europe/London.`);
}

/** Milliseconds since the epoch. Dates such as 01/02/2027 are refused, since countries read them differently. */
export function parseTime(text: string, zone: string): number | null {
  if (/^\d{10}$/.test(text)) return Number(text) * 1000;
  if (/^\d{13}$/.test(text)) return Number(text);
  const iso = text
    .replace(/^(\d{4})\/(\d\d)\/(\d\d)/, '$1-$2-$3')
    .replace(/^(\S{10}) (\d):/, '$1 0$2:')
    .replace(' ', 'T')
    .replace(/ ?(?:UTC|GMT)$/, 'Z')
    .replace(' ', '');
  const time = /^\d{4}-\d\d-\d\d/.test(iso) ? DateTime.fromISO(iso, { zone }) : DateTime.fromRFC2822(text, { zone });
  return time.isValid ? time.toMillis() : null;
}

/** A date alone means the end of that day. */
export function parseDeadline(text: string, zone: string): number {
  checkZone(zone);
  const trimmed = text.trim();
  const time = parseTime(/^\d{4}[-/]\d\d[-/]\d\d$/.test(trimmed) ? `${trimmed} 24:00` : trimmed, zone);
  if (time === null)
    throw new FormteamsError('bad-input', `The deadline ${quoted(text)} is not a time. ${TIME_EXAMPLE}`);
  return time;
}
