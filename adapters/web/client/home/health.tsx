import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { HealthView } from '../../routes/connections.js';
import { Button } from '../parts/button.js';
import { Pager } from '../parts/pager.js';
import { Loaded } from '../parts/states.js';
import { toast } from '../parts/toasts.js';
import { call } from '../shell/api.js';
import { Frame } from '../shell/frame.js';
import { useTitle } from '../shell/place.js';
import { useResource } from '../shell/use-resource.js';
import { count, localTime, numeral, platformNames } from '../shell/wording.js';
import { WorkOfCourse } from './work-of-course.js';

export const healthPlace = '#/health';

type Report = HealthView['connections'][number];

interface RowProps {
  name: string;
  state: string;
  tone?: 'good' | 'warning' | 'error';
  children: ComponentChildren;
}

function Row({ name, state, tone, children }: RowProps): JSX.Element {
  return (
    <li>
      <span>
        {name}
        <small>{children}</small>
      </span>
      <b class={`pill ${tone ?? ''}`}>{state}</b>
    </li>
  );
}

function Connection({ report }: { report: Report }): JSX.Element {
  const { name, refusal, silentSince, workedAt, heldJobs } = report;
  const lastWorked = workedAt === null ? 'It has not worked yet.' : `It last worked on ${localTime(workedAt)}.`;
  if (refusal) {
    return (
      <Row name={name} state="Refused" tone="error">
        Its credentials have been refused since {localTime(refusal.since)}. {refusal.reason}{' '}
        {heldJobs > 0 && `${count(heldJobs, 'job is', 'jobs are')} held until that is mended.`}
      </Row>
    );
  }
  if (silentSince) {
    return (
      <Row name={name} state="No answer" tone="warning">
        It has not answered since {localTime(silentSince)}. {lastWorked}
      </Row>
    );
  }
  return (
    <Row name={name} state="Working" tone="good">
      {lastWorked}
    </Row>
  );
}

const isTroubled = ({ refusal, silentSince }: Report): boolean => Boolean(refusal ?? silentSince);

async function retryHeld(): Promise<void> {
  await call('POST', '/connections/retry');
  toast('The credentials are being tried. If they work, the held jobs follow.');
}

function Connections({ health: { storeProblem, connections, unused } }: { health: HealthView }): JSX.Element {
  return (
    <section class="card stack">
      <div class="spread">
        <h2>Connections</h2>
        {connections.some(({ heldJobs }) => heldJobs > 0) && <Button onClick={retryHeld}>Try held work now</Button>}
      </div>
      <ul class="rows">
        <Row name="The database" state={storeProblem ? 'Not saving' : 'Working'} tone={storeProblem ? 'error' : 'good'}>
          {storeProblem ?? 'It took a write just now.'}
        </Row>
        {connections
          .toSorted((a, b) => Number(isTroubled(b)) - Number(isTroubled(a)))
          .map((report) => (
            <Connection key={report.id} report={report} />
          ))}
        {unused.map((platform) => (
          <Row
            key={platform}
            name={platform === 'email' ? 'The mail server' : platformNames[platform]}
            state="Not used yet"
          >
            It is set up, and nothing has called it lately.
          </Row>
        ))}
      </ul>
      <small>
        This is what the latest calls showed. <code>formteams doctor</code> tests each connection now.
      </small>
    </section>
  );
}

function totalsOf({ jobs, total }: HealthView): string {
  if (total === 0) return 'Nothing is waiting, and nothing has failed in the last week.';
  return `${numeral(jobs.failed)} failed in the last week · ${numeral(jobs.held)} held · ${numeral(jobs.waiting)} waiting`;
}

export function HealthPage(): JSX.Element {
  const [page, setPage] = useState(1);
  const resource = useResource<HealthView>('/health', { query: `?page=${page}`, pollMs: () => 15_000 });
  useTitle('Health');
  return (
    <Frame
      hasHome
      tools={
        <a class="button quiet" href="#/">
          Courses
        </a>
      }
    >
      <div class="stack health">
        <h1>Health</h1>
        <Loaded resource={resource}>
          {(health) => (
            <>
              <Connections health={health} />
              <section class="stack">
                <div>
                  <h2>Work by course</h2>
                  <p class="soft">{totalsOf(health)}</p>
                </div>
                {health.courses.map((course) => (
                  <WorkOfCourse key={course.courseId ?? ''} course={course} onRetried={resource.reload} />
                ))}
                <Pager label="Pages of work" paging={health} onTurn={setPage} />
              </section>
            </>
          )}
        </Loaded>
      </div>
    </Frame>
  );
}
