import { beforeEach, expect, test, vi } from 'vitest';
import { range } from '../../src/formation/numbers.js';
import { seededRandom, shuffled } from '../../src/formation/random.js';
import { runHighs } from '../../src/formation/topics/highs.js';
import { withHardStop } from '../../src/hard-stop.js';
import { assess, assignTopics, form, prepare } from '../../src/index.js';
import { topicVerdict } from '../../src/reports/times-and-topics.js';
import { generateCohort } from '../support/cohorts.js';
import { generateTopics, withRankings, withTimes } from './answers.js';
import { lowest } from './brute-force.js';
import { errorOf, problem, student, teams } from './classes.js';

vi.mock('../../src/formation/topics/highs.js', { spy: true });

const XYZ = ['X', 'Y', 'Z'].map((name) => ({ name, teams: 1, min: 2, max: 3 }));
const ranking = (text) => text.split(' ').map((entry) => student(entry[0], { topics: [...entry.slice(2)] }));
const bare = (size) => range(size).map((i) => student(`s${i}`));
const scoreOf = ({ teamsThatCannotMeet = 0, topics, alone }) => [
  teamsThatCannotMeet,
  topics.unranked,
  alone.woman + alone.man,
  topics.rankSum,
];

beforeEach(() => {
  runHighs.mockReset();
  return prepare(problem([], { topics: XYZ }));
});

/** Every way to put the students in teams of the topics' sizes. */
function* seatings(students, seats) {
  const [next, ...rest] = students;
  if (!next) {
    const running = seats.filter(({ members }) => members.length > 0);
    if (running.every(({ members, min }) => members.length >= min)) yield running;
    return;
  }
  for (const { members, max } of seats) {
    if (members.length === max) continue;
    members.push(next.id);
    yield* seatings(rest, seats);
    members.pop();
  }
}

test.each(range(4))('with meeting times and genders too, brute force agrees, seed %i', (seed) => {
  const random = seededRandom(seed + 1);
  const topics = XYZ.map((topic) => ({ ...topic, max: 3 + Math.floor(2 * random()) }));
  const students = withTimes(
    range(7).map((i) =>
      student(`s${i}`, { gender: i < 3 ? 'woman' : 'man', topics: shuffled([...'XYZ'], random).slice(0, 2) }),
    ),
    0.35,
    seed,
  );
  const given = problem(students, { topics, meet: 2, isolation: 'both', seed });
  const scores = [];
  const seats = topics.map(({ name, min, max }, i) => ({ number: i + 1, name, topic: name, min, max, members: [] }));
  for (const running of seatings(students, seats)) scores.push(scoreOf(assess(given, running).metrics));
  expect(scoreOf(form(given).metrics)).toEqual(lowest(scores));
});

test('nobody is alone in their gender, for little more than the least sum that allows it', () => {
  const topics = generateTopics(20);
  const { metrics, bestTopics } = form(problem(withRankings(generateCohort({ size: 120 }), topics, 5, 1), { topics }));
  expect([metrics.isolatedTeams, metrics.topics.unranked]).toEqual([0, 0]);
  // An integer program that knows of genders proves 132.
  expect(metrics.topics.rankSum).toBeLessThanOrEqual(134);
  expect(topicVerdict({ metrics, bestTopics })).toMatch(/would be 128 \(proven best\)\..* are not proven best\.$/);
});

test('teams open and close only within the limits of their topics, the sections and the rules', () => {
  const topics = generateTopics(10).map((topic, i) => ({ ...topic, required: i > 7, sections: i === 0 ? ['A'] : [] }));
  const students = withRankings(generateCohort({ size: 48, sections: ['A', 'B'] }), topics, 4, 2);
  const [a, b, c, d] = students.map(({ id }) => id);
  const rules = { together: [[a, b]], apart: [[b, c]], pins: [{ studentId: d, team: 2 }] };
  const given = problem(withTimes(students, 0.5, 1), { topics, bySection: true, meet: 2 }, rules);
  const { metrics, shortfalls } = form(given);
  expect(metrics).toMatchObject({ brokenRules: 0, teamsThatCannotMeet: 0 });
  expect(shortfalls.filter(({ aim, message }) => aim === 'topics' && !message.includes('did not rank'))).toEqual([]);
});

test('a loop in WebAssembly that never looks at the clock is stopped', () => {
  // A module whose one export, `f`, is an empty loop.
  const bytes = Buffer.from('0061736d0100000001040160000003020100070501016600000a0901070003400c000b0b', 'hex');
  const { f } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  expect([withHardStop(0.05, f), withHardStop(60, () => 7)]).toEqual([null, 7]);
});

test.each([0.002, 0.5])('an endless program given %f s ends with no proof, and the next is solved', async (seconds) => {
  // 4y = z = 8x + 19 has no whole solution, which HiGHS does not see.
  const shape = { numCols: 3, numRows: 2 };
  const endless = {
    ...shape,
    colCost: [0, 0, 0],
    colLower: range(3).map(() => Number.NEGATIVE_INFINITY),
    colUpper: range(3).map(() => Number.POSITIVE_INFINITY),
    integrality: [1, 1, 1],
    rowLower: [0, 19],
    rowUpper: [0, 19],
    matrix: { ...shape, format: 'csr', starts: [0, 2, 4], indices: [1, 2, 0, 2], values: [4, -1, -8, 1] },
  };
  let ending;
  const error = errorOf(() => ({ ending } = runHighs(endless, seconds)));
  // Which of the two limits comes first depends on the machine.
  expect(error?.code ?? ending).toMatch(/^(too-large|time|work)$/);
  const given = problem(ranking('a:X b:X c:Z d:Z'), { topics: XYZ });
  await prepare(given);
  expect(form(given).bestTopics).toEqual({ unranked: 0, rankSum: 4, isProven: true });
});

test('sizes that cannot add up to the class are refused without a search', () => {
  const topics = range(90).map((i) => ({ name: `T${i}`, teams: 2, min: 4, max: 4 }));
  expect(errorOf(() => form(problem(bare(401), { topics }))).message).toContain('401 students');
  expect(runHighs).not.toHaveBeenCalled();
});

test.each([
  ['work', 2, false],
  ['time', 1, true],
])('when HiGHS runs out of %s with nothing, the search finds teams and claims no proof', (ending, runs, isWarned) => {
  for (const _ of range(runs)) runHighs.mockReturnValueOnce({ ending, values: null, bound: 0 });
  const formed = form(problem(ranking(`a:XY b:XZ c:YX d:YZ e:Z${isWarned ? 'X' : 'Y'} f:Z`), { topics: XYZ }));
  expect(formed.bestTopics).toEqual({ unranked: 0, rankSum: 6, isProven: false });
  expect(topicVerdict(formed)).toBe('The topics are the best found, and not proven best.');
  expect(formed.warnings.some((warning) => warning.includes('ran out of time'))).toBe(isWarned);
});

test('giving up is not reported as there being no way', () => {
  runHighs.mockReturnValue({ ending: 'work', values: null, bound: 0 });
  const error = errorOf(() => form(problem(ranking('a:XYZ b:XYZ c:ZYX d:ZYX e:Y'), { topics: XYZ })));
  expect(error).toMatchObject({ code: 'too-large', message: expect.stringContaining('gave up') });
});

test('no proof is claimed when a locked team picked its topic before the others', () => {
  const given = problem(ranking('a:XY b:XY c:X d:X'), { topics: XYZ }, { locked: teams('ab') });
  expect(form(given).bestTopics).toMatchObject({ unranked: 2, isProven: false });
  expect(topicVerdict(assignTopics(problem(given.students, { topics: XYZ }), teams('ab cd')))).toContain(
    'proven best for these teams',
  );
});
