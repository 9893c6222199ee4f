import { groupBy } from '../../collections.js';
import { FormteamsError } from '../../errors.js';
import { mean } from '../../formation/numbers.js';
import { quoted } from '../../roster/text.js';
import type { RatedTeam, Rating } from './types.js';

/** One rater's total for each person whom they rated. */
export type Given = ReadonlyMap<string, number>;

/** Someone who lacks a score on one criterion gets the rater's mean on it, since a missing score is no zero. */
function totalsOf(ratings: readonly Rating[]): Given {
  const columns = new Map<string, Map<string, number>>();
  for (const [ratee, own] of groupBy(ratings, (rating) => rating.ratee)) {
    for (const [criterion, alike] of groupBy(own, (rating) => rating.criterion ?? '')) {
      // Ratings that name no criterion are told apart by their order.
      for (const [i, { score }] of alike.entries()) {
        const key = `${i} ${criterion}`;
        columns.set(key, (columns.get(key) ?? new Map<string, number>()).set(ratee, score));
      }
    }
  }
  const totals = new Map(ratings.map(({ ratee }) => [ratee, 0]));
  for (const column of columns.values()) {
    const usual = mean([...column.values()]);
    for (const [ratee, total] of totals) totals.set(ratee, total + (column.get(ratee) ?? usual));
  }
  return totals;
}

/** By rater, the scores that count. Only those who gave one are listed. */
export function scoresIn({ name, members, ratings }: RatedTeam, selfRatings: boolean): Map<string, Given> {
  const wrong = ratings.find(({ score }) => !(Number.isFinite(score) && score >= 0));
  if (wrong) {
    throw new FormteamsError('bad-input', `A score in ${quoted(name)} is ${wrong.score}. Give a number, 0 or more.`);
  }
  const inTeam = new Set(members);
  const counted = ratings.filter(
    ({ rater, ratee }) => inTeam.has(rater) && inTeam.has(ratee) && (selfRatings || rater !== ratee),
  );
  return new Map([...groupBy(counted, ({ rater }) => rater)].map(([rater, own]) => [rater, totalsOf(own)]));
}
