import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { TeamResults } from '../../../../src/course/assessment/review-results.js';
import type { ReviewView } from '../../routes/surveys.js';
import { download, useCourse } from '../course/course-context.js';
import { Button } from '../parts/button.js';
import { ConfirmButton, DialogButton } from '../parts/dialog.js';
import { Form } from '../parts/fields.js';
import { Loaded, Notice } from '../parts/states.js';
import { placeOf } from '../shell/place.js';
import { useResource } from '../shell/use-resource.js';
import { count, listed, numeral } from '../shell/wording.js';
import { CriteriaEditor } from './criteria-editor.js';
import { Release } from './release.js';
import { SurveyProgress } from './survey-progress.js';
import { acting, namerOf, paceOf, useMayRun } from './surveys-api.js';
import { AllComments, type Shown, TeamRatings } from './team-ratings.js';
import { TeamTable } from './team-table.js';

const alreadyReleased =
  'Feedback is already released, and will not change. Whoever answers now may have read their own.';

function RewordForm({ review, act, onDone }: Shown & { onDone(): void }): JSX.Element {
  const [criteria, setCriteria] = useState(review.criteria);
  return (
    <Form submit="Save" onSubmit={() => act('PATCH', `/reviews/${review.id}`, { criteria }).then(onDone)}>
      <p>Ratings already given stay as they are, so correct the words and keep their meaning.</p>
      <CriteriaEditor isFixed criteria={criteria} onChange={setCriteria} />
    </Form>
  );
}

function Moved({ review: { id, moved, isOpen, isOnlyExtended }, nameOf, act }: Shown): JSX.Element | null {
  const mayFollow = useMayRun() && isOpen && !isOnlyExtended;
  if (moved.length === 0) return null;
  const who = moved.length > 5 ? count(moved.length, 'student') : listed(moved.map(nameOf));
  const follow = mayFollow && (
    <ConfirmButton
      title="Use the current teams?"
      consequence="Every rating is kept, but only those between students who are teammates now will count. Whoever has a new teammate is asked to rate them."
      confirm="Use the current teams"
      onConfirm={() => act('POST', `/reviews/${id}/teams`)}
    >
      Use the current teams
    </ConfirmButton>
  );
  return (
    <Notice action={follow}>
      Since this review opened, {who} changed team or joined one. Its ratings and factors are for the teams as they
      were.
    </Notice>
  );
}

function Teams(shown: Shown): JSX.Element {
  const range = ({ students }: TeamResults): string => {
    const factors = students.map(({ factor }) => factor);
    return [...new Set([Math.min(...factors), Math.max(...factors)].map((one) => one.toFixed(2)))].join(' to ');
  };
  return (
    <TeamTable<TeamResults>
      label="Teams, those with most flags first"
      teams={shown.review.teams}
      standsOut={({ flags }) => flags.length > 0}
      details={(team) => <TeamRatings {...shown} team={team} />}
      columns={[
        {
          head: 'Reasons to look',
          class: 'flags',
          cell: ({ flags }) => (flags.length > 0 ? flags.map((flag) => <p key={flag}>{flag}</p>) : '–'),
        },
        {
          head: 'Answered',
          class: 'number wide-only',
          cell: ({ students }) =>
            `${numeral(students.filter(({ hasAnswered }) => hasAnswered).length)} of ${students.length}`,
        },
        { head: 'Factors', class: 'number factors wide-only', cell: range },
      ]}
    />
  );
}

/** One peer review. `another` is the button that starts the next. */
export function ReviewPanel({ id, another }: { id: string; another: ComponentChildren }): JSX.Element {
  const { course, setPath } = useCourse();
  const mayRun = useMayRun();
  const resource = useResource<ReviewView>(`${setPath}/reviews/${id}`, {
    pollMs: paceOf,
  });
  const act = acting(setPath, resource.reload);

  function body(review: ReviewView): JSX.Element {
    const shown = { review, act, nameOf: namerOf(review.names) };
    const hasRatings = review.teams.some(({ ratings }) => ratings.length > 0);
    return (
      <>
        <SurveyProgress
          status={review}
          nameOf={shown.nameOf}
          act={act}
          caution={review.releasedAt === null ? undefined : alreadyReleased}
        >
          {hasRatings && <Release {...shown} />}
          {hasRatings && (
            <DialogButton title="Comments" isWide content={() => <AllComments {...shown} />}>
              Read the comments
            </DialogButton>
          )}
          {hasRatings && (
            <Button icon="download" onClick={() => download(`${setPath}/reviews/${id}/export`)}>
              Download
            </Button>
          )}
          {mayRun && review.isOpen && review.releasedAt === null && (
            <DialogButton
              look="quiet"
              title="Reword the criteria"
              content={(close) => <RewordForm {...shown} onDone={close} />}
            >
              Reword the criteria
            </DialogButton>
          )}
          {!review.isOpen && another}
        </SurveyProgress>
        {review.releasedAt !== null && <Notice tone="good">Students can see their feedback.</Notice>}
        <Moved {...shown} />
        {hasRatings && <Teams {...shown} />}
        {hasRatings && (
          <small>
            A flag is a reason to look, and changes no mark. A factor of 1 is an even share. To adjust marks by the
            factors, go to <a href={placeOf(course, 'marks')}>Marks</a>.
          </small>
        )}
      </>
    );
  }
  return <Loaded resource={resource}>{body}</Loaded>;
}
