import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { range } from '../../src/formation/numbers.js';
import { seededRandom, shuffled } from '../../src/formation/random.js';
import { presentNames, withFormerNames } from '../../src/formation/topics/renames.js';
import { alternatives, assess, assignTopics, explain, form, prepare, repair } from '../../src/index.js';
import { formteams, scratchFolder } from '../support/cli.js';
import { generateCohort } from '../support/cohorts.js';
import { generateTopics, withRankings } from './answers.js';
import { lowest } from './brute-force.js';
import { displaced, errorOf, problem, student, teams } from './classes.js';

const topic = (name, count, min, max, more = {}) => ({ name, teams: count, min, max, ...more });
/** Students from text such as "a:XY b:Y c": one letter each, and the topics that they rank. */
const ranking = (text, facts = {}) =>
  text.split(' ').map((entry) => {
    const [id, ranked = ''] = entry.split(':');
    return student(id, { topics: [...ranked], ...facts[id] });
  });
const shape = ({ teams: all }) => all.map((team) => `${team.topic}:${team.members.join('')}`).join(' ');
const onTopics = (text) =>
  text.split(' ').map((entry, i) => ({
    number: i + 1,
    name: `Team ${i + 1}: ${entry[0]}`,
    topic: entry[0],
    section: null,
    members: [...entry.slice(2)],
  }));
const XYZ = ['X', 'Y', 'Z'].map((name) => topic(name, 1, 2, 3));

const unprepared = errorOf(() => form(problem(ranking('a:X b:X'), { topics: XYZ })));
beforeAll(() => prepare(problem([], { topics: XYZ })));

test('forming with topics says that it needs preparing', () => {
  expect(unprepared.message).toContain('await prepare(problem)');
});

/** The fewest unranked and then the least sum, over every way to seat the students. Null if there is none. */
function bruteForce({ students, settings: { topics, bySection }, rules }) {
  const seats = topics.flatMap((one) => range(one.teams).map(() => ({ ...one, members: [] })));
  const seatOf = (id) => seats.find(({ members }) => members.some((one) => one.id === id));
  const scores = [];
  const deal = (next) => {
    if (next < students.length) {
      for (const { members, max, sections } of seats) {
        const { section } = students[next];
        if (members.length === max || (sections && !sections.includes(section))) continue;
        if (bySection && members.some((one) => one.section !== section)) continue;
        members.push(students[next]);
        deal(next + 1);
        members.pop();
      }
      return;
    }
    if (seats.some(({ members, min }) => members.length > 0 && members.length < min)) return;
    if (
      topics.some(({ name, required }) => required && !seats.some((seat) => seat.name === name && seat.members.length))
    )
      return;
    if (
      rules.together.some(([a, b]) => seatOf(a) !== seatOf(b)) ||
      rules.apart.some(([a, b]) => seatOf(a) === seatOf(b))
    )
      return;
    const isOpen = (one) => (name) =>
      topics.some((t) => t.name === name && (t.sections?.includes(one.section) ?? true));
    const ranks = students
      .filter((one) => one.topics.some(isOpen(one)))
      .map((one) => one.topics.indexOf(seatOf(one.id).name) + 1);
    scores.push([ranks.filter((rank) => rank === 0).length, ranks.reduce((a, b) => a + b, 0)]);
  };
  deal(0);
  return scores.length > 0 ? lowest(scores) : null;
}

test.each([...range(24), 32])('brute force agrees, seed %i', (seed) => {
  const random = seededRandom(seed + 1);
  const below = (n) => Math.floor(random() * n);
  const topics = ['X', 'Y', 'Z'].map((name, i) => {
    const min = 1 + below(3);
    return topic(name, i === 0 ? 2 : 1, min, min + below(3), {
      required: below(5) === 0,
      ...(below(5) === 0 && { sections: ['A'] }),
    });
  });
  const students = [...'abcdefg'].map((id, i) =>
    student(id, { section: i < 4 ? 'A' : 'B', topics: shuffled([...'XYZ'], random).slice(0, below(4)) }),
  );
  const rules = {
    together: [
      ['a', 'b'],
      ['e', 'f'],
    ].slice(0, below(3)),
    apart: [
      ['b', 'c'],
      ['c', 'd'],
    ].slice(0, below(3)),
  };
  const given = problem(students, { topics, bySection: below(4) === 0, seed }, rules);
  const best = bruteForce(given);
  if (best === null) return expect(errorOf(() => form(given))?.code).toMatch(/bad-input|contradictory-rules/);
  const { metrics, bestTopics, shortfalls } = form(given);
  expect([metrics.topics.unranked, metrics.topics.rankSum]).toEqual(best);
  expect(bestTopics).toEqual({ unranked: best[0], rankSum: best[1], isProven: true });
  expect(shortfalls).toHaveLength(best[0]);
});

test('those who did not answer fill the gaps, and the topic names the team', () => {
  const formed = form(problem(ranking('a:XY b:YX c d'), { topics: XYZ }));
  expect(formed.metrics.topics).toEqual({ answered: 2, unranked: 0, rankSum: 2, byRank: [2] });
  expect(formed.teams.map(({ name }) => name)).toEqual(['Team 1: X', 'Team 2: Y']);
});

test('groups that fit a topic but not its teams go elsewhere', () => {
  const together = [[...'abc'], [...'def'], [...'ghi']];
  const students = ranking([...'abcdefghi'].map((id) => `${id}:XY`).join(' '));
  const formed = form(problem(students, { topics: [topic('X', 2, 3, 5), topic('Y', 1, 3, 5)] }, { together }));
  expect(formed.metrics).toMatchObject({ brokenRules: 0, topics: { rankSum: 12 } });
});

test('pins, locks and a number of teams hold', () => {
  const students = ranking('a:XY b:XY c:XZ d:XZ e:XY f:XY');
  const rules = { locked: onTopics('X:ab'), pins: [{ studentId: 'c', team: 3 }] };
  expect(shape(form(problem(students, { topics: XYZ, teamCount: 3 }, rules)))).toBe('X:ab Y:ef Z:cd');
});

test.each([
  [[topic('X', 1, 2, 3)], 'The topics have 3 places in 1 team, for 5 students to place.'],
  [[topic('X', 3, 2, 2)], "5 students in the topics' teams, which are up to 3 teams of 2."],
  [['X', 'Y'].map((name) => topic(name, 1, 3, 5, { required: true })), 'takes 6 students, and there are 5'],
  [[topic('X', 1, 2, 5, { sections: ['A'] })], '0 places for the 5 students with no section'],
  [[topic('X', 1, 2, 5), topic('x ', 1, 2, 5)], 'listed twice'],
  [[topic('X', 1, 5, 2)], 'the smaller first'],
])('%j is refused', (topics, message) => {
  expect(errorOf(() => form(problem(ranking('a b c d e'), { topics })))).toMatchObject({
    code: 'bad-input',
    message: expect.stringContaining(message),
  });
});

test('teams that exist get topics, and keep their members and chosen names', () => {
  const [first, second] = teams('ab cd');
  const given = problem(ranking('a:XY b:XY c:XZ d:ZX'), { topics: XYZ });
  const result = assignTopics(given, [first, { ...second, name: 'Owls' }]);
  expect(result.teams).toMatchObject([
    { name: 'Team 1: X', members: ['a', 'b'] },
    { name: 'Owls', topic: 'Z' },
  ]);
  expect(errorOf(() => assignTopics(given, teams('a b c d'))).message).toContain('room for 3 teams, and 4 need one');
});

test('an explanation says what became of better choices', () => {
  const given = problem(ranking('a:XZY b:X c:X d:X e:Y'), { topics: XYZ });
  expect(explain(given, onTopics('X:bcd Y:ae'), 'a').reasons.at(-1)).toBe(
    'a has "Y", their choice number 3. "X" has 3 of its 3 places taken (first choice of 4) and "Z" did not run (first choice of 0, and a team takes 2).',
  );
  expect(assess(given, onTopics('X:abcd Y:e')).shortfalls.map(({ message }) => message)).toEqual([
    'Team 1: X has 4 students, and its topic takes 2 to 3.',
    'Team 2: Y has 1 student, and its topic takes 2 to 3.',
  ]);
});

test.each([
  [['Drone swram'], ['Drone swarm'], true],
  [['rover'], ['Rover (with Dr Lee)'], true],
  [['Project 1'], ['Project 2'], false],
  [['Design group A'], ['Design group B'], false],
  [['Compilers in C'], ['Compilers in C#'], false],
  [['Rover'], ['Rover north', 'Rover south'], false],
  [['Rover'], ['Wind tunnel'], false],
])('rankings of %j count for %j: %s', (before, after, isKept) => {
  const [old, next] = [before, after].map((names) => names.map((name) => topic(name, 1, 2, 3)));
  expect(presentNames(withFormerNames(old, next))(before[0])).toBe(isKept ? after[0] : before[0]);
});

describe('a repair', () => {
  const repaired = (students, before, mode, rules) =>
    repair(problem(ranking(students), { topics: XYZ }, rules), onTopics(before), { mode });

  test.each(['aims', 'newcomers'])(
    'for %s gives a newcomer their best topic with room, and moves nobody for a rank',
    (mode) => {
      expect(shape(repaired('a:YX b:XY c:X d:XY e:Z f:XY', 'X:abc Y:de', mode))).toBe('X:abc Y:def');
      expect(shape(repaired('a:X b:X c:X d:Z e:Z', 'X:abc', mode))).toBe('X:abc Z:de');
      expect(shape(repaired('a:X b:X c:Y d:Y e:XY', 'X:ab Y:cd', mode, { apart: [['a', 'e']] }))).toBe('X:ab Y:cde');
    },
  );

  test('refills a team that has become too small with someone who ranked its topic', () => {
    expect(shape(repaired('a:X b:XY c:X d:Y', 'X:abc Y:de', 'aims'))).toBe('X:ac Y:bd');
  });

  test('that may move nobody overfills a team, and says so', () => {
    const result = repaired('a b c d e f g h i j:Y', 'X:abc Y:def Z:ghi', 'newcomers');
    expect(displaced(result.moves)).toEqual([]);
    expect(result.shortfalls.map(({ message }) => message)).toEqual([
      'Team 2: Y has 4 students, and its topic takes 2 to 3.',
    ]);
  });
});

test('the alternatives show what topics cost against friends', () => {
  const topics = generateTopics(6);
  const [topicsFirst, friendsFirst] = alternatives(
    problem(withRankings(generateCohort({ size: 30 }), topics, 4, 1), { topics }),
  );
  const [a, b] = [topicsFirst, friendsFirst].map(({ formation }) => formation.metrics);
  expect([topicsFirst.title, friendsFirst.title]).toEqual(['Topics first', 'Friends first']);
  expect([a.topics.unranked, b.topics.unranked, a.isolatedTeams]).toEqual([0, 0, 0]);
  expect(a.topics.rankSum).toBeLessThan(b.topics.rankSum);
  expect(a.satisfied).toBeLessThan(b.satisfied);
});

test('the command allocates topics, and a repair carries them and the meeting over', () => {
  const folder = scratchFolder();
  const write = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const rows =
    'id,name,topic_1,topic_2,availability\ns1,Ada Park,Rover,Drone,Mon 9-12\ns2,Ben Ito,rover,,Mon 9-12\ns3,Cai Lin,Drone,,Tue 9-12\ns4,Dev Rao,,,\n';
  const [topics, saved] = [
    write('topics.csv', 'topic,teams,min,max\nRover,1,2,3\nDrone,1,2,3\n'),
    join(folder, 'teams.json'),
  ];
  const { stdout } = formteams(['form', write('class.csv', rows), '--topics', topics, '--meet', '2', '--out', saved]);
  expect(stdout).toMatch(/Team 1: Rover, 2 students\n {2}Can meet: Mon 09:00-12:00.*proven best/s);
  const later = write('later.csv', `${rows}s5,Eli Fox,Rover,Drone,Tue 10-12\n`);
  const { teams: after } = JSON.parse(formteams(['form', later, '--repair', saved, '--json']).stdout);
  expect(after.map((team) => [team.topic, team.members.length])).toEqual([
    ['Rover', 2],
    ['Drone', 3],
  ]);
});
