import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useCourse } from '../course/course-context.js';
import { Form, Input } from '../parts/fields.js';
import { inputTime } from '../shell/wording.js';

interface Props {
  initial: number;
  hint: string;
  aside?: ComponentChildren;
  onSave(deadline: string): Promise<void>;
}

/** What is offered for a deadline that is to be put off. */
export const daysLater = (time: number): number => Math.max(time, Date.now()) + 2 * 24 * 3_600_000;

export function DeadlineForm({ initial, hint, aside, onSave }: Props): JSX.Element {
  const { timeZone } = useCourse().course;
  const [deadline, setDeadline] = useState(inputTime(initial, timeZone));
  return (
    <Form submit="Save" aside={aside} onSubmit={() => onSave(deadline)}>
      <Input
        label={`Open until (${timeZone})`}
        type="datetime-local"
        required
        hint={hint}
        value={deadline}
        onInput={setDeadline}
      />
    </Form>
  );
}
