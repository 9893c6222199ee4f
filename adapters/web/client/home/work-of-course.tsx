import type { JSX } from 'preact';
import type { CourseWork, WorkTally } from '../../../../src/course/work-health.js';
import { Button } from '../parts/button.js';
import { toast } from '../parts/toasts.js';
import { call } from '../shell/api.js';
import { placeOf } from '../shell/place.js';
import { count, localTime, numeral } from '../shell/wording.js';

const kindWords: Record<string, string> = {
  alternatives: 'Finding alternatives',
  'archive-room': 'Archiving channels',
  arrival: 'Welcoming newcomers',
  'check-credential': "Checking an LMS's credentials",
  'daily-retention': 'Looking for old data',
  'email-link': 'Emailing personal links',
  groups: 'Writing LMS groups',
  inbox: 'Reading messages',
  'leave-room': 'Taking people out of channels',
  'look-for-room': 'Looking for channels',
  notify: 'Sending notices',
  'offer-links': 'Offering to link chat accounts',
  outreach: 'Asking students',
  overflow: 'Asking a sender to slow down',
  reply: 'Replying to messages',
  'report-reach': 'Reporting who was reached',
  retention: 'Deleting old data',
  room: 'Making or changing channels',
  rooms: 'Planning channels',
  'send-marks': 'Sending marks to the gradebook',
  solve: 'Forming teams',
  'suggest-links': 'Finding chat accounts',
  'survey-outreach': 'Sending check-ins and peer reviews',
  sync: 'Reading the class from the LMS',
  'team-emails': 'Emailing teams',
  'tell-reply': "Passing on the staff's replies",
  'tell-staff': 'Messages to staff',
  'tell-student': 'Messages to students',
};

const states = {
  failed: { tone: 'error', time: 'First failed on' },
  held: { tone: 'warning', time: 'Waiting since' },
  waiting: { tone: 'busy', time: 'Waiting since' },
};

function Tally({ tally: { state, kind, count: jobs, since, reason, canRetry } }: { tally: WorkTally }): JSX.Element {
  const { tone, time } = states[state];
  return (
    <li>
      <span>
        {kindWords[kind] ?? `Other work (${kind})`}
        <small>
          {time} {localTime(since)}. {reason}{' '}
          {state === 'failed' && !canRetry && 'This cannot be tried again from here.'}
        </small>
      </span>
      <b class={`pill ${tone}`}>
        {numeral(jobs)} {state}
      </b>
    </li>
  );
}

export function WorkOfCourse({ course, onRetried }: { course: CourseWork; onRetried(): Promise<void> }): JSX.Element {
  const { courseId, work } = course;
  const title = course.title ?? 'Outside any course';
  async function retry(): Promise<void> {
    const { retried } = await call<{ retried: number }>('POST', '/health/retry', { courseId });
    toast(
      retried > 0 ? `${count(retried, 'job is', 'jobs are')} being tried again.` : 'Nothing was left to try again.',
    );
    await onRetried();
  }
  return (
    <div class="card stack">
      <div class="spread">
        <h3>{courseId ? <a href={placeOf({ id: courseId })}>{title}</a> : title}</h3>
        {work.some(({ canRetry }) => canRetry) && (
          <Button icon="refresh" label={`Try again: ${title}`} onClick={retry}>
            Try again
          </Button>
        )}
      </div>
      <ul class="rows">
        {work
          .toSorted((a, b) => Number(b.state === 'failed') - Number(a.state === 'failed'))
          .map((tally, i) => (
            <Tally key={i} tally={tally} />
          ))}
      </ul>
    </div>
  );
}
