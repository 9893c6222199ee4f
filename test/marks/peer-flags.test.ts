import { describe, expect, it } from 'vitest';
import { describeFlag, peerFlags } from '../../src/marks/peers/flags.js';
import { flagKinds, type RatedTeam } from '../../src/marks/peers/types.js';
import { teamOf } from './rated-team.js';
import { flagRates } from './simulated-teams.js';

function flags(team: RatedTeam, named: Record<string, string[]> = {}, selfRatings = true): string[] {
  const found = (rated: RatedTeam): string[] =>
    peerFlags([rated], { selfRatings, named: (id) => named[id] ?? [] }).map(
      ({ kind, about, by }) => `${kind} ${about.join('')} by ${by.join('')}`,
    );
  const rescaled = team.ratings.map((it) => ({ ...it, score: it.score * (it.rater === 'a' ? 20 : 0.1) }));
  expect(found({ ...team, ratings: rescaled })).toEqual(found(team));
  return found(team);
}

describe('flags', () => {
  it('are none for equals, harsh raters, silence, zeros and gaps', () => {
    expect(flags(teamOf('5 5 5 5', '2 2 2 2', '0 0 0 0', ''))).toEqual([]);
    expect(flags(teamOf('4 4 4 -', '4 4 4 -', '4 4 4 -', '- - - 4'), { a: ['b'] })).toEqual([]);
    expect(flags(teamOf('3'))).toEqual([]);
  });

  it('find a student whom most rate low, and one who does not see it', () => {
    expect(flags(teamOf('4 4 4 2', '4 4 4 2', '4 4 4 2', '4 4 4 2'))).toEqual(['rated-low d by abc']);
    expect(flags(teamOf('4 4 4 0', '4 4 4 0', '4 4 4 0', '4 4 4 4'))).toEqual([
      'rated-low d by abc',
      'rates-self-high d by d',
    ]);
    expect(flags(teamOf('4 4 4 2', '4 4 4 2', '4 4 4 2', '4 4 4 4'), {}, false)).toEqual(['rated-low d by abc']);
  });

  it('ask more of a single rater', () => {
    expect(flags(teamOf('5 3', ''))).toEqual([]);
    expect(flags(teamOf('5 2', ''))).toEqual(['rated-low b by a']);
    expect(flags(teamOf('5 2', ''), {}, false)).toEqual([]);
  });

  it('blame the one rater who differs, and not the student whom they rated', () => {
    expect(flags(teamOf('- 1 4 4', '4 - 4 4', '4 4 - 4', '4 4 4 -'))).toEqual(['at-odds b by a']);
  });

  it('find a pair, unless the others agree that they did more', () => {
    expect(flags(teamOf('- 5 3 3', '5 - 3 3', '4 4 - 4', '4 4 4 -'))).toEqual(['pair cd by ab']);
    expect(flags(teamOf('- 5 3 3', '5 - 3 3', '5 5 - 3', '5 5 3 -'))).toEqual([]);
  });

  it('find friends who rate an outsider down, unless another outsider agrees', () => {
    const trio = teamOf('- 5 2', '5 - 2', '4 4 -');
    expect(flags(trio, { a: ['b'] })).toEqual(['rated-low c by ab', 'outsider c by ab']);
    expect(flags(trio, { a: ['b'], c: ['a'] })).toEqual(['rated-low c by ab']);
    expect(flags(teamOf('- 5 2 5', '5 - 2 5', '', '5 5 2 -'), { a: ['b'] })).toEqual(['rated-low c by abd']);
  });

  it.each(flagKinds)('%s is worded with names', (kind) => {
    const sentence = describeFlag({ kind, team: 'T', about: ['c'], by: ['a', 'b'] }, (id) => `<${id}>`);
    expect(sentence).toContain('<c>');
    if (kind !== 'rates-self-high') expect(sentence).toContain('<a> and <b>');
  });

  it('find most faults in simulated teams of five, and leave most sound teams alone', () => {
    const { hits, falseAlarms } = flagRates({ size: 5, criteria: 4, noise: 0.35 }, 200);
    for (const kind of flagKinds) expect(hits[kind], kind).toBeGreaterThan(0.7);
    expect(falseAlarms.any).toBeLessThan(0.08);
  });
});
