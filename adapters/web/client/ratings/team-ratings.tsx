import type { JSX } from 'preact';
import type { RatingSeen, TeamResults } from '../../../../src/course/assessment/review-results.js';
import type { ReviewView } from '../../routes/surveys.js';
import { Button } from '../parts/button.js';
import { Notes } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { listed } from '../shell/wording.js';
import type { Act, NameOf } from './surveys-api.js';

/** The peer review on the page. */
export interface Shown {
  review: ReviewView;
  nameOf: NameOf;
  act: Act;
}

function Comments({ review, nameOf, act, ratings }: Shown & { ratings: RatingSeen[] }): JSX.Element {
  const rows = ratings.filter(({ comment }) => comment !== '');
  if (rows.length === 0) return <p class="soft">Nobody has written a comment.</p>;
  const toggle = ({ rater, ratee, isHidden }: RatingSeen): JSX.Element => (
    <Button
      look="quiet"
      label={`${isHidden ? 'Stop hiding' : 'Hide'} the comment of ${nameOf(rater)} on ${nameOf(ratee)}`}
      onClick={() => act('PATCH', `/reviews/${review.id}/comments`, { rater, ratee, isHidden: !isHidden })}
    >
      {isHidden ? 'Stop hiding' : 'Hide'}
    </Button>
  );
  const comment = (rating: RatingSeen): JSX.Element => (
    <div class="peer-comment">
      <small>
        {nameOf(rating.rater)} on {nameOf(rating.ratee)} {rating.isHidden && <span class="pill warning">Hidden</span>}{' '}
        {!rating.counts && <span class="pill">Not counted</span>}
      </small>
      <p class="lines" dir="auto">
        {rating.comment}
      </p>
    </div>
  );
  return (
    <Table<RatingSeen>
      label="Comments"
      rows={rows}
      columns={[
        { head: 'Comment', cell: comment },
        { head: 'In feedback', cell: toggle },
      ]}
    />
  );
}

export const AllComments = (shown: Shown): JSX.Element => (
  <Comments {...shown} ratings={shown.review.teams.flatMap(({ ratings }) => ratings)} />
);

/** Who gave what to whom, in one team. */
export function TeamRatings({ team, ...shown }: Shown & { team: TeamResults }): JSX.Element {
  const { review, nameOf } = shown;
  const { students, ratings, flags } = team;
  const ids = [...new Set([...students.map(({ id }) => id), ...ratings.map(({ ratee }) => ratee)])];
  const factorOf = (id: string): string => students.find((student) => student.id === id)?.factor.toFixed(2) ?? '–';
  function given(rater: string, ratee: string): JSX.Element | string {
    const rating = ratings.find((one) => one.rater === rater && one.ratee === ratee);
    if (!rating) return '–';
    const scores = rating.scores.map((score) => score ?? '–').join(' ');
    return <span class={rater === ratee ? 'own-scores' : ''}>{rating.counts ? scores : `(${scores})`}</span>;
  }
  return (
    <>
      <Notes noun="reason to look" nouns="reasons to look" notes={flags} />
      <Table<string>
        label={`Ratings in ${team.name}`}
        rows={ids}
        columns={[
          { head: 'Rated', cell: nameOf },
          { head: 'Factor', class: 'number', cell: (id) => <strong>{factorOf(id)}</strong> },
          ...students.map(({ id }) => ({
            head: `By ${nameOf(id)}`,
            class: 'scores',
            cell: (ratee: string) => given(id, ratee),
          })),
        ]}
      />
      <small>
        Scores are from 1 to 5, for {listed(review.criteria.map(({ name }) => name))}. Those in brackets do not count:
        they are an unfinished answer's, or for a former teammate.
      </small>
      <Comments {...shown} ratings={ratings} />
    </>
  );
}
