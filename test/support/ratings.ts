import { defaultCriteria } from '../../src/course/assessment/criteria.js';

/** What to choose in a peer review's form: for each name, one score for all the default criteria, or one for each. */
export const ratingsOf = (scores) =>
  Object.fromEntries(
    Object.entries(scores).flatMap(([name, given]) =>
      defaultCriteria.flatMap(({ name: criterion, levels }, i) => {
        const score = Array.isArray(given) ? given[i] : given;
        return score ? [[`${name}: ${criterion}`, `${score}: ${levels[score - 1]}`]] : [];
      }),
    ),
  );
