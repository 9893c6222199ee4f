import type { RatedTeam } from '../../src/marks/peers/types.js';

/** A team of a, b, c… from each one's scores for a, b, c…, with "-" for a score left out. */
export function teamOf(...rows: string[]): RatedTeam {
  const members = rows.map((_, i) => String.fromCharCode(97 + i));
  const ratings = rows.flatMap((row, i) =>
    row.split(' ').flatMap((score, j) => {
      return score === '' || score === '-' ? [] : [{ rater: members[i] ?? '', ratee: members[j] ?? '', score: +score }];
    }),
  );
  return { name: 'Team', members, ratings };
}
