import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import { parseDeadline, parseExtension } from '../../src/bot/staff/deadline.js';
import { readOpenOptions } from '../../src/bot/staff/open-options.js';

const zone = 'Europe/Berlin';
/** A Monday. Summer time starts on Sunday the 28th. */
const now = DateTime.fromISO('2027-03-22T10:30', { zone }).toMillis();
const local = (time, where = zone) => time && DateTime.fromMillis(time, { zone: where }).toFormat('MM-dd HH:mm');

describe('a deadline in plain words', () => {
  it.each([
    ['friday', '03-26 17:00'],
    ['by Friday 5pm', '03-26 17:00'],
    ['until 9am on Friday', '03-26 09:00'],
    ['friday at 5', '03-26 17:00'],
    ['friday 06:30', '03-26 06:30'],
    ['Friday midnight', '03-26 23:59'],
    ['friday evening', '03-26 20:00'],
    ['tomorrow noon', '03-23 12:00'],
    ['16:00', '03-22 16:00'],
    ['9am', '03-23 09:00'],
    ['in 2 hours', '03-22 12:30'],
    ['in 3 days', '03-25 17:00'],
    ['in 10 days at 9am', '04-01 09:00'],
    ['next monday 12:00', '03-29 12:00'],
    ['deadline: 2 April at 14:15', '04-02 14:15'],
    ['Friday 2 April at 17:00', '04-02 17:00'],
    ['2027-04-02 14:15', '04-02 14:15'],
    ['5/4', '04-05 17:00'],
    ['April 20', '04-20 17:00'],
    ['apr 20 9.30am', '04-20 09:30'],
    ['EOD friday', '03-26 23:59'],
    ['end of the week', '03-26 17:00'],
    ['monday', '03-29 17:00'],
    ['monday 3pm', '03-22 15:00'],
    ['tonight', '03-22 22:00'],
    ['friday 17:00 UTC', '03-26 18:00'],
  ])('%s is %s', (text, expected) => expect(local(parseDeadline(text, now, zone))).toBe(expected));

  it.each(['soon', 'friday or monday', 'friday in Chemistry', 'monday to friday', '30 February', ''])(
    'does not guess at "%s"',
    (text) => expect(parseDeadline(text, now, zone)).toBeNull(),
  );

  it("counts days on the course's calendar, and reads 5/4 as they do there", () => {
    const lateSunday = Date.UTC(2027, 2, 21, 23);
    expect(local(parseDeadline('tomorrow 9am', lateSunday, 'Asia/Shanghai'), 'Asia/Shanghai')).toBe('03-23 09:00');
    expect(local(parseDeadline('5/4', now, 'America/Chicago'), 'America/Chicago')).toBe('05-04 17:00');
  });

  it.each([
    ['wednesday', '03-31 17:00'],
    ['saturday noon', '03-27 12:00'],
    ['friday 8pm', '03-26 20:00'],
    ['6pm', '03-26 18:00'],
    ['tomorrow', '03-23 17:00'],
    ['24h', '03-27 17:00'],
    ['by two more days', '03-28 17:00'],
    ['another week', '04-02 17:00'],
  ])('extends a Friday deadline with "%s" to %s', (text, expected) => {
    const friday = parseDeadline('friday', now, zone);
    expect(local(parseExtension(text, friday, zone) ?? parseDeadline(text, now, zone, friday))).toBe(expected);
  });

  it('keeps the time on the clock when an extension crosses into summer time', () => {
    expect(local(parseExtension('by a week', now, zone))).toBe('03-29 10:30');
  });
});

describe('what follows "open"', () => {
  it.each([
    ['4', { size: 4 }, ''],
    ['4 friday', { size: 4 }, 'friday'],
    ['4, by 2 April', { size: 4 }, 'by 2 April'],
    ['4 2 April', { size: 4 }, '2 April'],
    ['4 April 2', { size: 4 }, 'April 2'],
    ['4 April', {}, '4 April'],
    ['4 April 5 pm', {}, '4 April 5 pm'],
    ['4 April 17:00', {}, '4 April 17:00'],
    ['4 pm friday', {}, '4 pm friday'],
    ['teams of four by friday', { size: 4 }, 'by friday'],
    ['friday teams of 5', { size: 5 }, 'friday'],
    ['--size 5 --deadline friday', { size: 5 }, 'deadline friday'],
    ['20 teams in 3 days', { teamCount: 20 }, 'in 3 days'],
  ])('%s', (text, settings, when) => {
    const { settings: read, when: rest } = readOpenOptions(text);
    expect(Object.fromEntries(Object.entries(read).filter(([, value]) => value !== null))).toEqual(settings);
    expect(rest).toBe(when);
  });

  it('takes review on or off, and otherwise leaves it', () => {
    expect(['4 friday with review', 'no review', '4'].map((text) => readOpenOptions(text).review)).toEqual([
      true,
      false,
      undefined,
    ]);
  });
});
