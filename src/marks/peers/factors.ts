import { mean } from '../../formation/numbers.js';
import { tidy } from '../weights.js';
import { type Given, scoresIn } from './scores.js';
import type { PeerFactor, RatedTeam } from './types.js';

/**
 * The share of one rater's scores that goes to `ratee`, as a multiple of an even share. Whoever was left out gets an
 * even share, and so does everyone from a rater who gave only zeros.
 */
function sharesOf(given: Given): (ratee: string) => number {
  const usual = mean([...given.values()]);
  return (ratee) => (usual > 0 ? (given.get(ratee) ?? usual) / usual : 1);
}

function factorsOf(team: RatedTeam, selfRatings: boolean): PeerFactor[] {
  const members = [...new Set(team.members)];
  const scores = scoresIn(team, selfRatings);
  const answered = new Set(team.ratings.map(({ rater }) => rater));
  // A single score compares nobody. Counting it would only water down what the others said.
  const raters = members
    .map((id) => ({ id, given: scores.get(id) ?? new Map<string, number>() }))
    .filter(({ given }) => !selfRatings || given.size > 1)
    .map(({ id, given }) => ({ id, shareOf: sharesOf(given) }));

  return members.map((id) => {
    const received = raters.filter((rater) => selfRatings || rater.id !== id).map(({ shareOf }) => shareOf(id));
    return {
      id,
      team: team.name,
      factor: received.length > 0 ? tidy(mean(received)) : 1,
      hasAnswered: answered.has(id),
      raters: [...scores].filter(([rater, given]) => rater !== id && given.has(id)).length,
      teamSize: members.length,
    };
  });
}

/**
 * WebPA's factor: each rater's scores become shares that sum to 1. With self-ratings, it is the sum of the shares
 * received, times members over raters. Without them, someone who did not answer counts as rating the others equally.
 */
export function peerFactors(teams: readonly RatedTeam[], options: { selfRatings: boolean }): PeerFactor[] {
  return teams.flatMap((team) => factorsOf(team, options.selfRatings));
}
