import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MarkedStudent, MarkResults, MarksFormat } from '../../../../src/marks/types.js';
import type { EncodedFile } from '../../encoded-file.js';
import { download, useCourse } from '../course/course-context.js';
import { Figures } from '../course/step.js';
import { Button } from '../parts/button.js';
import { Form, Input } from '../parts/fields.js';
import { FileDrop } from '../parts/file-drop.js';
import { Notes } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { call } from '../shell/api.js';
import { saveFile } from '../shell/transfer.js';
import { count, numeral, percent } from '../shell/wording.js';
import { Downloads } from './downloads.js';
import { SaveWorkbook } from './save-workbook.js';

interface Request {
  marks?: EncodedFile | undefined;
  edits?: EncodedFile | undefined;
  deadline?: string | undefined;
}

const score = (value: number | null): string => value?.toFixed(1) ?? '–';

function Contribution({ student: { contribution, isFlagged } }: { student: MarkedStudent }): JSX.Element {
  return (
    <>
      {isFlagged && <span class="pill warning">Look into this</span>}{' '}
      {contribution === null ? '–' : percent(contribution)}
    </>
  );
}

function Results({
  request,
  results: { students, warnings },
  onSaved,
}: {
  request: Request;
  results: MarkResults;
  onSaved(): Promise<void>;
}): JSX.Element {
  const { setPath } = useCourse();
  const marks = students.flatMap(({ mark }) => mark ?? []);
  const flagged = students.filter(({ isFlagged }) => isFlagged).length;
  const save = (format: MarksFormat, assignment: string): Promise<void> =>
    call<EncodedFile>('POST', `${setPath}/marks`, { ...request, format, assignment }).then(saveFile);
  return (
    <section class="card stack">
      <div class="spread">
        <h2>What the workbook gives</h2>
        {request.marks && <SaveWorkbook file={request.marks} onSaved={onSaved} />}
      </div>
      <Figures
        figures={[
          { name: 'Marked', value: numeral(marks.length), detail: `of ${count(students.length, 'student')}` },
          { name: 'Mean mark', value: score(marks.length > 0 ? marks.reduce((a, b) => a + b) / marks.length : null) },
          ...(request.edits ? [{ name: 'Far below an even share', value: numeral(flagged) }] : []),
        ]}
      />
      <Notes noun="thing to check" nouns="things to check" notes={warnings} />
      <Downloads onDownload={save} />
      <Table<MarkedStudent>
        label="The workbook's marks"
        rows={students}
        columns={[
          { head: 'Student', cell: ({ name }) => name },
          {
            head: 'Team',
            cell: ({ team, movedTo }) => (
              <>
                {team} {movedTo !== undefined && <span class="pill warning">Now in {movedTo}</span>}
              </>
            ),
          },
          { head: 'Individual', class: 'number', cell: ({ individual }) => score(individual) },
          { head: 'Group', class: 'number', cell: ({ group }) => score(group) },
          {
            head: 'Mark',
            class: 'number',
            cell: ({ mark }) => (mark === null ? 'Unmarked' : <strong>{score(mark)}</strong>),
          },
          Boolean(request.edits) && {
            head: 'Contribution',
            class: 'number',
            cell: (student) => <Contribution student={student} />,
          },
        ]}
      />
    </section>
  );
}

/** The paper's scheme, marked in a spreadsheet. `onSaved` follows a save into the stored marks. */
export function Workbook({ onSaved }: { onSaved(): Promise<void> }): JSX.Element {
  const { setPath } = useCourse();
  const [request, setRequest] = useState<Request>({});
  const [results, setResults] = useState<MarkResults | null>(null);
  function alter(change: Request): void {
    setRequest((before) => ({ ...before, ...change }));
    setResults(null);
  }
  async function saved(): Promise<void> {
    setRequest({});
    setResults(null);
    await onSaved();
  }
  return (
    <div class="stack">
      <div class="pair">
        <section class="card stack">
          <h2>Or mark in a workbook</h2>
          <p class="soft">
            This follows the paper's scheme. Each student is marked for their section, its integration and their peer
            review, which make 70%. Each team is marked for structure and participation, which make 30%. You can change
            the weights in the workbook.
          </p>
          <div class="actions">
            <Button icon="download" onClick={() => download(`${setPath}/marks`)}>
              Download the marking workbook
            </Button>
          </div>
        </section>
        <section class="card stack">
          <h2>Upload the workbook</h2>
          <Form
            submit="Work out the marks"
            disabled={!request.marks}
            aside={<small>Nothing is saved yet.</small>}
            onSubmit={async () => setResults(await call<MarkResults>('POST', `${setPath}/marks`, request))}
          >
            <FileDrop
              label={request.marks?.name ?? 'The filled-in workbook'}
              hint="Excel or CSV"
              onFiles={([marks]) => alter({ marks })}
            />
            <details>
              <summary>Also measure who wrote how much</summary>
              <div class="stack">
                <FileDrop
                  label={request.edits?.name ?? 'A table of edits'}
                  hint="With the columns id, words and time"
                  onFiles={([edits]) => alter({ edits })}
                />
                <Input
                  label="When the work was due"
                  type="datetime-local"
                  hint="Words added in the last 48 hours count half. This never changes a mark."
                  value={request.deadline ?? ''}
                  onInput={(deadline) => alter({ deadline: deadline || undefined })}
                />
                {request.edits && (
                  <div class="actions">
                    <Button icon="close" onClick={() => alter({ edits: undefined, deadline: undefined })}>
                      Do without the edits
                    </Button>
                  </div>
                )}
              </div>
            </details>
          </Form>
        </section>
      </div>
      {results && <Results request={request} results={results} onSaved={saved} />}
    </div>
  );
}
