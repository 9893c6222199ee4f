import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { checkInQuestion } from '../../../../src/course/assessment/moods.js';
import type { CheckInsView } from '../../routes/surveys.js';
import { useCourse } from '../course/course-context.js';
import { Button } from '../parts/button.js';
import { DialogButton } from '../parts/dialog.js';
import { Form, Input, Select } from '../parts/fields.js';
import { Loaded } from '../parts/states.js';
import { useResource } from '../shell/use-resource.js';
import { count, inputTime, longTime, shortTime } from '../shell/wording.js';
import { SurveyProgress } from './survey-progress.js';
import { acting, namerOf, paceOf, useMayRun } from './surveys-api.js';
import { TeamTrends } from './team-trends.js';

type Schedule = NonNullable<CheckInsView['latest']>['repeat'];
type Repeat = { days: number; until?: string | undefined } | null;

const every = (days: number): string =>
  days === 7 ? 'week' : days % 7 === 0 ? count(days / 7, 'week') : count(days, 'day');

interface RepeatProps {
  schedule: Schedule;
  submit: string;
  onSubmit(repeat: Repeat): Promise<void>;
}

function RepeatForm({ schedule, submit, onSubmit }: RepeatProps): JSX.Element {
  const { timeZone } = useCourse().course;
  const [days, setDays] = useState(String(schedule?.days ?? 0));
  const [until, setUntil] = useState(inputTime(schedule?.until ?? null, timeZone));
  const offered = [...new Set([7, 14, 21, schedule?.days ?? 7])];
  return (
    <Form
      submit={submit}
      onSubmit={() => onSubmit(days === '0' ? null : { days: Number(days), until: until || undefined })}
    >
      <p>
        Each student is asked "{checkInQuestion}", answers with one tap, and may add a comment. They are told that you
        see their answer, and that their teammates do not.
      </p>
      <Select
        label="Repeat"
        value={days}
        options={[['0', 'Do not repeat'], ...offered.map((one) => [String(one), `Every ${every(one)}`] as const)]}
        onChange={setDays}
      />
      {days !== '0' && (
        <Input
          label="Until"
          type="datetime-local"
          hint="Left empty, it stops after 15 weeks."
          value={until}
          onInput={setUntil}
        />
      )}
    </Form>
  );
}

export function CheckIns(): JSX.Element {
  const { course, setPath } = useCourse();
  const mayRun = useMayRun();
  const resource = useResource<CheckInsView>(`${setPath}/check-ins`, {
    pollMs: (data) => paceOf(data?.latest),
  });
  const act = acting(setPath, resource.reload);

  const scheduleButton = (method: 'POST' | 'PATCH', text: string, schedule: Schedule): JSX.Element => (
    <DialogButton
      look={method === 'POST' ? 'primary' : 'quiet'}
      title={text}
      content={(close) => (
        <RepeatForm
          schedule={schedule}
          submit={method === 'POST' ? 'Ask the students now' : 'Save'}
          onSubmit={(repeat) => act(method, '/check-ins', { repeat }).then(close)}
        />
      )}
    >
      {text}
    </DialogButton>
  );

  function body(view: CheckInsView): JSX.Element {
    const { latest } = view;
    const start = mayRun && !latest?.isOpen && scheduleButton('POST', 'Start a check-in', latest?.repeat ?? null);
    if (!latest) {
      return (
        <>
          <p class="soft">
            One tap from each student shows which teams need attention, while there is still time to help.
          </p>
          {start ? <div class="actions">{start}</div> : <p>There has been no check-in.</p>}
        </>
      );
    }
    const { repeat } = latest;
    const nameOf = namerOf(view.names);
    return (
      <>
        <SurveyProgress status={latest} nameOf={nameOf} act={act}>
          {start}
          {mayRun && scheduleButton('PATCH', 'Change the schedule', repeat)}
          {mayRun && repeat && (
            <Button look="quiet" onClick={() => act('PATCH', '/check-ins', { repeat: null })}>
              Stop repeating
            </Button>
          )}
        </SurveyProgress>
        {repeat && (
          <small>
            It repeats every {every(repeat.days)}. The next is on {longTime(repeat.nextAt, course.timeZone)}, and none
            comes after {shortTime(repeat.until, course.timeZone)}.
          </small>
        )}
        <TeamTrends view={view} nameOf={nameOf} />
      </>
    );
  }

  return (
    <section class="card stack" aria-label="Check-ins">
      <h2>Check-ins</h2>
      <Loaded resource={resource}>{body}</Loaded>
    </section>
  );
}
