import type { JSX } from 'preact';
import type { GradeItem } from '../../../../src/ports/lms.js';
import { Button } from '../parts/button.js';
import { ConfirmButton } from '../parts/dialog.js';
import { Check } from '../parts/fields.js';
import { Loaded, Notes, Notice } from '../parts/states.js';
import { useResource } from '../shell/use-resource.js';
import { lmsNames, shortTime } from '../shell/wording.js';
import { useCourse } from './course-context.js';

export function SyncButton(): JSX.Element {
  const { lms, change } = useCourse();
  return (
    <Button icon="refresh" disabled={lms?.syncing} onClick={() => change('POST', '/lms/sync')}>
      {lms?.syncing ? 'Syncing…' : 'Sync now'}
    </Button>
  );
}

/** Canvas does not let its consent page be framed. */
function Connect({ url }: { url: string }): JSX.Element {
  return (
    <a class="button plain" href={url} target="_blank" rel="noreferrer">
      Connect Canvas
    </a>
  );
}

/** Whatever stands between this course and its LMS. */
export function LmsNotices(): JSX.Element | null {
  const { course, lms, change } = useCourse();
  if (!lms) return null;
  const { sync, gradeSource, writeGroups } = course;
  const lacksAccess = lms.state !== 'ready' && (gradeSource.kind === 'lms' || writeGroups);
  const warnings = sync?.warnings ?? [];
  // A sync that wanted grades and had no access says so itself, with the remedy.
  const isExplained = gradeSource.kind === 'lms' && warnings.length > 0;
  const notes = lacksAccess && !isExplained ? [lms.detail, ...warnings] : warnings;
  const connect = lms.state === 'connect' && lacksAccess && lms.connectUrl && <Connect url={lms.connectUrl} />;
  const accept = (
    <ConfirmButton
      title="Accept the smaller roster?"
      consequence="Students whom the LMS no longer lists leave the class. Check there first that they have really gone."
      confirm="Accept it"
      onConfirm={() => change('POST', '/lms/sync', { acceptSmaller: true })}
    >
      Accept the smaller roster
    </ConfirmButton>
  );
  return (
    <>
      {sync && (sync.error || sync.held) && (
        <Notice tone="warning" action={sync.held ? accept : <SyncButton />}>
          {sync.error ?? 'The LMS listed far fewer students than before, so the roster was left as it was.'}
        </Notice>
      )}
      <Notes noun="note on the roster" nouns="notes on the roster" notes={notes} action={connect} />
    </>
  );
}

export function LmsSettings(): JSX.Element | null {
  const { course, lms, change } = useCourse();
  if (!lms) return null;
  return (
    <>
      <p>{lms.detail}</p>
      {course.sync && <small>Last read on {shortTime(course.sync.at, course.timeZone)}.</small>}
      <div class="actions">
        <SyncButton />
        {lms.state === 'connect' && lms.connectUrl && <Connect url={lms.connectUrl} />}
        {lms.state === 'ready' && lms.connectUrl && (
          <ConfirmButton
            title={`Disconnect ${lmsNames[lms.product]}?`}
            consequence="Grades are no longer read, nor groups written, until a teacher connects it again."
            confirm="Disconnect it"
            onConfirm={() => change('DELETE', '/lms')}
          >
            Disconnect
          </ConfirmButton>
        )}
      </div>
    </>
  );
}

export function GradeItems({ chosen, onChange }: { chosen: string[]; onChange(ids: string[]): void }): JSX.Element {
  const list = useResource<{ items: GradeItem[] }>(`${useCourse().path}/lms/grade-items`);
  return (
    <Loaded resource={list}>
      {({ items }) => (
        <fieldset class="choices">
          <legend>Grade items</legend>
          <small>With none ticked, the course total is used. With several, the mean of their percentages.</small>
          {items.map(({ id, name }) => (
            <Check
              key={id}
              label={name}
              checked={chosen.includes(id)}
              onChange={(on) => onChange(on ? [...chosen, id] : chosen.filter((other) => other !== id))}
            />
          ))}
        </fieldset>
      )}
    </Loaded>
  );
}
