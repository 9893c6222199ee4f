import { describe, expect, it } from 'vitest';
import { mean, range } from '../../src/formation/numbers.js';
import { type Random, seededRandom, shuffled } from '../../src/formation/random.js';
import { peerFactors } from '../../src/marks/peers/factors.js';
import type { RatedTeam } from '../../src/marks/peers/types.js';
import { teamOf } from './rated-team.js';

const factors = (team: RatedTeam, selfRatings: boolean): number[] =>
  peerFactors([team], { selfRatings }).map(({ factor }) => factor);
const near = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 8));

describe("WebPA's factor", () => {
  it('with self-ratings, is the shares received, times members over raters', () => {
    const team = teamOf('4 4 3 2 1', '3 5 3 2 0', '4 4 4 4 4', '3 5 4 3 1', '');
    const shares = [4 / 14 + 3 / 13 + 4 / 20 + 3 / 16, 4 / 14 + 5 / 13 + 4 / 20 + 5 / 16];
    expect(factors(team, true).slice(0, 2)).toEqual(near(shares.map((share) => (share * 5) / 4)));
  });

  it('without them, counts someone silent as rating the others equally', () => {
    expect(factors(teamOf('- 4 4 4', '4 - 4 4', '4 4 - 4', ''), false)).toEqual([1, 1, 1, 1]);
    expect(factors(teamOf('- 3 1', '4 - 1', ''), false)).toEqual(near([0.8 + 0.5, 0.75 + 0.5, 0.25 + 0.2]));
  });

  it('leaves out self-ratings that are not in use', () => {
    expect(factors(teamOf('5 1 1', '2 2 2', '3 3 3'), false)).toEqual([1, 1, 1]);
  });

  it.each([true, false])('is 1 alone, with no answers, and from only zeros (self-ratings: %s)', (self) => {
    expect(factors(teamOf('3'), self)).toEqual([1]);
    expect(factors(teamOf('', '', ''), self)).toEqual([1, 1, 1]);
    expect(factors(teamOf('0 0 0', '', ''), self)).toEqual([1, 1, 1]);
  });

  it('tells two students apart only with self-ratings', () => {
    expect(factors(teamOf('3 1', '3 1'), true)).toEqual([1.5, 0.5]);
    expect(factors(teamOf('3 1', '3 1'), false)).toEqual([1, 1]);
  });

  it('gives an even share to whoever a rater left out', () => {
    expect(factors(teamOf('4 4 4 -', '4 4 4 -', '- 4 4 4', ''), true)).toEqual([1, 1, 1, 1]);
    expect(factors(teamOf('3 1 -', '', ''), true)).toEqual([1.5, 0.5, 1]);
    expect(factors(teamOf('3 1 2', '- 5 -', ''), true)).toEqual([1.5, 0.5, 1]);
  });

  it.each([true, false])('sums criteria, and takes a missing one for no zero (named: %s)', (isNamed) => {
    const rate = (ratee: string, ...scores: number[]): RatedTeam['ratings'] =>
      scores.map((score, i) => ({ rater: 'a', ratee, score, ...(isNamed && { criterion: `c${i}` }) }));
    const ratings = [...rate('a', 4, 5), ...rate('b', 2, 1), ...rate('c', 3)];
    expect(factors({ name: 'T', members: ['a', 'b', 'c'], ratings }, true)).toEqual([1.5, 0.5, 1]);
  });

  it('ignores people who are not in the team, and knows who answered', () => {
    const team = { ...teamOf('2 2 - 9', '- - - 1', '', '1 9 1 1'), members: ['a', 'b', 'c'] };
    expect(peerFactors([team], { selfRatings: true })).toMatchObject([
      { id: 'a', factor: 1, hasAnswered: true, raters: 0 },
      { id: 'b', factor: 1, hasAnswered: true, raters: 1 },
      { id: 'c', factor: 1, hasAnswered: false, raters: 0 },
    ]);
  });

  it('refuses a score that is negative or no number', () => {
    expect(() => factors(teamOf('1 -2', ''), true)).toThrow('A score in "Team" is -2');
    expect(() => factors(teamOf('1 x', ''), true)).toThrow('is NaN');
  });
});

function randomTeam(random: Random): RatedTeam {
  const members = range(1 + Math.floor(random() * 7)).map(String);
  const ratings = members
    .filter(() => random() < 0.75)
    .flatMap((rater) => {
      const top = random() < 0.1 ? 0 : 6;
      return [...members, 'gone'].flatMap((ratee) =>
        ['x', 'y'].map((criterion) => ({ rater, ratee, criterion, score: Math.floor(random() * top) })),
      );
    })
    .filter(() => random() < 0.85);
  return { name: 'Team', members, ratings };
}

describe.each([true, false])('in 500 random teams (self-ratings: %s)', (self) => {
  const random = seededRandom(22);
  const teams = range(500).map(() => randomTeam(random));

  it('the mean factor is 1, and none is negative', () => {
    for (const team of teams) {
      expect(mean(factors(team, self))).toBeCloseTo(1, 8);
      expect(Math.min(...factors(team, self))).toBeGreaterThanOrEqual(0);
    }
  });

  it("neither a rater's scale nor the order of ratings matters", () => {
    for (const team of teams) {
      const scaled = team.ratings.map((it) => ({ ...it, score: it.score * (1 + Number(it.rater)) }));
      expect(factors({ ...team, ratings: shuffled(scaled, random) }, self)).toEqual(near(factors(team, self)));
    }
  });

  it('silence earns what agreeing with the others would', () => {
    for (const team of teams) {
      const silent = { ...team, ratings: team.ratings.filter(({ rater }) => rater !== '0') };
      const before = factors(silent, self);
      const agreeing = team.members.map((ratee, i) => ({ rater: '0', ratee, score: before[i] ?? 0 }));
      const after = factors({ ...silent, ratings: [...silent.ratings, ...agreeing] }, self);
      expect(before[0]).toBeCloseTo(after[0] ?? 0, 8);
    }
  });

  it('among equals, no gap in the ratings gains anyone anything', () => {
    for (const team of teams) {
      const ratings = team.ratings.map((it) => ({ ...it, score: Number(it.rater) + (it.criterion === 'x' ? 4 : 1) }));
      expect(factors({ ...team, ratings }, self)).toEqual(near(team.members.map(() => 1)));
    }
  });
});
