import type { ComponentProps, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MarksView } from '../../../../src/course/assessment/marks/view.js';
import { FormteamsError } from '../../../../src/errors.js';
import { describePeerSettings } from '../../../../src/marks/peers/adjust.js';
import { type Criterion, criteria, criterionLabels } from '../../../../src/marks/types.js';
import { tidy } from '../../../../src/marks/weights.js';
import { useCourse } from '../course/course-context.js';
import { DialogButton } from '../parts/dialog.js';
import { Form, Input, Select } from '../parts/fields.js';
import { placeOf } from '../shell/place.js';
import { useMarks } from './use-marks.js';

const percentText = (part: number): string => String(tidy(100 * part));

type Fields = Record<'scheme' | 'reviewId' | keyof MarksView['peer'] | Criterion, string>;

const fieldsOf = ({ scheme, reviewId, peer, weights }: MarksView): Fields => ({
  scheme,
  reviewId: reviewId ?? '',
  weight: percentText(peer.weight),
  penalty: percentText(peer.penalty),
  minFactor: String(peer.minFactor ?? ''),
  maxFactor: String(peer.maxFactor ?? ''),
  section: percentText(weights.section),
  integration: percentText(weights.integration),
  review: percentText(weights.review),
  structure: percentText(weights.structure),
  participation: percentText(weights.participation),
});

function SchemeForm({ onDone }: { onDone(): void }): JSX.Element {
  const { view, change } = useMarks();
  // Only what was touched is sent, so a colleague's changes to the rest survive.
  const [edits, setEdits] = useState<Partial<Fields>>({});
  const fields = { ...fieldsOf(view), ...edits };
  const edit =
    (name: keyof Fields): ((value: string) => void) =>
    (value) =>
      setEdits((before) => ({ ...before, [name]: value }));
  const numeric = (name: keyof Fields): Omit<ComponentProps<typeof Input>, 'label'> => ({
    type: 'number',
    step: 'any',
    min: 0,
    value: fields[name],
    onInput: edit(name),
  });

  async function save(): Promise<void> {
    const part = (text: string | undefined): number | undefined =>
      text === undefined ? text : tidy(Number(text) / 100);
    const cap = (text: string | undefined): number | null | undefined =>
      text === undefined ? text : text ? Number(text) : null;
    const isPaper = fields.scheme === 'paper';
    const total = tidy(criteria.reduce((sum, criterion) => sum + Number(fields[criterion]), 0));
    if (isPaper && total !== 100) throw new FormteamsError('bad-input', `The weights come to ${total}%. Make it 100%.`);
    const { scheme, reviewId, weight, penalty, minFactor, maxFactor } = edits;
    await change('PATCH', '', {
      scheme,
      reviewId: reviewId === '' ? null : reviewId,
      weights: isPaper ? Object.fromEntries(criteria.map((name) => [name, part(fields[name])])) : undefined,
      peer: { weight: part(weight), penalty: part(penalty), minFactor: cap(minFactor), maxFactor: cap(maxFactor) },
    });
    onDone();
  }

  return (
    <Form submit="Save" onSubmit={save}>
      <Select
        label="What you mark"
        hint="Changing this keeps what was typed under the other."
        value={fields.scheme}
        onChange={edit('scheme')}
        options={[
          ['team', 'One mark for each team'],
          ['paper', "The paper's scheme, mostly individual"],
        ]}
      />
      {fields.scheme === 'paper' && (
        <div class="marks-fields">
          {criteria.map((name) => (
            <Input
              key={name}
              label={`${criterionLabels[name]} (%)`}
              hint={name === 'review' && 'Your score for the review that they wrote.'}
              {...numeric(name)}
              max={100}
              required
            />
          ))}
        </div>
      )}
      <Select
        label="Adjust by a peer review"
        hint={
          view.reviews.length > 0
            ? 'Each student gets a factor from their teammates, where 1 is an even share.'
            : 'This team set has had none yet.'
        }
        value={fields.reviewId}
        onChange={edit('reviewId')}
        options={[
          ['', 'No'],
          ...view.reviews.map(({ id, name, isOpen }) => [id, isOpen ? `${name} (still open)` : name] as const),
        ]}
      />
      {fields.reviewId !== '' && (
        <div class="marks-fields">
          <Input
            label="Weight (%)"
            hint="How much of the group's mark follows the factor."
            {...numeric('weight')}
            max={100}
            required
          />
          <Input
            label="Penalty (%)"
            hint="Off their mark, for not answering."
            {...numeric('penalty')}
            max={100}
            required
          />
          <Input label="Lowest factor" hint="Such as 0.7. Optional." {...numeric('minFactor')} max={1} />
          <Input label="Highest factor" hint="Such as 1.1. Optional." {...numeric('maxFactor')} min={1} />
        </div>
      )}
    </Form>
  );
}

export function Scheme(): JSX.Element {
  const { scheme, reviewId, reviews, peer } = useMarks().view;
  const { course } = useCourse();
  const review = reviews.find(({ id }) => id === reviewId);
  const base =
    scheme === 'team'
      ? "Each student gets their team's mark, out of 100"
      : 'Each student gets three scores of their own and two of their team, each out of 100';
  const unused = reviews.length > 0 ? ' No peer review adjusts it.' : '';
  return (
    <div class="spread">
      <p class="marks-scheme">
        {review ? `${base}, adjusted by ${review.name}. ${describePeerSettings(peer)}` : `${base}.${unused}`}{' '}
        {review && <a href={placeOf(course, 'ratings')}>Check its flags first.</a>}
      </p>
      <div class="actions">
        <DialogButton icon="edit" title="How marks are worked out" content={(close) => <SchemeForm onDone={close} />}>
          Change how
        </DialogButton>
      </div>
    </div>
  );
}
