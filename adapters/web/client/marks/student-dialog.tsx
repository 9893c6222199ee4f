import type { JSX } from 'preact';
import { Fragment } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { longestReason } from '../../../../src/course/assessment/marks/limits.js';
import { FormteamsError } from '../../../../src/errors.js';
import { parseScore } from '../../../../src/marks/scores.js';
import { useCourse } from '../course/course-context.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Form, Input } from '../parts/fields.js';
import { TextArea } from '../parts/text-area.js';
import { shortTime } from '../shell/wording.js';
import { stepsOf } from './steps.js';
import { textOf } from './typing.js';
import { markText, type StudentRow, useMarks } from './use-marks.js';

interface Props {
  student: StudentRow;
  onClose(): void;
}

function OverrideForm({ student, onClose }: Props): JSX.Element {
  const { change } = useMarks();
  const { override } = student;
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => box.current?.querySelector('input')?.focus(), []);
  const [text, setText] = useState(textOf(override?.mark));
  const [reason, setReason] = useState(override?.reason ?? '');
  // What was there when the form opened, or when a save was last refused.
  const [seen, setSeen] = useState<{ was: number | null } | null>({ was: override?.mark ?? null });

  async function save(mark: number | null): Promise<void> {
    const was = (seen ?? { was: override?.mark ?? null }).was;
    setSeen(null);
    await change('PATCH', `/students/${encodeURIComponent(student.memberId)}`, { mark, reason, was });
    onClose();
  }
  function submit(): Promise<void> {
    const mark = parseScore(text.trim());
    if (mark === null) throw new FormteamsError('bad-input', 'Give a mark from 0 to 100.');
    return save(mark);
  }

  return (
    <div ref={box}>
      <Form
        submit="Override the mark"
        onSubmit={submit}
        aside={override && <Button onClick={() => save(null)}>Remove the override</Button>}
      >
        <Input
          label="Their mark"
          hint="Out of 100. It stays whatever else changes."
          value={text}
          onInput={setText}
          required
        />
        <TextArea label="Reason, for the staff" value={reason} maxLength={longestReason} onInput={setReason} />
      </Form>
    </div>
  );
}

export function StudentDialog({ student, onClose }: Props): JSX.Element {
  const { view } = useMarks();
  const { timeZone } = useCourse().course;
  const { override, overriddenBy } = student;
  const [isEditing, setEditing] = useState(false);
  return (
    <Dialog title={student.name} onClose={onClose}>
      <dl class="facts">
        {stepsOf(view, student).map(([name, words]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{words}</dd>
          </Fragment>
        ))}
        {override && (
          <>
            <dt>Overridden</dt>
            <dd>
              <span class="lines">{override.reason}</span>{' '}
              <small>
                {overriddenBy}, {shortTime(override.at, timeZone)}
              </small>
            </dd>
          </>
        )}
        <dt>Mark</dt>
        <dd>
          <strong>{student.mark === null ? 'Unmarked' : markText(student.mark)}</strong>
        </dd>
      </dl>
      {isEditing ? (
        <OverrideForm student={student} onClose={onClose} />
      ) : (
        <div class="actions">
          <Button icon="edit" onClick={() => setEditing(true)}>
            {override ? 'Change the override' : 'Give another mark'}
          </Button>
        </div>
      )}
    </Dialog>
  );
}
