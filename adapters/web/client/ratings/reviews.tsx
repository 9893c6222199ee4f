import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ReviewsView } from '../../routes/surveys.js';
import { useCourse } from '../course/course-context.js';
import { DialogButton } from '../parts/dialog.js';
import { Check, Form, Input, Select } from '../parts/fields.js';
import { Loaded } from '../parts/states.js';
import { useResource } from '../shell/use-resource.js';
import { inputTime } from '../shell/wording.js';
import { CriteriaEditor } from './criteria-editor.js';
import { ReviewPanel } from './review.js';
import { acting, useMayRun } from './surveys-api.js';

function StartForm({ view, onStart }: { view: ReviewsView; onStart(body: object): Promise<void> }): JSX.Element {
  const { timeZone } = useCourse().course;
  const [deadline, setDeadline] = useState(inputTime(view.usual.deadline, timeZone));
  const [selfRatings, setSelfRatings] = useState(view.usual.selfRatings);
  const [criteria, setCriteria] = useState(view.usual.criteria);
  return (
    <Form submit="Ask the students now" onSubmit={() => onStart({ deadline, selfRatings, criteria })}>
      <Input label={`Open until (${timeZone})`} type="datetime-local" required value={deadline} onInput={setDeadline} />
      <Check label="Students rate themselves too" checked={selfRatings} onChange={setSelfRatings} />
      <CriteriaEditor criteria={criteria} onChange={setCriteria} />
      <small>Students are told: "{view.whoSees}"</small>
    </Form>
  );
}

export function Reviews(): JSX.Element {
  const { setPath } = useCourse();
  const mayRun = useMayRun();
  const resource = useResource<ReviewsView>(`${setPath}/reviews`);
  const [chosen, choose] = useState<string | null>(null);
  const act = acting(setPath, resource.reload);

  function body(view: ReviewsView): JSX.Element {
    const { reviews } = view;
    const shown = reviews.find(({ id }) => id === chosen) ?? reviews.at(-1);
    const start = mayRun && (
      <DialogButton
        look={shown ? 'quiet' : 'primary'}
        title="Start a peer review"
        content={(close) => (
          <StartForm
            view={view}
            onStart={async (settings) => {
              await act('POST', '/reviews', settings);
              choose(null);
              close();
            }}
          />
        )}
      >
        {shown ? 'Start another' : 'Start a peer review'}
      </DialogButton>
    );
    if (!shown) {
      return (
        <>
          <p class="soft">
            Each student rates their teammates, in about a minute. You see who stands out, and can adjust marks by the
            ratings or give students feedback.
          </p>
          {start ? <div class="actions">{start}</div> : <p>There has been no peer review.</p>}
        </>
      );
    }
    return (
      <>
        {reviews.length > 1 && (
          <Select label="Show" value={shown.id} options={reviews.map(({ id, name }) => [id, name])} onChange={choose} />
        )}
        <ReviewPanel key={shown.id} id={shown.id} another={start} />
      </>
    );
  }

  return (
    <section class="card stack" aria-label="Peer review">
      <h2>Peer review</h2>
      <Loaded resource={resource}>{body}</Loaded>
    </section>
  );
}
