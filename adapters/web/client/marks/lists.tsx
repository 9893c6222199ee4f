import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { groupBy } from '../../../../src/collections.js';
import type { TeamCriterion } from '../../../../src/course/assessment/marks/markbook.js';
import type { Place } from '../../../../src/course/assessment/marks/scores.js';
import type { MarksView } from '../../../../src/course/assessment/marks/view.js';
import { criterionLabels, groupCriteria, individualCriteria } from '../../../../src/marks/types.js';
import { Search } from '../parts/fields.js';
import { type Column, Table } from '../parts/table.js';
import { folded } from '../shell/wording.js';
import { ScoreInput } from './score-input.js';
import { keyOf } from './typing.js';
import { SaveState } from './unsaved-scores.js';
import { markText, type StudentRow, useMarks } from './use-marks.js';

type TeamRow = MarksView['teams'][number] & { members: string };

const labels = { ...criterionLabels, mark: 'Team mark' };

const input = (place: Place, name: string, score: number | undefined): JSX.Element => (
  <ScoreInput key={keyOf(place)} place={place} label={`${labels[place.criterion]} of ${name}`} score={score} />
);

function teamColumns(isPaper: boolean): Column<TeamRow>[] {
  const scored: readonly TeamCriterion[] = isPaper ? groupCriteria : ['mark'];
  return [
    {
      head: 'Team',
      cell: ({ name, members }) => (
        <>
          <strong>{name}</strong>
          <small>{members}</small>
        </>
      ),
    },
    ...scored.map(
      (criterion): Column<TeamRow> => ({
        head: labels[criterion],
        class: 'number',
        cell: ({ key, name, scores }) => input({ team: key, criterion }, name, scores[criterion]),
      }),
    ),
  ];
}

function Remarks({ student: { override, moved, peer } }: { student: StudentRow }): JSX.Element {
  return (
    <>
      {override && <span class="pill info">Overridden</span>} {moved && <span class="pill warning">Moved</span>}{' '}
      {peer?.hasAnswered === false && <span class="pill">Did not answer</span>}
    </>
  );
}

function studentColumns({ scheme, reviewId }: MarksView, open: (id: string) => void): (Column<StudentRow> | false)[] {
  return [
    {
      head: 'Student',
      cell: (student) => (
        <>
          <button type="button" class="link name" onClick={() => open(student.memberId)}>
            {student.name}
          </button>{' '}
          <Remarks student={student} />
          <small>{student.team?.name ?? 'In no team'}</small>
        </>
      ),
    },
    ...(scheme === 'paper' ? individualCriteria : []).map(
      (criterion): Column<StudentRow> => ({
        head: labels[criterion],
        class: 'number',
        cell: ({ memberId, name, scores }) => input({ member: memberId, criterion }, name, scores[criterion]),
      }),
    ),
    {
      head: scheme === 'paper' ? 'Group' : 'Team mark',
      class: 'number wide-only',
      cell: ({ group }) => markText(group),
    },
    reviewId !== null && { head: 'Factor', class: 'number', cell: ({ peer }) => peer?.factor.toFixed(2) ?? '–' },
    { head: 'Mark', class: 'number', cell: ({ mark }) => <strong>{markText(mark)}</strong> },
  ];
}

/** The teams, to type their marks, and the students, to see what those come to. */
export function Lists({ onOpen }: { onOpen(memberId: string): void }): JSX.Element {
  const { view } = useMarks();
  const [query, setQuery] = useState('');
  const isPaper = view.scheme === 'paper';
  const all = useMemo(() => {
    const byTeam = groupBy(view.students, ({ team }) => team?.key);
    const membersOf = (key: number): string => (byTeam.get(key) ?? []).map(({ name }) => name).join(', ');
    return view.teams.map((team) => ({ ...team, members: membersOf(team.key) }));
  }, [view]);
  const sought = folded(query);
  const matches = (...texts: string[]): boolean => sought === '' || texts.some((text) => folded(text).includes(sought));
  const teams = all.filter(({ name, members }) => matches(name, members));
  const students = view.students.filter(({ name, team }) => matches(name, team?.name ?? ''));
  return (
    <>
      <div class="spread">
        <Search label="Find a team or student" value={query} onInput={setQuery} />
        <SaveState />
      </div>
      {teams.length + students.length === 0 ? (
        <p class="soft">No team or student matches.</p>
      ) : (
        <div class={`marks-list marks-pair ${isPaper ? '' : 'beside'}`}>
          <div>
            <Table label="Team marks" rows={teams} columns={teamColumns(isPaper)} growsOnFocus />
          </div>
          <div>
            <Table label="Students' marks" rows={students} columns={studentColumns(view, onOpen)} growsOnFocus />
          </div>
        </div>
      )}
    </>
  );
}
