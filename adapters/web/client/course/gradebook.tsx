import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { GradebookStatus, SendReport } from '../../../../src/course/assessment/gradebook/status.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Meter, Notice } from '../parts/states.js';
import { useResource } from '../shell/use-resource.js';
import { count, listed, lmsNames, numeral, shortTime } from '../shell/wording.js';
import { useCourse } from './course-context.js';
import { GradebookPreview } from './gradebook-preview.js';

const namesShown = 20;

function someOf(names: string[]): string {
  const more = names.length - namesShown;
  return listed(more > 0 ? [...names.slice(0, namesShown), `${numeral(more)} more`] : names);
}

function Progress({ report: { total, waiting, problem } }: { report: SendReport }): JSX.Element {
  const done = total - waiting;
  return (
    <>
      <p>
        {total === 0
          ? 'Making the column…'
          : `Sending: ${numeral(done)} of ${numeral(total)}. You can leave this page.`}
      </p>
      <Meter label="Marks sent" value={done} of={total} />
      {problem && <Notice tone="warning">formteams is trying again by itself. {problem}</Notice>}
    </>
  );
}

const fellShort = ({ sent, total, problem }: SendReport): boolean => sent < total || problem !== null;

function Outcome({ report, at }: { report: SendReport; at: string }): JSX.Element {
  const { label, total, sent, waiting, failures, leftOut, problem } = report;
  if (total === 0)
    return problem ? <Notice tone="warning">{problem}</Notice> : <p>The column “{label}” is in the gradebook.</p>;
  const stopped = waiting > 0 ? `It stopped with ${count(waiting, 'mark')} to go.` : 'The column was not read back.';
  return (
    <Notice tone={fellShort(report) ? 'warning' : 'good'}>
      <div class="stack">
        <strong>
          Sent {numeral(sent)} of {numeral(total)} to “{label}” on {at}.
        </strong>
        {problem && (
          <p>
            {stopped} {problem}
          </p>
        )}
        {[...failures, ...leftOut].map(({ reason, students }) => (
          <p key={reason}>
            {reason}: {someOf(students)}.
          </p>
        ))}
      </div>
    </Notice>
  );
}

function Gradebook({ lms, version }: { lms: string; version: string | number }): JSX.Element {
  const { course, setPath } = useCourse();
  const [isOpen, setOpen] = useState(false);
  const status = useResource<GradebookStatus>(`${setPath}/gradebook`, {
    version,
    pollMs: (data) => (data?.latest?.finishedAt === null ? 1000 : 30_000),
  });
  const { obstacle = null, latest = null, unsent = 0 } = status.data ?? {};
  const isSending = latest?.finishedAt === null;
  return (
    <section class="card stack">
      <h2>Gradebook</h2>
      {status.error && <Notice tone="warning">{status.error.message}</Notice>}
      {obstacle && <Notice>{obstacle}</Notice>}
      <div class="stack" role="status">
        {!latest && !obstacle && <p>Put these marks in a column of the gradebook in {lms}. You see a preview first.</p>}
        {latest && isSending && <Progress report={latest} />}
        {latest?.finishedAt && <Outcome report={latest} at={shortTime(latest.finishedAt, course.timeZone)} />}
        {unsent > 0 && <p>{count(unsent, 'mark is', 'marks are')} new or changed, and not yet sent.</p>}
      </div>
      {status.data && !obstacle && (
        <div class="actions">
          <Button disabled={isSending} onClick={() => setOpen(true)}>
            {latest && !isSending && fellShort(latest) ? 'Try again' : `Send to ${lms}…`}
          </Button>
        </div>
      )}
      {isOpen && (
        <Dialog title={`Send marks to ${lms}`} isWide onClose={() => setOpen(false)}>
          <GradebookPreview lms={lms} onStarted={status.set} onClose={() => setOpen(false)} />
        </Dialog>
      )}
    </section>
  );
}

/** For the shown team set. `version` is anything that changes when its marks do. */
export function SendToGradebook({ version = '' }: { version?: string | number }): JSX.Element | null {
  const { course, isPresenting } = useCourse();
  if (!course.lms || !course.set || isPresenting) return null;
  return <Gradebook lms={lmsNames[course.lms]} version={version} />;
}
