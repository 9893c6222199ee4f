import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { StudentProgress, SurveyStatus } from '../../../../src/course/assessment/status.js';
import { useCourse } from '../course/course-context.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Search } from '../parts/fields.js';
import { Table } from '../parts/table.js';
import { folded, shortTime } from '../shell/wording.js';
import { DeadlineForm, daysLater } from './deadline-form.js';
import { type Act, type NameOf, useMayRun } from './surveys-api.js';

interface Props {
  status: SurveyStatus;
  nameOf: NameOf;
  act: Act;
  caution?: string | undefined;
}

function Extension({
  status,
  nameOf,
  act,
  caution,
  student,
  onClose,
}: Props & { student: StudentProgress; onClose(): void }): JSX.Element {
  const { id, extendedTo } = student;
  const extend = (deadline: string | null): Promise<void> =>
    act('POST', `/reviews/${status.id}/extensions`, { member: id, deadline }).then(onClose);
  return (
    <Dialog title={`Give longer to ${nameOf(id)}`} onClose={onClose}>
      <DeadlineForm
        initial={extendedTo ?? daysLater(status.deadline)}
        hint={`Nobody else is told. What they have saved is still there. ${caution ?? ''}`}
        aside={extendedTo !== null && <Button onClick={() => extend(null)}>End the extension</Button>}
        onSave={extend}
      />
    </Dialog>
  );
}

const progressWords = { answered: 'Answered', outdated: 'New teammate to rate', begun: 'Begun', waiting: 'No answer' };
const searchedFrom = 20;

export function WhoHasAnswered(props: Props): JSX.Element {
  const { status, nameOf } = props;
  const { timeZone } = useCourse().course;
  const mayExtend = useMayRun() && status.kind === 'review';
  const [search, setSearch] = useState('');
  const [extended, extend] = useState<StudentProgress | null>(null);
  const rows = status.students
    .filter(({ id, team }) => search === '' || folded(`${nameOf(id)} ${team}`).includes(folded(search)))
    .sort((a, b) => Number(a.progress === 'answered') - Number(b.progress === 'answered'));
  const answer = ({ progress, unreachable, extendedTo }: StudentProgress): JSX.Element => (
    <>
      <span class={`pill ${progress === 'answered' ? 'good' : ''}`}>{progressWords[progress]}</span>{' '}
      {extendedTo !== null && <small>Has until {shortTime(extendedTo, timeZone)}. </small>}
      {unreachable && <small>Not reached. {unreachable}</small>}
    </>
  );
  const giveLonger = (student: StudentProgress): JSX.Element => (
    <Button look="quiet" label={`Give longer to ${nameOf(student.id)}`} onClick={() => extend(student)}>
      Give longer
    </Button>
  );
  return (
    <details>
      <summary>Who has answered</summary>
      <div class="stack">
        {status.students.length > searchedFrom && (
          <Search label="Find a student or a team" value={search} onInput={setSearch} />
        )}
        <Table<StudentProgress>
          label={`Who has answered ${status.name}`}
          rows={rows}
          columns={[
            { head: 'Student', cell: ({ id }) => nameOf(id) },
            { head: 'Team', class: 'wide-only', cell: ({ team }) => team },
            { head: 'Answer', cell: answer },
            mayExtend && { head: 'Extension', cell: giveLonger },
          ]}
        />
      </div>
      {extended && <Extension {...props} student={extended} onClose={() => extend(null)} />}
    </details>
  );
}
