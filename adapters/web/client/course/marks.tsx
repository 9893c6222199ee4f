import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { FormteamsError } from '../../../../src/errors.js';
import { mean } from '../../../../src/formation/numbers.js';
import type { MarksFormat } from '../../../../src/marks/types.js';
import type { EncodedFile } from '../../encoded-file.js';
import { Downloads } from '../marks/downloads.js';
import { Lists } from '../marks/lists.js';
import { Scheme } from '../marks/scheme.js';
import { StudentDialog } from '../marks/student-dialog.js';
import { FactorChanges, Moves } from '../marks/to-check.js';
import { isUnsaved } from '../marks/typing.js';
import { UnsavedScores } from '../marks/unsaved-scores.js';
import { MarksContext, useMarks, useMarksResource } from '../marks/use-marks.js';
import { Workbook } from '../marks/workbook.js';
import { Empty, Loaded, Notice } from '../parts/states.js';
import { call } from '../shell/api.js';
import { saveFile } from '../shell/transfer.js';
import { count, numeral, shortTime } from '../shell/wording.js';
import { useCourse } from './course-context.js';
import { SendToGradebook } from './gradebook.js';
import { type Figure, Figures } from './step.js';

function Summary(): JSX.Element {
  const { students, reviewId } = useMarks().view;
  const marks = students.flatMap(({ mark }) => mark ?? []);
  const asked = students.flatMap(({ peer }) => peer ?? []);
  const answered = asked.filter(({ hasAnswered }) => hasAnswered).length;
  const overridden = students.filter(({ override }) => override).length;
  const figures: (Figure | false)[] = [
    { name: 'Marked', value: numeral(marks.length), detail: `of ${count(students.length, 'student')}` },
    { name: 'Mean mark', value: marks.length > 0 ? mean(marks).toFixed(1) : '–' },
    reviewId !== null && {
      name: 'Answered the review',
      value: numeral(answered),
      detail: `of ${numeral(asked.length)}`,
    },
    overridden > 0 && { name: 'Overridden', value: numeral(overridden) },
  ];
  return <Figures figures={figures.filter((figure) => figure !== false)} />;
}

function Download(): JSX.Element | null {
  const { view, path, typing } = useMarks();
  if (view.students.every(({ mark }) => mark === null)) return null;
  async function download(format: MarksFormat, assignment: string): Promise<void> {
    await typing.sent();
    if ([...typing.cells.values()].some(isUnsaved))
      throw new FormteamsError(
        'wrong-state',
        'Some scores are not saved, so the file would lack them. See to them first.',
      );
    await saveFile(await call<EncodedFile>('POST', `${path}/export`, { format, assignment }));
  }
  return (
    <section class="card stack">
      <h2>Download the marks</h2>
      <p class="soft">
        Students never see a mark here. Marks are removed once this team set has gone unused for{' '}
        {count(view.retentionDays, 'day')}, so keep a copy.
      </p>
      <Downloads onDownload={download} />
    </section>
  );
}

function StoredMarks(): JSX.Element {
  const { view } = useMarks();
  const { timeZone } = useCourse().course;
  const [openId, setOpenId] = useState<string | null>(null);
  const open = view.students.find(({ memberId }) => memberId === openId);
  return (
    <>
      <Summary />
      <Scheme />
      {view.purgedAt !== null && (
        <Notice>
          The marks of this team set were removed on {shortTime(view.purgedAt, timeZone)}, having gone unused for{' '}
          {count(view.retentionDays, 'day')}.
        </Notice>
      )}
      {view.reviews.some(({ id, isOpen }) => isOpen && id === view.reviewId) && (
        <Notice tone="warning">
          {view.isProvisional
            ? 'The peer review is still open, so factors and penalties move as answers arrive.'
            : 'The peer review is open again. You will be asked here before a new answer changes a mark.'}
        </Notice>
      )}
      <Moves onOpen={setOpenId} />
      <FactorChanges />
      <FactorChanges isDeclined />
      <div class="stack marks-typing">
        <Lists onOpen={setOpenId} />
        <UnsavedScores />
      </div>
      <SendToGradebook version={view.students.map(({ mark }) => mark).join()} />
      <Download />
      {open && <StudentDialog student={open} onClose={() => setOpenId(null)} />}
    </>
  );
}

function PublishedMarks(): JSX.Element {
  const { resource, ...marks } = useMarksResource();
  return (
    <div class="stack">
      <Loaded resource={resource}>
        {(view) => (
          <MarksContext.Provider value={{ view, ...marks }}>
            <StoredMarks />
          </MarksContext.Provider>
        )}
      </Loaded>
      <Workbook onSaved={resource.reload} />
    </div>
  );
}

export function MarksTab(): JSX.Element {
  if (useCourse().course.set?.publication) return <PublishedMarks />;
  return (
    <Empty icon="check" title="Marking starts once teams are published">
      You can then type a mark for each team and adjust it by a peer review, or mark each student in a workbook.
    </Empty>
  );
}
