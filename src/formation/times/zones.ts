import { quoted } from '../../roster/text.js';
import { zonesCalled } from '../../time-zones.js';

const fixedOffset = /^(?:(?:UTC|GMT) ?)?([+−-]) ?(\d{1,2})(?::?([0-5]\d))?$/i;
const clocks = new Map<string, Intl.DateTimeFormat>();

function clockIn(timeZone: string): Intl.DateTimeFormat {
  const clock = clocks.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  clocks.set(timeZone, clock);
  return clock;
}

function minutesIn(offset: string): number | null {
  const [, sign, hours, minutes = 0] = fixedOffset.exec(offset) ?? [];
  return sign === undefined ? null : (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes));
}

/** The one zone that a name, a city or an offset such as "UTC+5:30" stands for, or null. */
export function timeZoneNamed(typed: string): string | null {
  const text = typed.trim();
  if (/^(UTC|GMT|Z)$/i.test(text)) return 'UTC';
  const offset = minutesIn(text);
  if (offset !== null) return Math.abs(offset) > 14 * 60 ? null : text.replace(/^[a-z ]*/i, 'UTC').replace(' ', '');
  if (text.length > 100) return null;
  // A form's menu has "(UTC+01:00) Amsterdam, Berlin" or "Pacific Time (US & Canada)". A name knows of summer time.
  const [, lead = '', rest = ''] = /^\(((?:UTC|GMT)[^)]*)\)(.*)$/i.exec(text) ?? [];
  const names = (lead ? rest.split(',') : [text]).map((name) => name.replace(/\(US (&|and) Canada\)/i, '').trim());
  const [zone] = names.map((name) => zonesCalled(name)).find(({ length }) => length === 1) ?? [];
  return zone ?? (lead ? timeZoneNamed(lead) : null);
}

/** How many minutes the zone is ahead of UTC at that moment. */
export function offsetOf(timeZone: string, at: number): number {
  const named = (): string | undefined =>
    clockIn(timeZone)
      .formatToParts(at)
      .find(({ type }) => type === 'timeZoneName')?.value;
  return minutesIn(timeZone) ?? minutesIn(named() ?? '') ?? 0;
}

export function unknownZone(typed: string): string {
  const zones = zonesCalled(typed);
  if (zones.length > 1) return `${quoted(typed)} could be ${zones.join(' or ')}. Give one of those names.`;
  return `${quoted(typed)} is not a time zone. Give a name such as Europe/London, or an offset such as UTC+5:30.`;
}
