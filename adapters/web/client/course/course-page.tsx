import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { LmsAccess } from '../../../../src/course/lms/course-access.js';
import type { CourseView } from '../../course-view.js';
import { BoardTab } from '../board/board-tab.js';
import { ChartsTab } from '../charts/charts-tab.js';
import { Empty, Loaded } from '../parts/states.js';
import { call, type Method } from '../shell/api.js';
import { Frame } from '../shell/frame.js';
import { recall, remember } from '../shell/memory.js';
import { placeOf, type Tab, useTitle } from '../shell/place.js';
import { useResource } from '../shell/use-resource.js';
import { ActivityTab } from './activity.js';
import { CourseContext, useCourse } from './course-context.js';
import { MarksTab } from './marks.js';
import { Overview } from './overview.js';
import { SettingsTab, UnsavedNotice } from './settings.js';
import { StatePill } from './stage.js';
import { StudentsTab } from './students.js';

const tabs: { id: Tab; name: string; View(): JSX.Element; isPrivate?: true }[] = [
  { id: 'overview', name: 'Overview', View: Overview },
  { id: 'students', name: 'Students', View: StudentsTab },
  { id: 'teams', name: 'Teams', View: BoardTab },
  { id: 'charts', name: 'Charts', View: ChartsTab },
  { id: 'marks', name: 'Marks', View: MarksTab, isPrivate: true },
  { id: 'settings', name: 'Settings', View: SettingsTab },
  { id: 'activity', name: 'Activity', View: ActivityTab, isPrivate: true },
];

function Tabs({ current }: { current: string | undefined }): JSX.Element {
  const { course, isPresenting } = useCourse();
  const { id: shown, View, isPrivate } = tabs.find(({ id }) => id === current) ?? (tabs[0] as (typeof tabs)[0]);
  const bar = useRef<HTMLElement>(null);
  // On a phone the bar scrolls sideways.
  useEffect(
    () => bar.current?.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'center' }),
    [shown],
  );
  return (
    <>
      <div class="course-head">
        <h1>{course.title}</h1>
        <StatePill round={course.round} />
        {course.round && course.round.number > 1 && <small>{course.round.name}</small>}
      </div>
      <nav ref={bar} class="tabs" aria-label="Course">
        {tabs.map(({ id, name }) => (
          <a key={id} href={placeOf(course.id, id)} aria-current={id === shown ? 'page' : undefined}>
            {name}
          </a>
        ))}
      </nav>
      {shown !== 'settings' && <UnsavedNotice />}
      {isPrivate && isPresenting ? (
        <Empty icon="hidden" title="Hidden while you present">
          Turn Presenting off to see this page.
        </Empty>
      ) : (
        <View key={course.round?.number ?? 1} />
      )}
    </>
  );
}

function paceOf(course: CourseView | null): number {
  if (course?.round?.task) return 400;
  return course?.round?.state === 'publishing' ? 1000 : 3000;
}

interface Props {
  courseId: string;
  tab: string | undefined;
  isAccount: boolean;
}

export function CoursePage({ courseId, tab, isAccount }: Props): JSX.Element {
  const path = `/courses/${courseId}`;
  const status = useResource<CourseView>(path, { pollMs: paceOf });
  const lms = useResource<{ access: LmsAccess | null }>(status.data?.lms ? `${path}/lms` : null, {
    pollMs: (data) => (data?.access?.syncing || data?.access?.state === 'connect' ? 2000 : 60_000),
  });
  const [isPresenting, setPresenting] = useState(recall().presenting ?? false);
  useTitle(status.data?.title);

  function present(presenting: boolean): void {
    remember({ presenting });
    setPresenting(presenting);
  }

  const refresh = (): Promise<unknown> => Promise.all([status.reload(), lms.reload()]);

  async function change<T>(method: Method, subpath: string, body?: unknown): Promise<T> {
    try {
      return await call<T>(method, path + subpath, body);
    } finally {
      await refresh();
    }
  }

  const tools = (
    <>
      {isAccount && (
        <a class="button quiet wide-only" href="#/">
          All courses
        </a>
      )}
      <label class="switch" title="Hides grades, gender and nominations">
        <input
          type="checkbox"
          role="switch"
          checked={isPresenting}
          aria-checked={isPresenting}
          onChange={(event) => present(event.currentTarget.checked)}
        />
        Presenting
      </label>
    </>
  );
  return (
    <Frame hasHome={isAccount} tools={tools}>
      <Loaded resource={status}>
        {(course) => (
          <CourseContext.Provider
            value={{ course, path, isPresenting, isAccount, lms: lms.data?.access ?? null, refresh, change }}
          >
            <Tabs current={tab} />
          </CourseContext.Provider>
        )}
      </Loaded>
    </Frame>
  );
}
