import type { ComponentChildren, JSX } from 'preact';
import type { SurveyStatus } from '../../../../src/course/assessment/status.js';
import { useCourse } from '../course/course-context.js';
import { Button } from '../parts/button.js';
import { ConfirmButton, DialogButton } from '../parts/dialog.js';
import { Meter, Notice } from '../parts/states.js';
import { toast } from '../parts/toasts.js';
import { count, longTime, numeral, shortTime } from '../shell/wording.js';
import { DeadlineForm, daysLater } from './deadline-form.js';
import { type Act, type NameOf, useMayRun } from './surveys-api.js';
import { WhoHasAnswered } from './who-has-answered.js';

interface Props {
  status: SurveyStatus;
  nameOf: NameOf;
  act: Act;
  /** What to know before anyone is let answer again. */
  caution?: string | undefined;
  /** More buttons. */
  children?: ComponentChildren;
}

function Reached({ status: { reach, students, isOpen } }: Pick<Props, 'status'>): JSX.Element | null {
  if (!isOpen) return null;
  if (!reach) return <Notice>This course sends no messages, so tell the students that it is on their pages.</Notice>;
  return (
    <Notice tone={reach.missed > 0 ? 'warning' : reach.pending > 0 ? 'info' : 'good'}>
      Reached {numeral(reach.reached)} of {count(students.length, 'student')}.{' '}
      {reach.pending > 0 && `${count(reach.pending, 'message')} still to send. `}
      {reach.pending + reach.byEmail > 0 && reach.mailFault && `No email is going out. ${reach.mailFault} `}
      {reach.missed > 0 && `${numeral(reach.missed)} could not be reached: the list below says why.`}
    </Notice>
  );
}

/** How far a check-in or a peer review has come, with the steps that they share. */
export function SurveyProgress(props: Props): JSX.Element {
  const { status, act, caution, children } = props;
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
        {mayRun && reach && students.some(({ progress }) => progress !== 'answered') && (
          <Button onClick={remind}>Remind</Button>
        )}
        {mayRun && (
          <DialogButton
            look="quiet"
            title={isOpenToAll ? `The deadline of ${name}` : `Reopen ${name}`}
            content={(close) => (
              <DeadlineForm
                initial={isOpenToAll ? deadline : daysLater(deadline)}
                hint={
                  isOpenToAll
                    ? 'No message is sent about the change.'
                    : `Those who have not answered are asked again. ${caution ?? ''}`
                }
                onSave={(time) => act('POST', `/surveys/${id}/extend`, { deadline: time }).then(close)}
              />
            )}
          >
            {isOpenToAll ? 'Change the deadline' : 'Reopen'}
          </DialogButton>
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
      <WhoHasAnswered {...props} />
    </>
  );
}
