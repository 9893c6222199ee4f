import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { StudentProgress, SurveyStatus } from '../../../../src/course/assessment/status.js';
import { useCourse } from '../course/course-context.js';
import { Button, type ButtonProps } from '../parts/button.js';
import { ConfirmButton, DialogButton } from '../parts/dialog.js';
import { Form, Input } from '../parts/fields.js';
import { Meter, Notice } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { toast } from '../parts/toasts.js';
import { call, type Method } from '../shell/api.js';
import { count, inputTime, longTime, numeral, shortTime } from '../shell/wording.js';

/** Calls the shown set's API, and then loads the view again, whether or not that worked. */
export type Act = <T = void>(method: Method, subpath: string, body?: unknown) => Promise<T>;

export const acting =
  (setPath: string, reload: () => Promise<unknown>): Act =>
  <T,>(method: Method, subpath: string, body?: unknown) =>
    call<T>(method, setPath + subpath, body).finally(reload);

export type NameOf = (memberId: string) => string;

export function namerOf(names: readonly [string, string][]): NameOf {
  const known = new Map(names);
  return (id) => known.get(id) ?? 'A former student';
}

/** Whether this person may change the set's surveys. */
export function useMayRun(): boolean {
  const { course, isArchived } = useCourse();
  return course.you.runsSet && !isArchived && Boolean(course.set?.publication);
}

interface DeadlineProps extends Omit<ButtonProps, 'onClick'> {
  title: string;
  initial: number;
  hint: string;
  onSave(deadline: string): Promise<void>;
}

function DeadlineForm({ initial, hint, onSave }: Pick<DeadlineProps, 'initial' | 'hint' | 'onSave'>): JSX.Element {
  const { timeZone } = useCourse().course;
  const [deadline, setDeadline] = useState(inputTime(initial, timeZone));
  return (
    <Form submit="Save" onSubmit={() => onSave(deadline)}>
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

function DeadlineButton({ initial, hint, onSave, ...opener }: DeadlineProps): JSX.Element {
  return (
    <DialogButton
      {...opener}
      content={(close) => <DeadlineForm initial={initial} hint={hint} onSave={(time) => onSave(time).then(close)} />}
    />
  );
}

const daysLater = (time: number): number => Math.max(time, Date.now()) + 2 * 24 * 3_600_000;

interface Props {
  status: SurveyStatus;
  nameOf: NameOf;
  act: Act;
  /** More buttons. */
  children?: ComponentChildren;
}

function Extension({
  status,
  nameOf,
  act,
  student: { id, extendedTo },
}: Props & { student: StudentProgress }): JSX.Element {
  const extend = (deadline: string | null): Promise<void> =>
    act('POST', `/reviews/${status.id}/extensions`, { member: id, deadline });
  return (
    <div class="actions">
      <DeadlineButton
        look="quiet"
        label={`Give longer to ${nameOf(id)}`}
        title={`Give longer to ${nameOf(id)}`}
        initial={extendedTo ?? daysLater(status.deadline)}
        hint="Only they are told. What they have saved is still there."
        onSave={extend}
      >
        Give longer
      </DeadlineButton>
      {extendedTo !== null && extendedTo > Date.now() && (
        <Button look="quiet" label={`End the extension of ${nameOf(id)}`} onClick={() => extend(null)}>
          End the extension
        </Button>
      )}
    </div>
  );
}

const progressWords = { answered: 'Answered', begun: 'Begun', waiting: 'No answer' };

function Students(props: Props): JSX.Element {
  const { status, nameOf } = props;
  const { timeZone } = useCourse().course;
  const mayExtend = useMayRun() && status.kind === 'review';
  const rows = status.students.toSorted(
    (a, b) => Number(a.progress === 'answered') - Number(b.progress === 'answered'),
  );
  return (
    <details>
      <summary>Who has answered</summary>
      <Table<StudentProgress>
        label={`Who has answered ${status.name}`}
        rows={rows}
        columns={[
          { head: 'Student', cell: ({ id }) => nameOf(id) },
          { head: 'Team', class: 'wide-only', cell: ({ team }) => team },
          {
            head: 'Answer',
            cell: ({ progress, unreachable, extendedTo }) => (
              <>
                <span class={`pill ${progress === 'answered' ? 'good' : ''}`}>{progressWords[progress]}</span>{' '}
                {extendedTo !== null && <small>Has until {shortTime(extendedTo, timeZone)}. </small>}
                {unreachable && <small>Not reached. {unreachable}</small>}
              </>
            ),
          },
          mayExtend && { head: 'Extension', cell: (student) => <Extension {...props} student={student} /> },
        ]}
      />
    </details>
  );
}

function Reached({ status: { reach, students, isOpen } }: Pick<Props, 'status'>): JSX.Element | null {
  if (!isOpen) return null;
  if (!reach) return <Notice>This course sends no messages, so tell the students that it is on their pages.</Notice>;
  return (
    <Notice tone={reach.missed > 0 ? 'warning' : reach.pending > 0 ? 'info' : 'good'}>
      Reached {numeral(reach.reached)} of {count(students.length, 'student')}.{' '}
      {reach.pending > 0 && `${count(reach.pending, 'message')} still to send. ${reach.mailFault ?? ''} `}
      {reach.missed > 0 && `${numeral(reach.missed)} could not be reached: the list below says why.`}
    </Notice>
  );
}

/** How far a check-in or a peer review has come, with the steps that they share. */
export function SurveyProgress(props: Props): JSX.Element {
  const { status, act, children } = props;
  const { id, name, deadline, isOpen, answered, students, reach } = status;
  const { timeZone } = useCourse().course;
  const mayRun = useMayRun();
  const isOpenToAll = isOpen && !status.isOnlyExtended;

  async function remind(): Promise<void> {
    const sent = await act<{ students: number; sendAt: number }>('POST', `/surveys/${id}/remind`);
    const isLater = sent.sendAt > Date.now() + 600_000;
    const when = isLater ? ` It is night, so this waits until ${shortTime(sent.sendAt, timeZone)}.` : '';
    toast(`Reminding ${count(sent.students, 'student')}.${when}`);
  }

  return (
    <>
      <p>
        {isOpenToAll ? `${name} is open until ${longTime(deadline, timeZone)}.` : `${name} has closed`}
        {!isOpenToAll && (isOpen ? ', except to those with an extension.' : '.')}{' '}
        <strong>
          {numeral(answered)} of {numeral(students.length)} have answered.
        </strong>
      </p>
      {isOpen && <Meter label={`Students who have answered ${name}`} value={answered} of={students.length} />}
      <Reached status={status} />
      <div class="actions">
        {children}
        {mayRun && reach && answered < students.length && <Button onClick={remind}>Remind</Button>}
        {mayRun && (
          <DeadlineButton
            look="quiet"
            title={isOpenToAll ? `The deadline of ${name}` : `Reopen ${name}`}
            initial={isOpenToAll ? deadline : daysLater(deadline)}
            hint={isOpenToAll ? 'No message is sent about the change.' : 'Those who have not answered are asked again.'}
            onSave={(time) => act('POST', `/surveys/${id}/extend`, { deadline: time })}
          >
            {isOpenToAll ? 'Change the deadline' : 'Reopen'}
          </DeadlineButton>
        )}
        {mayRun && isOpen && (
          <ConfirmButton
            look="quiet"
            title={`Close ${name}?`}
            consequence={`It stops taking answers now. ${count(students.length - answered, 'student')} will not have answered. You can reopen it.`}
            confirm="Close it now"
            onConfirm={() => act('POST', `/surveys/${id}/close`)}
          >
            Close now
          </ConfirmButton>
        )}
      </div>
      <Students {...props} />
    </>
  );
}
