import type { JSX } from 'preact';
import type { AuditView } from '../../routes/courses.js';
import { Empty, Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { useResource } from '../shell/use-resource.js';
import { count, numeral, shortTime } from '../shell/wording.js';
import { useCourse } from './course-context.js';

function deed({ action, detail, about }: AuditView): string {
  const who = about ?? 'a student';
  const students = count(Number(detail.students), 'student');
  const deeds: Record<string, string> = {
    'add-staff': `Added ${about ?? 'a colleague'} to the staff, as ${detail.role}`,
    'change-staff': `Changed what ${about ?? 'a colleague'} may do`,
    'remove-staff': `Took ${about ?? 'a colleague'} off the staff`,
    'issue-staff-link': `Made a sign-in link for ${about ?? 'a colleague'}`,
    'add-student': `Added ${who}`,
    'edit-student': `Edited the details of ${who}`,
    'drop-student': `Dropped ${who}`,
    'restore-student': `Restored ${who}`,
    archive: 'Archived the team set',
    'change-rules': 'Changed the rules',
    close: 'Closed choices',
    'configure-course': "Changed the course's settings",
    'configure-round': "Changed the team set's settings",
    'connect-lms': 'Connected the LMS',
    'copy-course': 'Copied the course',
    'decide-groups': "Decided what happens to the LMS's groups",
    readmit: 'Let an erased student back in',
    'start-afresh': 'Started afresh with a new class',
    'disconnect-lms': 'Disconnected the LMS',
    'enter-answer': `Entered the choices of ${who}`,
    'erase-student': 'Erased a student',
    exclude: `Left ${who} out of teams`,
    export: `Downloaded the ${detail.format} file`,
    'export-student': `Exported the data of ${who}`,
    extend: 'Moved the deadline',
    form: `Formed teams, with seed ${detail.seed}`,
    import: `Uploaded ${count(Number(detail.files), 'file')}: ${detail.joined} joined and ${detail.left} left`,
    include: `Let ${who} back into teams`,
    'issue-links': detail.students === 1 ? `Made a personal link for ${who}` : `Made personal links for ${students}`,
    'install-chat': 'Added formteams to a Slack workspace',
    'join-channels': `Put ${about ?? 'staff'} in the team channels`,
    'leave-channels': `Took ${about ?? 'staff'} out of the team channels`,
    'link-account': `Linked the chat account ${detail.account} to ${who}`,
    'unlink-account': `Unlinked the chat account ${detail.account} from ${who}`,
    'link-chat': 'Linked a chat account',
    lock: `${detail.locked ? 'Locked' : 'Unlocked'} team ${detail.team}`,
    'mark-note': `Updated a note from ${who}`,
    move: `Moved ${who} to team ${detail.team}`,
    open: 'Opened choices',
    publish: 'Published the teams',
    remind: detail.students === undefined ? 'Sent a reminder' : `Reminded ${students}`,
    rename: 'Renamed a team',
    take: 'Took an alternative to the draft',
    'take-back': 'Took back a Publish',
    repair: 'Repaired the teams',
    'start-survey': `Started ${detail.survey}`,
    'extend-survey': `Moved the deadline of ${detail.survey}`,
    'extend-for-student': `Changed the deadline of ${who} in ${detail.survey}`,
    'close-survey': `Closed ${detail.survey}`,
    'repeat-check-ins': detail.days
      ? `Had check-ins repeat every ${count(Number(detail.days), 'day')}`
      : 'Stopped repeating check-ins',
    'reword-criteria': `Reworded the criteria of ${detail.survey}`,
    'update-review-teams': `Brought the teams of ${detail.survey} up to date`,
    'release-feedback': `Released feedback to ${students}`,
    'withdraw-feedback': 'Withdrew feedback',
    'hide-comment': `${detail.isHidden ? 'Hid' : 'Stopped hiding'} a comment by ${who}`,
    'type-marks': 'Typed marks',
    'change-marks': `Changed ${count(Number(detail.scores), 'score')} that had been typed`,
    'configure-marks': 'Changed how marks are worked out',
    'override-mark': `Overrode the mark of ${who}`,
    'remove-override': `Removed the override of ${who}`,
    'confirm-moves': `Gave ${students} the mark of their new team`,
    'update-factors': `Took the new peer factors of ${students}`,
    'keep-factors': `Kept the old peer factors of ${students}`,
    'send-marks':
      detail.students === 0
        ? 'Asked for a column in the gradebook'
        : `Began sending the marks of ${students} to the gradebook`,
    reply: `Replied to ${who}`,
    'retry-publishing': 'Retried publishing',
    'revoke-links': `Withdrew the links of ${students}`,
    'replace-class-link': 'Replaced the class link',
    'set-email': 'Changed their own email address',
    'switch-email': `Turned email ${detail.isOn ? 'on' : 'off'}`,
    'start-round': 'Started a team set',
    swap: `Swapped ${who} with another student`,
    sync: 'Read the roster from the LMS',
    undo: 'Undid a change to the teams',
    'unlink-chat': 'Unlinked the chat',
  };
  return deeds[action] ?? action;
}

function Deed({ entry }: { entry: AuditView }): JSX.Element {
  const { members } = entry.detail;
  if (!Array.isArray(members) || members.length < 2) return <>{deed(entry)}</>;
  return (
    <details>
      <summary>{deed(entry)}</summary>
      <small>{entry.about}</small>
    </details>
  );
}

export function ActivityTab(): JSX.Element {
  const { course, path } = useCourse();
  const trail = useResource<{ entries: AuditView[]; total: number }>(`${path}/audit`, { pollMs: () => 15_000 });
  return (
    <Loaded resource={trail}>
      {({ entries, total }) =>
        total === 0 ? (
          <Empty icon="info" title="Nothing has happened yet">
            Whatever the staff do in this course, here or in chat, is listed on this page.
          </Empty>
        ) : (
          <div class="stack">
            <p class="soft">
              What the staff have done, here or in chat.
              {total > entries.length && ` These are the latest ${numeral(entries.length)} of ${numeral(total)}.`}
            </p>
            <Table<AuditView>
              label="Staff actions"
              rows={entries}
              columns={[
                { head: 'What', cell: (entry) => <Deed entry={entry} /> },
                course.sets.length > 1 && {
                  head: 'Team set',
                  class: 'wide-only',
                  cell: ({ detail }) => course.sets.find(({ id }) => id === detail.set)?.name,
                },
                { head: 'Who', cell: ({ name, by }) => name ?? (by === 'account:owner' ? 'Owner' : 'Former staff') },
                { head: 'When', class: 'number', cell: ({ at }) => shortTime(at, course.timeZone) },
              ]}
            />
          </div>
        )
      }
    </Loaded>
  );
}
