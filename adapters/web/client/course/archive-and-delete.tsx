import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { CourseSummary } from '../../routes/courses.js';
import { ConfirmButton, DialogButton } from '../parts/dialog.js';
import { Form, Input } from '../parts/fields.js';
import { toast } from '../parts/toasts.js';
import { call } from '../shell/api.js';
import { go, placeOf } from '../shell/place.js';
import { useCourse } from './course-context.js';

function CopyForm(): JSX.Element {
  const { course, path } = useCourse();
  const [title, setTitle] = useState(course.title);
  const copy = async (): Promise<void> => go(placeOf(await call<CourseSummary>('POST', `${path}/copy`, { title })));
  return (
    <Form submit="Copy the course" onSubmit={copy}>
      <p>The copy gets these settings and team sets. It has no students, teams, rules, deadlines or chat link.</p>
      <Input label="Name of the copy" value={title} onInput={setTitle} required autofocus />
    </Form>
  );
}

export function ArchiveAndDelete(): JSX.Element {
  const { course, path, change, changeSet, isAccount, isArchived } = useCourse();
  const ownsCourse = isAccount && course.you.role === 'instructor';
  return (
    <div class="actions">
      {ownsCourse && (
        <DialogButton title="Copy this course" content={() => <CopyForm />}>
          Copy to next year
        </DialogButton>
      )}
      <ConfirmButton
        title="Withdraw every personal link?"
        consequence="Every student is signed out, and the links that you sent stop working. Their answers stay, and you can download new links."
        confirm="Withdraw them"
        onConfirm={() => change('POST', '/links/revoke').then(() => toast('The links were withdrawn.'))}
      >
        Withdraw all links
      </ConfirmButton>
      {course.set && !isArchived && (
        <ConfirmButton
          look="danger"
          title={`Archive ${course.set.name}?`}
          consequence="Students no longer see these teams, their channels are archived, and any check-in or peer review closes. This cannot be undone. You can still read, download and mark the teams."
          confirm="Archive the team set"
          onConfirm={() => changeSet('POST', '/archive').then(() => go(placeOf(course)))}
        >
          Archive this team set
        </ConfirmButton>
      )}
      {ownsCourse && (
        <ConfirmButton
          look="danger"
          title={`Delete ${course.title}?`}
          consequence="Its students, choices, teams and links are deleted for good. Channels and LMS groups that were made stay where they are."
          confirm="Delete the course"
          onConfirm={() => call('DELETE', path).then(() => go('#/'))}
        >
          Delete this course
        </ConfirmButton>
      )}
    </div>
  );
}
