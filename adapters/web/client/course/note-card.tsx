import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { NoteView } from '../../routes/inbox.js';
import { useAction } from '../parts/action.js';
import { Button } from '../parts/button.js';
import { Form, Select } from '../parts/fields.js';
import { Notice } from '../parts/states.js';
import { TextArea } from '../parts/text-area.js';
import { toast } from '../parts/toasts.js';
import type { Method } from '../shell/api.js';
import { newId } from '../shell/new-id.js';
import { listed, shortTime } from '../shell/wording.js';
import { useCourse } from './course-context.js';

interface Props {
  note: NoteView;
  act(method: Method, subpath: string, body: object): Promise<void>;
}

function Request({ note: { request }, act }: Props): JSX.Element | null {
  if (!request) return null;
  const { from, decision, stillTogetherIn } = request;
  const decide = (made: string): Promise<void> => act('POST', '/decision', { decision: made });
  const buttons = decision !== 'accepted' && (
    <div class="actions">
      <Button look={decision ? 'plain' : 'primary'} onClick={() => decide('accepted')}>
        Keep them apart
      </Button>
      {!decision && <Button onClick={() => decide('declined')}>Decline</Button>}
    </div>
  );
  return (
    <Notice tone={decision === 'accepted' ? 'good' : decision ? 'info' : 'warning'} action={buttons}>
      Asks to be kept apart from {listed(from)}.{' '}
      {decision ? `That was ${decision}.` : 'Until you decide, teams are not published automatically.'}{' '}
      {decision !== 'declined' &&
        stillTogetherIn.length > 0 &&
        `They share a team in ${listed(stillTogetherIn)}. A rule moves nobody, so move one of them and publish.`}
    </Notice>
  );
}

function Reply({ note, act, onDone }: Props & { onDone(): void }): JSX.Element {
  const [text, setText] = useState('');
  const [id] = useState(newId);
  const cancel = (
    <Button look="quiet" onClick={onDone}>
      Cancel
    </Button>
  );
  return (
    <Form
      submit="Send reply"
      disabled={text.trim() === ''}
      aside={cancel}
      onSubmit={() => act('POST', '/replies', { id, text }).then(onDone)}
    >
      <TextArea label={`Your reply, which only ${note.name} sees`} maxLength={2000} value={text} onInput={setText} />
    </Form>
  );
}

function Thread({ note }: Pick<Props, 'note'>): JSX.Element {
  const { timeZone } = useCourse().course;
  return (
    <ul class="thread">
      {note.messages.map(({ id, by, text, at, checkIn, undelivered }) => (
        <li key={id} class={by ? 'reply' : ''}>
          <small>
            {by && `${by} replied · `}
            {shortTime(at, timeZone)}
            {checkIn && ` · ${checkIn}`}
          </small>
          <p class="lines" dir="auto">
            {text || 'Deleted after the retention period.'}
          </p>
          {undelivered && <small>Only on their page. {undelivered}</small>}
        </li>
      ))}
    </ul>
  );
}

export function NoteCard({ note, onChange }: { note: NoteView; onChange(): Promise<void> }): JSX.Element {
  const { course, change, changeSet } = useCourse();
  const [isReplying, setReplying] = useState(false);
  const [run] = useAction();
  const { name, memberId, team, isResolved, isComplaint } = note;
  const set = course.sets.find(({ id }) => id === note.setId);
  const act: Props['act'] = (method, subpath, body) =>
    change<void>(method, `/inbox/${note.id}${subpath}`, body).finally(onChange);
  const mark = (marks: object): Promise<void> => act('PATCH', '', marks);

  async function keepApart(other: NoteView['about'][0]): Promise<void> {
    await changeSet('POST', '/rules', { change: 'add', kind: 'apart', members: [memberId, other.id] }).finally(
      onChange,
    );
    toast(`${name} and ${other.name} will be kept apart. A rule moves nobody who already has a team.`);
  }

  return (
    <article class="card stack note" aria-label={`Note from ${name}`}>
      <div class="spread">
        <h2>{name ?? 'A former student'}</h2>
        <div class="actions">
          {set && <span class="pill">{course.sets.length > 1 ? `${set.name}, team ${team}` : `Team ${team}`}</span>}
          {isResolved ? (
            <span class="pill good">Resolved</span>
          ) : (
            note.isUrgent && <span class="pill warning">May be urgent</span>
          )}
        </div>
      </div>
      <Thread note={note} />
      <Request note={note} act={act} />
      {isReplying ? (
        <Reply note={note} act={act} onDone={() => setReplying(false)} />
      ) : (
        <div class="actions">
          <Button onClick={() => setReplying(true)}>Reply</Button>
          {note.request?.decision !== null && (
            <Button onClick={() => mark({ isResolved: !isResolved })}>{isResolved ? 'Reopen' : 'Resolve'}</Button>
          )}
          {note.setId && (
            <Button look="quiet" onClick={() => mark({ isComplaint: !isComplaint })}>
              {isComplaint ? 'Not a complaint' : 'Count as a complaint'}
            </Button>
          )}
          {note.about.map((other) => (
            <Button key={other.id} look="quiet" onClick={() => keepApart(other)}>
              Keep apart from {other.name}
            </Button>
          ))}
          {note.staff.length > 1 && (
            <Select
              label="Assigned to"
              value={note.assigneeId ?? ''}
              options={[['', 'Nobody'], ...note.staff.map(({ id, name: own }) => [id, own] as const)]}
              onChange={(id) => void run(() => mark({ assigneeId: id || null }))}
            />
          )}
        </div>
      )}
    </article>
  );
}
