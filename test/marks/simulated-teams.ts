import { range } from '../../src/formation/numbers.js';
import { type Random, seededRandom } from '../../src/formation/random.js';
import { peerFlags } from '../../src/marks/peers/flags.js';
import { type FlagKind, flagKinds, type RatedTeam } from '../../src/marks/peers/types.js';

export interface Model {
  size: number;
  criteria: number;
  /** The spread of a rater's error about one teammate, in points of the scale from 1 to 5. */
  noise: number;
}

const normal = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** What each case adds to the score that member `rater` gives to member `ratee`. */
const faults: Record<FlagKind, (rater: number, ratee: number) => number> = {
  'rated-low': (_, ratee) => (ratee === 0 ? -2 : 0),
  'rates-self-high': (rater, ratee) => (rater !== 0 ? 0 : ratee === 0 ? 1 : -1.5),
  'at-odds': (rater, ratee) => (rater === 0 && ratee === 1 ? -2.5 : 0),
  pair: (rater, ratee) => (rater > 1 ? 0 : ratee > 1 ? -1 : 1),
  outsider: (rater, ratee) => (rater < 2 && ratee === 2 ? -2 : 0),
};

/** Members 0 and 1 nominated each other, in every team. */
const named = (id: string): string[] => (id === '0' ? ['1'] : id === '1' ? ['0'] : []);

function simulatedTeam({ size, criteria, noise }: Model, fault: FlagKind | null, random: Random): RatedTeam {
  const members = range(size);
  const work = members.map(() => 3.8 + 0.25 * normal(random));
  const ratings = members.flatMap((rater) => {
    // Whoever is part of the fault answers, or there would be nothing to find.
    const isPart = fault !== null && fault !== 'rated-low' && members.some((it) => faults[fault](rater, it) !== 0);
    if (random() < 0.1 && !isPart) return [];
    const generosity = 0.4 * normal(random);
    return members.flatMap((ratee) => {
      const bias = (rater === ratee ? 0.3 : 0) + (fault ? faults[fault](rater, ratee) : 0);
      const view = (work[ratee] ?? 0) + generosity + bias + noise * normal(random);
      return range(criteria).map((criterion) => ({
        rater: String(rater),
        ratee: String(ratee),
        criterion: String(criterion),
        score: Math.min(5, Math.max(1, Math.round(view + 0.4 * normal(random)))),
      }));
    });
  });
  return { name: 'Team', members: members.map(String), ratings };
}

export interface Rates {
  /** Of teams with nothing wrong, the share with a flag of each kind, and with any. */
  falseAlarms: Record<FlagKind | 'any', number>;
  /** Of teams with each fault, the share where its flag names the right student. */
  hits: Record<FlagKind, number>;
}

export function flagRates(model: Model, teams: number): Rates {
  const random = seededRandom(model.size);
  const flagsWith = (fault: FlagKind | null): ReturnType<typeof peerFlags>[] =>
    range(teams).map(() => peerFlags([simulatedTeam(model, fault, random)], { selfRatings: true, named }));
  const victim = { 'rated-low': '0', 'rates-self-high': '0', 'at-odds': '1', pair: '2', outsider: '2' };
  const sound = flagsWith(null);
  const byKind = (count: (kind: FlagKind) => number): Record<FlagKind, number> =>
    Object.fromEntries(flagKinds.map((kind) => [kind, count(kind) / teams])) as Record<FlagKind, number>;
  return {
    falseAlarms: {
      ...byKind((kind) => sound.filter((flags) => flags.some((flag) => flag.kind === kind)).length),
      any: sound.filter((flags) => flags.length > 0).length / teams,
    },
    hits: byKind(
      (kind) =>
        flagsWith(kind).filter((flags) => flags.some((it) => it.kind === kind && it.about.includes(victim[kind])))
          .length,
    ),
  };
}
