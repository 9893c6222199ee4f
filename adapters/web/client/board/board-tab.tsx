import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { covers } from '../../../../src/course/access/limits.js';
import { assess } from '../../../../src/formation/assess.js';
import type { CourseView } from '../../course-view.js';
import type { WholeBoard } from '../../routes/board.js';
import { useCourse } from '../course/course-context.js';
import { Downloads } from '../course/downloads.js';
import { DriftNotice, FormButton, Forming, FormingFailure, ReformButton } from '../course/draft.js';
import { PublishButton } from '../course/publish-dialog.js';
import { Button } from '../parts/button.js';
import { DialogButton } from '../parts/dialog.js';
import { Search } from '../parts/fields.js';
import { Empty, Loaded, Notes, Notice } from '../parts/states.js';
import { toast } from '../parts/toasts.js';
import { placeOf } from '../shell/place.js';
import { type Resource, useResource } from '../shell/use-resource.js';
import { folded, numeral } from '../shell/wording.js';
import { AdviceNotices } from './advice.js';
import { type Card, cardsOf } from './cards.js';
import { AimFigures } from './figures.js';
import { Moves } from './moves.js';
import { Options } from './options.js';
import { Shortfalls } from './shortfalls.js';
import { marks } from './team-card.js';
import { TeamGrid } from './team-grid.js';
import { TopicNotice } from './topic-notice.js';
import { type Editing, useEditing } from './use-editing.js';

/** An assistant sees part of some teams, and a part falls short of aims that the whole may meet. */
const isPartial = ({ you, set }: CourseView): boolean => !covers(you.limits, set?.sections ?? null);

function Tools({
  board: { canUndo, locked, revision, problem },
  edit,
}: {
  board: WholeBoard;
  edit: Editing['edit'];
}): JSX.Element {
  const { course, isArchived } = useCourse();
  const undo = async (): Promise<void> => void (canUndo && (await edit({ kind: 'undo' })) && toast('Undone.'));
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const isUndo = event.key === 'z' && (event.ctrlKey || event.metaKey) && !event.shiftKey;
      if (isUndo && !(event.target as Element).closest('input, dialog')) void undo();
    }
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });
  const downloads = (
    <DialogButton icon="download" title="Download these teams" content={() => <Downloads />}>
      Download
    </DialogButton>
  );
  if (isArchived || isPartial(course)) return downloads;
  return (
    <div class="actions">
      <Button icon="undo" disabled={!canUndo} onClick={undo}>
        Undo
      </Button>
      <ReformButton revision={revision} seed={problem.settings.seed + 1}>
        {locked.length > 0 ? 'Re-form the rest' : 'Re-form'}
      </ReformButton>
      {downloads}
      {course.board?.unpublished && <PublishButton look="primary" revision={revision} />}
    </div>
  );
}

function Legend(): JSX.Element {
  return (
    <ul class="legend">
      {Object.entries(marks).map(([look, words]) => (
        <li key={look}>
          <span class={`mark ${look}`} /> {words}
        </li>
      ))}
    </ul>
  );
}

function BoardEditor({ board, resource }: { board: WholeBoard; resource: Resource<WholeBoard> }): JSX.Element {
  const { course, isPresenting } = useCourse();
  const editing = useEditing(board, resource);
  const { edit, isOvertaken, acknowledge } = editing;
  const [query, setQuery] = useState('');
  const [onlyTroubled, setOnlyTroubled] = useState(false);
  const assessment = useMemo(() => assess(board.problem, board.teams), [board]);
  const cards = useMemo(() => cardsOf(board, assessment), [board, assessment]);
  const sought = folded(query);
  const matches = ({ name, rows }: Card): boolean =>
    folded(name) === sought || rows.some(({ words }) => words.includes(sought));
  const troubled = cards.filter(({ needsAttention }) => needsAttention);
  const offered = onlyTroubled && !isPresenting ? troubled : cards;
  const shown = sought ? offered.filter(matches) : offered;

  return (
    <>
      <AdviceNotices problem={board.problem} assessment={assessment} />
      {isPartial(course) ? (
        <p class="soft">These teams may also have students, and nominees, from other sections.</p>
      ) : (
        <AimFigures board={board} />
      )}
      {course.set?.state === 'collecting' && (
        <Notice>Students are choosing again. Re-form the teams before you publish, so that every answer counts.</Notice>
      )}
      <DriftNotice />
      <TopicNotice board={board} />
      <Options revision={board.revision} take={(name) => edit({ kind: 'take', name })} />
      <Moves board={board} />
      <div class="spread">
        <Search label="Find a student or team" value={query} onInput={setQuery} />
        <Tools board={board} edit={edit} />
      </div>
      {isOvertaken && (
        <Notice tone="warning" action={<Button onClick={acknowledge}>OK</Button>}>
          Someone else has just changed these teams. You now see their changes, and Undo would take back their latest.
        </Notice>
      )}
      {!isPresenting && (
        <div class="spread board-key">
          <Legend />
          <small class="keys-only">Drag a student to move or swap, or press Space on one. Click to ask why.</small>
          <small class="touch-only">Tap a student to ask why, or to move or swap.</small>
          {!isPartial(course) && (
            <div class="chips">
              {(troubled.length > 0 || onlyTroubled) && (
                <button type="button" aria-pressed={onlyTroubled} onClick={() => setOnlyTroubled(!onlyTroubled)}>
                  Teams to look at <span>{numeral(troubled.length)}</span>
                </button>
              )}
              <Shortfalls shortfalls={assessment.shortfalls} />
            </div>
          )}
        </div>
      )}
      {shown.length === 0 && (
        <Empty icon="search" title="No team matches">
          Try part of a name or an email address, or a team's whole name.
        </Empty>
      )}
      <TeamGrid board={board} cards={shown} sought={sought} editing={editing} />
      {!isPresenting && (
        <Notes tone="info" noun="note on this draft" nouns="notes on this draft" notes={board.draft.warnings} />
      )}
    </>
  );
}

function LoadedBoard(): JSX.Element {
  const { course, setPath } = useCourse();
  const version = JSON.stringify([course.rosterVersion, course.set?.rules, course.set?.settings]);
  const resource = useResource<WholeBoard>(`${setPath}/board`, { version });
  return <Loaded resource={resource}>{(board) => <BoardEditor board={board} resource={resource} />}</Loaded>;
}

export function NoTeams(): JSX.Element {
  const { course, isArchived } = useCourse();
  if (isArchived)
    return (
      <Empty icon="people" title="No teams">
        This team set was archived before teams were formed.
      </Empty>
    );
  if (!course.you.runsSet)
    return (
      <Empty icon="people" title="No teams yet">
        An instructor forms them.
      </Empty>
    );
  const hasClass = course.counts.students >= 2;
  const start = hasClass ? (
    <FormButton look="primary">Form teams</FormButton>
  ) : (
    <a class="button primary" href={placeOf(course)}>
      Add students
    </a>
  );
  return (
    <Empty icon="people" title="No teams yet" action={start}>
      {hasClass
        ? 'You get a draft to look over. Students see nothing until you publish it.'
        : 'A class list comes first.'}
    </Empty>
  );
}

export function BoardTab(): JSX.Element {
  const { set, board } = useCourse().course;
  if (set?.task) return <Forming />;
  return (
    <div class="stack board">
      <FormingFailure />
      {board ? <LoadedBoard /> : <NoTeams />}
    </div>
  );
}
