import type { JSX } from 'preact';
import { useCallback, useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { hasCode, messageOf } from '../../../../src/errors.js';
import type { Viewer } from '../../routes/session.js';
import { CoursePage } from '../course/course-page.js';
import { StudentViewPage } from '../course/student-view.js';
import { openPage } from '../email/open-pages.js';
import { HealthPage, healthPlace } from '../home/health.js';
import { Home } from '../home/home.js';
import { Button } from '../parts/button.js';
import { Loading } from '../parts/states.js';
import { Toasts } from '../parts/toasts.js';
import { StudentPage } from '../student/student-page.js';
import { outageTitle, sessionEnded } from './api.js';
import { enter, hasEntryLink } from './entry.js';
import { ReturnButton } from './frame.js';
import { usePlace } from './place.js';
import { useRetry } from './use-resource.js';

type Entry =
  | { kind: 'entering' }
  | { kind: 'in'; viewer: Viewer }
  | { kind: 'out'; reason: string | null }
  | { kind: 'failed'; error: Error };

function SignInMessage({
  title,
  reason,
  retry,
}: {
  title: string;
  reason: string | null;
  retry?(): unknown;
}): JSX.Element {
  return (
    <main class="door">
      <img src="/icon.svg" alt="" width="48" height="48" />
      <h1>{title}</h1>
      {reason && <p class="lead">{reason}</p>}
      {retry ? (
        <Button look="primary" onClick={retry}>
          Try again
        </Button>
      ) : (
        <>
          <ReturnButton />
          <dl class="card ways-in">
            <dt>Students</dt>
            <dd>Open formteams from your course, or use the personal link that you were sent.</dd>
            <dt>Instructors</dt>
            <dd>Open it from your course in Moodle or Canvas, or use your invitation link.</dd>
            <dt>The server's owner</dt>
            <dd>
              Run <code>formteams sign-in</code>, or restart the server, for a fresh link.
            </dd>
          </dl>
        </>
      )}
    </main>
  );
}

function SignedIn({ viewer }: { viewer: Viewer }): JSX.Element {
  const place = usePlace();
  if (viewer.role === 'student')
    return <StudentPage courseId={viewer.courseId} setId={place.setId} name={viewer.name} />;
  if (viewer.role === 'owner' && location.hash === healthPlace) return <HealthPage />;
  const courseId = viewer.courseId ?? place.courseId;
  if (!courseId) return <Home viewer={viewer} />;
  if (place.tab === 'student-view') return <StudentViewPage courseId={courseId} setId={place.setId} />;
  return (
    <CoursePage
      key={courseId}
      courseId={courseId}
      setId={place.setId}
      tab={place.tab}
      isAccount={viewer.courseId === null}
    />
  );
}

function Session(): JSX.Element {
  const [entry, setEntry] = useState<Entry>({ kind: 'entering' });
  const [fault] = useErrorBoundary((error) => console.error(error));

  const start = useCallback(async (): Promise<void> => {
    setEntry({ kind: 'entering' });
    try {
      const viewer = await enter();
      setEntry(viewer ? { kind: 'in', viewer } : { kind: 'out', reason: null });
    } catch (error) {
      setEntry(hasCode(error, 'unavailable') ? { kind: 'failed', error } : { kind: 'out', reason: messageOf(error) });
    }
  }, []);
  useRetry(start, entry.kind === 'failed' && entry.error);

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener(
      sessionEnded,
      (event) => setEntry({ kind: 'out', reason: (event as CustomEvent<string>).detail }),
      { signal },
    );
    // A link pasted into this tab changes only the fragment, which loads no new page.
    addEventListener('hashchange', () => hasEntryLink() && start(), { signal });
    void start();
    return () => listening.abort();
  }, [start]);

  if (fault) {
    return (
      <SignInMessage
        title="This page broke"
        reason="Your work is saved on the server."
        retry={() => location.reload()}
      />
    );
  }
  return (
    <>
      {entry.kind === 'entering' && (
        <main class="page">
          <Loading />
        </main>
      )}
      {entry.kind === 'in' && <SignedIn viewer={entry.viewer} />}
      {entry.kind === 'out' && <SignInMessage title="formteams opens from a link" reason={entry.reason} />}
      {entry.kind === 'failed' && (
        <SignInMessage title={outageTitle(entry.error)} reason={entry.error.message} retry={start} />
      )}
    </>
  );
}

export function App(): JSX.Element {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => addEventListener('hashchange', () => setHash(location.hash)), []);
  return (
    <>
      {openPage(hash) ?? <Session />}
      <Toasts />
    </>
  );
}
