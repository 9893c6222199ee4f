import type { ParsedComponents } from 'chrono-node';
import { casual, GB } from 'chrono-node/en';
import { DateTime } from 'luxon';

const usualHour = 17;
const leadIn = /^(?:(?:with|a|the|deadline|due|closing|closes?|by|until|till|to|on|at|is)\b[\s:]*)+/i;
const timeOfDay = /\b(?:noon|midday|morning|afternoon|evening|tonight|night)\b/i;

function hourOf(parsed: ParsedComponents, text: string): { hour: number; minute: number } {
  if (!parsed.isCertain('hour') && !timeOfDay.test(text)) return { hour: usualHour, minute: 0 };
  const hour = parsed.get('hour') ?? usualHour;
  // Nobody means five in the morning by "Friday at 5".
  const isAfternoon = hour >= 1 && hour <= 7 && !/\d\s*a\.?m\b|morning|\b0\d[:.]\d|T\d/i.test(text);
  return { hour: isAfternoon ? hour + 12 : hour, minute: parsed.get('minute') ?? 0 };
}

/** A time in plain words, in the given zone. Null unless all of the text was understood. */
export function parseDeadline(typed: string, now: number, zone: string): number | null {
  // "Friday midnight" is the end of Friday to an instructor, and its start to the parser.
  const text = typed
    .trim()
    .replace(leadIn, '')
    .replace(/\b(?:midnight|end of (?:the )?day)\b/i, '23:59');
  const local = DateTime.fromMillis(now, { zone });
  // The parser decides only whether 3/4 is in March or April.
  const parser = /^(?:America|US)\//.test(zone) ? casual : GB;
  const [found, ...others] = parser.parse(
    text,
    { instant: new Date(now), timezone: local.offset },
    { forwardDate: true },
  );
  if (!found || found.end || others.length > 0) return null;
  if (/[\p{L}\p{N}]/u.test(text.replace(found.text, '').replace(/\b(?:on|at|the)\b/gi, ''))) return null;

  const { start } = found;
  const isRelative = start.tags().has('result/relativeDateAndTime');
  const namesZone = start.isCertain('timezoneOffset') && !start.tags().has('result/relativeDate');
  if (isRelative || (namesZone && start.isCertain('hour'))) return Math.floor(start.date().getTime() / 60_000) * 60_000;
  // Built from its parts, since the zone's offset may be another one by then.
  const day = { year: start.get('year') ?? local.year, month: start.get('month') ?? 1, day: start.get('day') ?? 1 };
  const time = DateTime.fromObject({ ...day, ...hourOf(start, text) }, { zone });
  return time.isValid ? time.toMillis() : null;
}

/** "2 days" or "by a week", added to a time. Days keep the time on the clock. */
export function parseExtension(typed: string, from: number, zone: string): number | null {
  const [, amount, unit] = /^(?:by\s+|for\s+)?(\d{1,3}|an?|one)\s*(minute|hour|day|week)s?$/i.exec(typed.trim()) ?? [];
  if (!amount || !unit) return null;
  const count = /\d/.test(amount) ? Number(amount) : 1;
  return DateTime.fromMillis(from, { zone })
    .plus({ [unit.toLowerCase()]: count })
    .toMillis();
}
