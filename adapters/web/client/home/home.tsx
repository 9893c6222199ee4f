import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { EncodedFile } from '../../encoded-file.js';
import type { CourseList, CourseSummary } from '../../routes/courses.js';
import type { Viewer } from '../../routes/session.js';
import { StatePill } from '../course/stage.js';
import { Button } from '../parts/button.js';
import { DialogButton } from '../parts/dialog.js';
import { Form, Input, Search } from '../parts/fields.js';
import { Pager } from '../parts/pager.js';
import { Empty, Loaded } from '../parts/states.js';
import { call } from '../shell/api.js';
import { Frame } from '../shell/frame.js';
import { go, placeOf, useTitle } from '../shell/place.js';
import { useResource } from '../shell/use-resource.js';
import { count, lmsNames, numeral, platformNames } from '../shell/wording.js';
import { healthPlace } from './health.js';
import { Instructors } from './instructors.js';
import { LmsSetupCard } from './lms-setup.js';
import { RefusedCredentials } from './refused-credentials.js';
import { Welcome } from './welcome.js';

function addCourse(title: string): Promise<CourseSummary> {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  // A browser that hides its zone reports one that does not exist.
  return call('POST', '/courses', { title, timeZone: timeZone === 'Etc/Unknown' ? undefined : timeZone });
}

async function addSampleClass(): Promise<void> {
  const file = await call<EncodedFile>('GET', '/sample-class');
  const { id } = await addCourse('Sample class');
  // Its addresses are invented.
  await call('PATCH', `/courses/${id}/email`, { isOn: false });
  await call('POST', `/courses/${id}/imports`, { files: [file] });
  go(placeOf({ id }));
}

function NewCourse(): JSX.Element {
  const [title, setTitle] = useState('');
  return (
    <Form submit="Create the course" onSubmit={async () => go(placeOf(await addCourse(title)))}>
      <Input label="Course name" hint="Students see this name." value={title} onInput={setTitle} required autofocus />
    </Form>
  );
}

function Starters({ isFirst }: { isFirst: boolean }): JSX.Element {
  return (
    <div class="actions">
      <Button look={isFirst ? 'primary' : 'plain'} onClick={addSampleClass}>
        Try the sample class
      </Button>
      <DialogButton look={isFirst ? 'plain' : 'primary'} icon="plus" title="New course" content={() => <NewCourse />}>
        New course
      </DialogButton>
    </div>
  );
}

function CourseCard({ course }: { course: CourseSummary }): JSX.Element {
  const { id, title, students, lms, chat, sets } = course;
  const live = sets.filter(({ archivedAt }) => archivedAt === null);
  const facts = [count(students, 'student'), lms && lmsNames[lms], chat && platformNames[chat]];
  return (
    <a class="card course-card" href={placeOf({ id })}>
      <h2>{title}</h2>
      <small>{facts.filter(Boolean).join(' · ')}</small>
      {live.length < 2 ? (
        <StatePill set={live[0] ?? sets.at(-1) ?? null} />
      ) : (
        live.map((set) => (
          <span key={set.id}>
            {set.name} <StatePill set={set} />
          </span>
        ))
      )}
    </a>
  );
}

/** Fewer are taken in at a glance. */
const searchFrom = 7;
const typingPauseMs = 200;

/** So that the way back from a course leads to the same part of the list. */
let lastAsked = { search: '', page: 1 };

export function Home({ viewer }: { viewer: Viewer }): JSX.Element {
  const [asked, setAsked] = useState(lastAsked);
  const [typed, setTyped] = useState(asked.search);
  useEffect(() => {
    lastAsked = asked;
    if (typed === asked.search) return;
    const timer = setTimeout(() => setAsked({ search: typed, page: 1 }), typingPauseMs);
    return () => clearTimeout(timer);
  }, [typed, asked]);
  const list = useResource<CourseList>('/courses', {
    query: `?${new URLSearchParams({ page: String(asked.page), search: asked.search.slice(0, 255) })}`,
    pollMs: (data) => (data?.courses.some(({ sets }) => sets.some(({ task }) => task)) ? 3000 : 30_000),
  });
  useTitle('Courses');
  const addsCourses = viewer.courseId === null && viewer.addsCourses;
  const health = viewer.role === 'owner' && (
    <a class="button quiet" href={healthPlace}>
      Health
    </a>
  );
  return (
    <Frame hasHome tools={health}>
      <div class="stack loose">
        {viewer.role === 'owner' && <RefusedCredentials />}
        <Loaded resource={list}>
          {({ courses, outOf, ...paging }) =>
            outOf === 0 && addsCourses ? (
              <Welcome>
                <Starters isFirst />
              </Welcome>
            ) : (
              <div class="stack">
                <div class="spread">
                  <h1>Courses</h1>
                  {addsCourses && <Starters isFirst={false} />}
                </div>
                {(outOf >= searchFrom || typed !== '' || asked.search !== '') && (
                  <div class="spread">
                    <Search label="Find a course" value={typed} onInput={setTyped} />
                    <small role="status">
                      {paging.total < outOf && `${numeral(paging.total)} of `}
                      {count(outOf, 'course')}
                    </small>
                  </div>
                )}
                {courses.length === 0 && outOf > 0 && (
                  <Empty icon="search" title="No course matches">
                    Try part of its name, or its short name in the LMS.
                  </Empty>
                )}
                <div class="course-cards">
                  {courses.map((course) => (
                    <CourseCard key={course.id} course={course} />
                  ))}
                </div>
                <Pager label="Pages of courses" paging={paging} onTurn={(page) => setAsked({ ...asked, page })} />
              </div>
            )
          }
        </Loaded>
        {viewer.role === 'owner' && (
          <div class="pair">
            <LmsSetupCard />
            <Instructors />
          </div>
        )}
      </div>
    </Frame>
  );
}
