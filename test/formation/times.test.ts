import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { movePreviewer } from '../../src/formation/figures.js';
import { range } from '../../src/formation/numbers.js';
import { seededRandom } from '../../src/formation/random.js';
import { readWeek } from '../../src/formation/times/typed.js';
import { merged, weekText } from '../../src/formation/times/week.js';
import { timeZoneNamed } from '../../src/formation/times/zones.js';
import { assess, explain, form, problemOf, repair } from '../../src/index.js';
import { generateCohort } from '../support/cohorts.js';
import { withTimes } from './answers.js';
import { eachPartition, lowest, measure } from './brute-force.js';
import { displaced, errorOf, lettered, problem, teams } from './classes.js';

describe('typed times', () => {
  test.each([
    ['Mon 09:00-12:00; Thu 17:00-20:00', 'Mon 09:00-12:00; Thu 17:00-20:00'],
    ['weekday evenings, not Friday', 'Mon-Thu 17:00-21:00'],
    ['weekends and weekday evenings', 'Mon-Fri 17:00-21:00; Sat, Sun 08:00-22:00'],
    ['evenings and weekends', 'Mon-Fri 17:00-21:00; Sat, Sun 08:00-22:00'],
    ['Mon, Wed 9-12, 2–4; Fri after 5', 'Mon, Wed 09:00-12:00, 14:00-16:00; Fri 17:00-22:00'],
    ['mornings Mon, afternoons Tue', 'Mon 09:00-12:00; Tue 12:00-17:00'],
    ['I’m free 10-2pm on Saturdays', 'Sat 10:00-14:00'],
    ['Mon-Thu evenings 7-9', 'Mon-Thu 19:00-21:00'],
    ['Sun 23:00-01:00', 'Mon 00:00-01:00; Sun 23:00-24:00'],
    ['Mon 7:00-9:00', 'Mon 07:00-09:00'],
    ['Mon 1:00-4:00', 'Mon 13:00-16:00'],
    ['every day but not Sunday', 'Mon-Sat 08:00-22:00'],
    ["weekday mornings are fine, but I can't make Fridays", 'Mon-Thu 09:00-12:00'],
    ['Montag 9-12', 'Mon 09:00-12:00'],
    ['Mon to Wed mornings, and all day Saturday', 'Mon-Wed 09:00-12:00; Sat 08:00-22:00'],
    ['9-12 Monday and Tuesday afternoon', 'Mon 09:00-12:00; Tue 12:00-17:00'],
    ['mon 9-12 and 2-4 tues 1-3', 'Mon 09:00-12:00, 14:00-16:00; Tue 13:00-15:00'],
    ['Wed from 2 till 6', 'Wed 14:00-18:00'],
    ['Tue am, Wed pm', 'Tue 09:00-12:00; Wed 12:00-17:00'],
    ['MWF 0900-1200; Tu/Th after 3 👍', 'Mon, Wed, Fri 09:00-12:00; Tue, Thu 15:00-22:00'],
    ['every evening but Sunday', 'Mon-Sat 17:00-21:00'],
    ['not mornings', 'Mon-Sun 12:00-22:00'],
    ['never', 'never'],
  ])('%s', (typed, read) => expect(weekText(readWeek(typed))).toBe(read));

  test.each([
    '',
    'Jiawei Sun',
    'Mon 25:00-26:00',
    'Mon 22:00-Tue 02:00',
    'Mon 24h',
    'weekdays but Friday',
    'depends on my shifts',
    'no',
  ])('%j is not guessed at', (typed) => expect(readWeek(typed)).toBeNull());

  test('what is echoed reads back as the same times', () => {
    const span = fc
      .tuple(fc.nat(671), fc.integer({ min: 1, max: 120 }))
      .map(([at, long]) => [15 * at, 15 * (at + long)]);
    const echoes = (spans) => expect(readWeek(weekText(merged(spans)))).toEqual(merged(spans));
    fc.assert(
      fc.property(fc.array(span, { maxLength: 8 }), (spans) => void echoes(spans)),
      { seed: 1, numRuns: 300 },
    );
  });
});

test.each([
  ['(UTC+01:00) Amsterdam, Berlin', 'Europe/Amsterdam'],
  ['Pacific Time (US & Canada)', 'America/Los_Angeles'],
  ['(GMT+05:45) Somewhere', 'UTC+05:45'],
  ['IST', null],
])('the zone %j is %s', (typed, zone) => expect(timeZoneNamed(typed)).toBe(zone));

const classOf = (answers, settings = {}) =>
  problemOf({
    students: Object.entries(answers).map(([id, answer]) => {
      const [availability, timeZone] = answer?.split(' @') ?? [];
      return { id, availability, timeZone };
    }),
    settings: { meet: 2, ...settings },
  });
const asOneTeam = (answers, settings) => assess(classOf(answers, settings), teams(Object.keys(answers).join('')));
const common = (answers, settings) => weekText(asOneTeam(answers, settings).teamStats[0].meeting.times);

test('a meeting may run from Sunday into Monday', () => {
  expect(common({ a: 'Sun 23:00-01:00', b: 'Sun 20:00-24:00; Mon 00:00-03:00' })).toBe(
    'Mon 00:00-01:00; Sun 23:00-24:00',
  );
});

test('half-hour and quarter-hour zones are exact, also across the end of the week', () => {
  const answers = {
    a: 'Mon 04:00-08:00 @Asia/Kolkata',
    b: 'Mon 04:00-07:00 @Asia/Kathmandu',
    c: 'Sun 20:00-02:00 @UTC+0',
  };
  expect(common(answers, { timeZone: 'UTC' })).toBe('Mon 00:00-01:15; Sun 22:30-24:00');
});

test('a team must be able to meet after the clocks change too', () => {
  const answers = { a: 'Mon 14:00-16:00 @Europe/London', b: 'Mon 09:00-11:00 @America/New_York' };
  expect(asOneTeam(answers, { termStart: '2027-04-05' }).metrics.teamsThatCannotMeet).toBe(0);
  expect(asOneTeam(answers, { termStart: '2027-02-01' }).shortfalls[0].message).toContain('once the clocks change');
  const abroad = { a: answers.b, b: answers.b };
  expect(asOneTeam(abroad, { timeZone: 'Europe/London' }).metrics.teamsThatCannotMeet).toBe(0);
});

test('no answer is free, and someone who is never free is reported and holds nobody back', () => {
  const { metrics, shortfalls } = asOneTeam({ a: 'Mon 9-12', b: undefined, c: 'never', d: 'Tue 9-10' });
  expect(metrics.teamsThatCannotMeet).toBe(0);
  expect(shortfalls).toMatchObject([{ aim: 'meeting', studentIds: ['c', 'd'] }]);
});

test('a team that cannot meet names who blocks it', () => {
  expect(asOneTeam({ a: 'Mon 9-12', b: 'Mon 10-12', c: 'Mon 11-14' }).shortfalls).toEqual([
    { aim: 'meeting', studentIds: ['c'], message: 'Team 1 shares no 2 hours in a row. It could meet without c.' },
  ]);
  expect(asOneTeam({ a: 'Mon', b: 'Mon', c: 'Tue', d: 'Tue' }).shortfalls[0].studentIds).toEqual(['b', 'd']);
});

test('a preview and an explanation tell of the hours', () => {
  const given = classOf({ a: 'Mon 9-12', b: 'Mon 9-12', c: 'Tue 9-12', d: 'Tue 9-12' });
  given.students[0].nominations = ['c'];
  const { consequences } = movePreviewer(given, teams('ab cd'))([{ studentId: 'c', team: 1 }]);
  expect(consequences.map(({ message }) => message)).toContain(
    'Team 1 would go from 3 hours in common to 0 hours in common.',
  );
  expect(explain(given, teams('ab cd'), 'a').reasons.join(' ')).toMatch(/no time to meet.*can meet on Mon 09:00-12:00/);
});

test.each([
  [{ a: 'sometimes' }, {}, 'was not understood'],
  [{ a: 'Mon @IST' }, {}, 'could be Asia/Kolkata or'],
  [{}, { meet: 0.1 }, 'quarters of an hour'],
  [{}, { termStart: 'soon' }, 'must be a date'],
])('%j with %j is refused', (answers, settings, message) => {
  expect(errorOf(() => classOf(answers, settings))).toMatchObject({
    code: 'bad-input',
    message: expect.stringContaining(message),
  });
});

test.each(range(8))('brute force finds no better teams, seed %i', (seed) => {
  const random = seededRandom(seed);
  const hour = (student, h) => student.hours[h % 168];
  const students = lettered('a>b b>c c d>a e>i f>g g>h h i>d').map((student) => {
    const hours = range(168).map((h) => (h < 5 || h > 163) && random() < 0.65);
    hours.fill(true, seed % 4, (seed % 4) + 2 * Number(!hours.some((is, h) => is && hours[(h + 1) % 168])));
    const free = merged(hours.flatMap((is, h) => (is ? [[60 * h, 60 * h + 60]] : [])));
    return { ...student, hours, availability: { free, timeZone: null } };
  });
  const canMeet = (team) =>
    [164, 165, 166, 167, 0, 1, 2, 3].some((h) => team.every((one) => hour(one, h) && hour(one, h + 1)));
  const ranking = (all) => [all.filter((team) => !canMeet(team)).length, -measure(all, []).satisfied];
  const rankings = [];
  eachPartition(students, 3, false, (all) => rankings.push(ranking(all)));
  const formed = form(problem(students, { size: 3, meet: 2 }));
  expect(ranking(formed.teams.map(({ members }) => students.filter(({ id }) => members.includes(id))))).toEqual(
    lowest(rankings),
  );
  expect(formed.metrics.teamsThatCannotMeet).toBe(lowest(rankings)[0]);
});

test('a class is formed, and repaired, so that every team can meet', () => {
  const students = withTimes(generateCohort({ size: 25 }), 0.55, 1);
  const formed = form(problem(students.slice(1), { meet: 2 }));
  expect(formed.metrics.teamsThatCannotMeet).toBe(0);
  const repaired = repair(problem(students, { meet: 2 }), formed.teams);
  expect(repaired.metrics.teamsThatCannotMeet).toBe(0);
  expect(displaced(repaired.moves).length).toBeLessThan(10);
});

test('answers change nothing until they are asked for', () => {
  const students = generateCohort({ size: 9 });
  expect(form(problem(withTimes(students, 0.4, 1)))).toEqual(form(problem(students)));
});
