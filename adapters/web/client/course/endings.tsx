import type { JSX } from 'preact';
import { ConfirmButton } from '../parts/dialog.js';
import { toast } from '../parts/toasts.js';
import { call } from '../shell/api.js';
import { go, placeOf } from '../shell/place.js';
import { useCourse } from './course-context.js';

export function Endings(): JSX.Element {
  const { course, path, change, isAccount } = useCourse();
  const leave = (): void => go(placeOf(course.id));
  return (
    <div class="actions">
      {course.round?.state === 'published' && (
        <ConfirmButton
          title="Start a new round?"
          consequence="Students keep their teams and channels until you publish new ones. This round's board can no longer be changed or downloaded."
          confirm="Start the round"
          onConfirm={() => change('POST', '/round/next').then(leave)}
        >
          Start a new round
        </ConfirmButton>
      )}
      <ConfirmButton
        title="Withdraw every personal link?"
        consequence="Every student is signed out, and the links that you sent stop working. Their answers stay, and you can download new links."
        confirm="Withdraw them"
        onConfirm={() => change('POST', '/links/revoke').then(() => toast('The links were withdrawn.'))}
      >
        Withdraw all links
      </ConfirmButton>
      {course.round && (
        <ConfirmButton
          look="danger"
          title="Archive this round?"
          consequence="Students no longer see these teams, and their channels are archived. This cannot be undone, so download what you need first."
          confirm="Archive the round"
          onConfirm={() => change('POST', '/round/archive').then(leave)}
        >
          Archive this round
        </ConfirmButton>
      )}
      {isAccount && (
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
