import {
  type Criterion,
  criteria,
  groupCriteria,
  individualCriteria,
  type Marks,
  type Scores,
  type Weights,
} from './types.js';
import { tidy } from './weights.js';

/** Equations 13 and 15. A criterion with no weight need not be marked. */
export function marksOf(scores: Scores, weights: Weights): Marks {
  const unmarked = criteria.filter((criterion) => scores[criterion] === null && weights[criterion] > 0);
  const weighted = (part: readonly Criterion[]): number | null =>
    part.some((criterion) => unmarked.includes(criterion))
      ? null
      : tidy(part.reduce((sum, criterion) => sum + weights[criterion] * (scores[criterion] ?? 0), 0));
  return {
    mark: weighted(criteria),
    individual: weighted(individualCriteria),
    group: weighted(groupCriteria),
    unmarked,
  };
}
