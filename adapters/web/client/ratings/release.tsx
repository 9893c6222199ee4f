import type { JSX } from 'preact';
import type { ReleaseEffects } from '../../../../src/course/assessment/release.js';
import { useCourse } from '../course/course-context.js';
import { ConfirmButton, DialogButton } from '../parts/dialog.js';
import { Form } from '../parts/fields.js';
import { Loaded, Notice } from '../parts/states.js';
import { useResource } from '../shell/use-resource.js';
import { count } from '../shell/wording.js';
import type { Shown } from './team-ratings.js';

function ReleaseForm({ review, act, onDone }: Shown & { onDone(): void }): JSX.Element {
  const path = `/reviews/${review.id}/release`;
  const effects = useResource<ReleaseEffects>(useCourse().setPath + path);
  return (
    <Loaded resource={effects}>
      {({ students, tooFew, comments }) => (
        <Form submit="Release it" disabled={students === 0} onSubmit={() => act('POST', path).then(onDone)}>
          <p>
            {count(students, 'student')} will see the level nearest to their teammates' average for each criterion, and{' '}
            {count(comments, 'comment')} in all, without names and in random order. Nobody sees a single rating or a
            factor.
          </p>
          {tooFew > 0 && (
            <Notice>{count(tooFew, 'student')} will get nothing, since fewer than three others rated them.</Notice>
          )}
          {comments > 0 && (
            <Notice tone="warning">
              Read the comments first, and hide any that would hurt or give away their author.
            </Notice>
          )}
        </Form>
      )}
    </Loaded>
  );
}

export function Release(shown: Shown): JSX.Element | null {
  const { review, act } = shown;
  if (review.releasedAt !== null) {
    return (
      <ConfirmButton
        look="quiet"
        title="Withdraw the feedback?"
        consequence="Students can no longer open it. What they have already been shown in chat stays there."
        confirm="Withdraw it"
        onConfirm={() => act('DELETE', `/reviews/${review.id}/release`)}
      >
        Withdraw feedback
      </ConfirmButton>
    );
  }
  if (review.isOpen) return null;
  return (
    <DialogButton
      look="primary"
      title="Release feedback"
      content={(close) => <ReleaseForm {...shown} onDone={close} />}
    >
      Release feedback
    </DialogButton>
  );
}
