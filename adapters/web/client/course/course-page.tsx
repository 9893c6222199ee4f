import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { describeLimits, isLimited as limitsAnything } from '../../../../src/course/access/limits.js';
import type { LmsAccess } from '../../../../src/course/lms/course-access.js';
import type { CourseView } from '../../course-view.js';
import { BoardTab } from '../board/board-tab.js';
import { ChartsTab } from '../charts/charts-tab.js';
import { Empty, Loaded, Loading, Notice } from '../parts/states.js';
import { RatingsTab } from '../ratings/ratings-tab.js';
import { call, type Method } from '../shell/api.js';
import { Frame } from '../shell/frame.js';
import { recall, remember } from '../shell/memory.js';
import { placeOf, type Tab, useTitle } from '../shell/place.js';
import { useResource } from '../shell/use-resource.js';
import { ActivityTab } from './activity.js';
import { CourseContext, type CourseState, useCourse } from './course-context.js';
import { InboxTab } from './inbox.js';
import { LimitedOverview } from './limited-overview.js';
import { MarksTab } from './marks.js';
import { Overview } from './overview.js';
import { SetSwitcher } from './set-switcher.js';
import { SettingsTab, UnsavedNotice } from './settings.js';
import { StatePill } from './stage.js';
import { StudentsTab } from './students.js';

const OverviewTab = (): JSX.Element => (useCourse().course.you.runsSet ? <Overview /> : <LimitedOverview />);

/** `needs` leaves a tab out for an assistant whose limits hide part of the shown set, or of the course. */
const tabs: { id: Tab; name: string; View(): JSX.Element; isPrivate?: true; needs?: 'set' | 'course' }[] = [
  { id: 'overview', name: 'Overview', View: OverviewTab },
  { id: 'students', name: 'Students', View: StudentsTab },
  { id: 'teams', name: 'Teams', View: BoardTab },
  { id: 'inbox', name: 'Inbox', View: InboxTab, isPrivate: true },
  { id: 'charts', name: 'Charts', View: ChartsTab, needs: 'set' },
  { id: 'ratings', name: 'Ratings', View: RatingsTab, isPrivate: true },
  { id: 'marks', name: 'Marks', View: MarksTab, isPrivate: true, needs: 'set' },
  { id: 'settings', name: 'Settings', View: SettingsTab },
  { id: 'activity', name: 'Activity', View: ActivityTab, isPrivate: true, needs: 'course' },
];

function Tabs({ current }: { current: string | undefined }): JSX.Element {
  const { course, isPresenting, isLimited } = useCourse();
  const offered = tabs.filter(({ needs }) => (needs === 'set' ? course.you.runsSet : !(needs && isLimited)));
  const { id: shown, View, isPrivate } = offered.find(({ id }) => id === current) ?? (tabs[0] as (typeof tabs)[0]);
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
        {course.sets.length < 2 && <StatePill set={course.set} />}
        <SetSwitcher tab={shown} />
      </div>
      <nav ref={bar} class="tabs" aria-label="Course">
        {offered.map(({ id, name }) => (
          <a key={id} href={placeOf(course, id)} aria-current={id === shown ? 'page' : undefined}>
            {name}
            {id === 'inbox' && course.openNotes > 0 && (
              <span class="badge">
                {course.openNotes}
                <span class="unseen"> open</span>
              </span>
            )}
          </a>
        ))}
      </nav>
      {isLimited && <Notice>You see {describeLimits(course.you.limits)}.</Notice>}
      {shown !== 'settings' && <UnsavedNotice key={course.set?.id} />}
      {isPrivate && isPresenting ? (
        <Empty icon="hidden" title="Hidden while you present">
          Turn Presenting off to see this page.
        </Empty>
      ) : (
        <View key={course.set?.number ?? 1} />
      )}
    </>
  );
}

function paceOf(course: CourseView | null): number {
  if (course?.set?.task) return 400;
  return course?.set?.state === 'publishing' ? 1000 : 3000;
}

interface Props {
  courseId: string;
  setId: string | undefined;
  tab: string | undefined;
  isAccount: boolean;
}

export function CoursePage({ courseId, setId, tab, isAccount }: Props): JSX.Element {
  const path = `/courses/${courseId}`;
  // Once a set is shown, a colleague who starts another does not take this page along.
  const [kept, keep] = useState<string | undefined>(undefined);
  const shownId = setId ?? kept;
  const status = useResource<CourseView>(path, { query: shownId ? `?set=${shownId}` : '', pollMs: paceOf });
  const { set, sets = [] } = status.data ?? {};
  const firstShown = set ?? sets.findLast(({ archivedAt }) => archivedAt === null) ?? sets.at(-1);
  useEffect(() => keep(setId ?? firstShown?.id), [setId, firstShown?.id]);
  const setPath = `${path}/sets/${set?.id}`;
  const isLimited = status.data !== null && limitsAnything(status.data.you.limits);
  const lms = useResource<{ access: LmsAccess | null }>(status.data?.lms && !isLimited ? `${path}/lms` : null, {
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

  const changeSet: CourseState['changeSet'] = (method, subpath, body) =>
    change(method, (set ? `/sets/${set.id}` : '/round') + subpath, body);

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
            value={{
              course,
              path,
              setPath,
              changeSet,
              isArchived: Boolean(set?.archivedAt),
              isPresenting,
              isAccount,
              isLimited,
              lms: lms.data?.access ?? null,
              refresh,
              change,
            }}
          >
            {firstShown && !set ? <Loading /> : <Tabs current={tab} />}
          </CourseContext.Provider>
        )}
      </Loaded>
    </Frame>
  );
}
