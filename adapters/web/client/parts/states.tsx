import type { ComponentChildren, JSX } from 'preact';
import { hasCode } from '../../../../src/errors.js';
import type { Resource } from '../shell/use-resource.js';
import { count } from '../shell/wording.js';
import { Button } from './button.js';
import { Icon, type IconName } from './icon.js';

const toneIcons = { info: 'info', good: 'check', warning: 'alert', error: 'alert' } as const;

interface NoticeProps {
  tone?: keyof typeof toneIcons;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Notice({ tone = 'info', action, children }: NoticeProps): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon name={toneIcons[tone]} />
      <div class="notice-text">{children}</div>
      {action}
    </div>
  );
}

interface NotesProps {
  /** What one of them is called. */
  noun: string;
  nouns?: string;
  notes: string[];
  tone?: 'info' | 'warning';
  action?: ComponentChildren;
}

/** A few are shown as they are. Many are folded away. */
export function Notes({ noun, nouns, notes, tone = 'warning', action }: NotesProps): JSX.Element | null {
  if (notes.length === 0) return null;
  if (notes.length === 1)
    return (
      <Notice tone={tone} action={action}>
        {notes[0]}
      </Notice>
    );
  return (
    <Notice tone={tone} action={action}>
      <details open={notes.length <= 3}>
        <summary>{count(notes.length, noun, nouns)}</summary>
        <ul>
          {notes.map((note, i) => (
            <li key={i}>{note}</li>
          ))}
        </ul>
      </details>
    </Notice>
  );
}

interface EmptyProps {
  icon: IconName;
  title: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Empty({ icon, title, action, children }: EmptyProps): JSX.Element {
  return (
    <div class="empty">
      <span class="empty-icon">
        <Icon name={icon} />
      </span>
      <h2>{title}</h2>
      <p>{children}</p>
      {action && <div class="actions">{action}</div>}
    </div>
  );
}

export function Loading(): JSX.Element {
  return (
    <div class="skeleton" role="status" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

interface LoadedProps<T> {
  resource: Resource<T>;
  children(data: T): ComponentChildren;
}

/** Shows a resource, or why there is none yet. A lost connection leaves what was loaded in view. */
export function Loaded<T>({ resource: { data, error, reload }, children }: LoadedProps<T>): JSX.Element {
  const isOffline = hasCode(error, 'unavailable');
  if (error && (data === null || !isOffline)) {
    const title = hasCode(error, 'forbidden') ? 'This is not open to you' : 'This could not be loaded';
    return (
      <Empty icon="alert" title={title} action={<Button onClick={reload}>Try again</Button>}>
        {error.message}
      </Empty>
    );
  }
  if (data === null) return <Loading />;
  return (
    <>
      {isOffline && (
        <Notice tone="warning" action={<Button onClick={reload}>Try again</Button>}>
          The server is not answering, so this may be out of date.
        </Notice>
      )}
      {children(data)}
    </>
  );
}

export function Meter({ label, value, of }: { label: string; value: number; of: number }): JSX.Element {
  return <progress aria-label={label} value={value} max={Math.max(of, 1)} />;
}
