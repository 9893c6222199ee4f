import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Preview, Row, RowState } from '../../../../src/course/assessment/gradebook/preview.js';
import type { SendRequest } from '../../../../src/course/assessment/gradebook/send.js';
import type { GradebookStatus } from '../../../../src/course/assessment/gradebook/status.js';
import { hasCode } from '../../../../src/errors.js';
import { Bullets } from '../parts/bullets.js';
import { Button } from '../parts/button.js';
import { Check } from '../parts/fields.js';
import { Notes, Notice } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { call } from '../shell/api.js';
import { useResource } from '../shell/use-resource.js';
import { byName, count, numeral } from '../shell/wording.js';
import { useCourse } from './course-context.js';

/** Those that need a look come first. */
const statesIn = (lms: string): Record<RowState, { cell: string; summary: string }> => ({
  edited: { cell: 'Replace', summary: `changed in ${lms}` },
  absent: { cell: `Not in ${lms}`, summary: `not in ${lms}, so not sent` },
  changed: { cell: 'Changed', summary: 'changed' },
  new: { cell: 'New', summary: 'new' },
  unmarked: { cell: 'No mark', summary: 'without a mark, so not sent' },
  unchanged: { cell: 'Unchanged', summary: 'unchanged, so not sent again' },
});

function columnText({ label, maximum, state }: Preview['column']): string {
  if (state === 'existing')
    return `The marks go in the column “${label}”${maximum === 100 ? '' : `, which is out of ${maximum}. They are scaled to that, and shown here out of 100`}.`;
  const made = `“${label}”, out of 100, will be added to the gradebook.`;
  return state === 'new' ? `A column ${made}` : `The earlier column has been deleted. A new one, ${made}`;
}

interface Props {
  lms: string;
  onStarted(status: GradebookStatus): void;
  onClose(): void;
}

interface ChangesProps extends Pick<Props, 'lms' | 'onClose'> {
  preview: Preview;
  send(request: Omit<SendRequest, 'seen'>): Promise<void>;
}

function Changes({ lms, preview: { column, rows, warnings }, send, onClose }: ChangesProps): JSX.Element {
  const { course } = useCourse();
  const [replace, setReplace] = useState<string[]>([]);
  const states = statesIn(lms);
  const order = Object.keys(states) as RowState[];
  const having = (wanted: RowState): Row[] => rows.filter(({ state }) => state === wanted).sort(byName);
  const edited = having('edited');
  const kept = having('unmarked').filter(({ inLms }) => inLms !== null).length;
  const ticked = new Set(replace);
  const going = [...having('new'), ...having('changed'), ...edited.filter(({ memberId }) => ticked.has(memberId))];
  const total = going.length;
  const withFeedback = going.filter(({ hasFeedback }) => hasFeedback).length;

  function effectOf({ memberId, state }: Row): JSX.Element | string {
    if (state !== 'edited') return states[state].cell;
    const others = replace.filter((id) => id !== memberId);
    const tick = (isOn: boolean): void => setReplace(isOn ? [...others, memberId] : others);
    return <Check label={states.edited.cell} checked={ticked.has(memberId)} onChange={tick} />;
  }

  return (
    <>
      <p>{columnText(column)}</p>
      <Bullets
        lines={order.flatMap((state) => {
          const { length } = having(state);
          return length > 0 ? `${numeral(length)} ${states[state].summary}` : [];
        })}
      />
      <Notes noun="reason to wait" nouns="reasons to wait" notes={warnings} />
      {edited.length > 0 && (
        <Notice tone="warning">
          <div class="stack">
            <span>
              Someone has changed {count(edited.length, 'grade')} in {lms}. {edited.length === 1 ? 'It' : 'Each'} stays
              as it is there unless you tick Replace.
            </span>
            {edited.length > 1 && (
              <Check
                label="Replace them all"
                checked={replace.length === edited.length}
                onChange={(isOn) => setReplace(isOn ? edited.map(({ memberId }) => memberId) : [])}
              />
            )}
          </div>
        </Notice>
      )}
      {kept > 0 && (
        <Notice tone="warning">
          {count(kept, 'student has', 'students have')} no mark here but a grade in {lms}, which stays. Clear it there
          if it should go.
        </Notice>
      )}
      {course.lms === 'moodle' && withFeedback > 0 && (
        <Notice>
          {count(withFeedback, 'of these grades has', 'of these grades have')} feedback in Moodle. Its words stay, but
          any formatting or picture is lost.
        </Notice>
      )}
      {course.lms === 'canvas' && column.state === 'existing' && having('new').length > 0 && (
        <Notice tone="warning">
          Canvas shows formteams a student's grade only once a mark has been sent for them. A new mark replaces any
          grade that was typed there before.
        </Notice>
      )}
      {total > 0 && (
        <Notice tone="warning">
          Students can see their mark in {lms} at once, and it counts in the course total, unless the column is set
          otherwise there.{column.state !== 'existing' && ' To hide it first, make only the column.'}
        </Notice>
      )}
      <div class="actions end">
        <Button onClick={onClose}>Cancel</Button>
        {column.state !== 'existing' && (
          <Button onClick={() => send({ columnOnly: true })}>Make only the column</Button>
        )}
        <Button look="primary" disabled={total === 0} onClick={() => send({ replace })}>
          {total === 0 ? 'Nothing to send' : `Send ${count(total, 'mark')}`}
        </Button>
      </div>
      <Table
        label="Who gets which mark"
        rows={order.flatMap(having)}
        columns={[
          { head: 'Student', cell: ({ name }) => name },
          column.state === 'existing' && { head: 'There now', class: 'number', cell: ({ inLms }) => inLms ?? '–' },
          { head: 'Mark', class: 'number', cell: ({ mark }) => mark ?? '–' },
          { head: 'Change', cell: effectOf },
        ]}
      />
    </>
  );
}

export function GradebookPreview({ lms, onStarted, onClose }: Props): JSX.Element {
  const { setPath } = useCourse();
  const { data, error, reload } = useResource<Preview>(`${setPath}/gradebook/preview`);
  if (error)
    return (
      <Notice tone="error" action={!hasCode(error, 'forbidden') && <Button onClick={reload}>Try again</Button>}>
        {error.message}
      </Notice>
    );
  if (!data) return <p role="status">Comparing with the gradebook in {lms}…</p>;
  const { seen } = data;

  async function send(request: Omit<SendRequest, 'seen'>): Promise<void> {
    try {
      onStarted(await call<GradebookStatus>('POST', `${setPath}/gradebook`, { ...request, seen }));
      onClose();
    } catch (refusal) {
      if (hasCode(refusal, 'conflict')) await reload();
      throw refusal;
    }
  }
  return <Changes key={seen} lms={lms} preview={data} send={send} onClose={onClose} />;
}
