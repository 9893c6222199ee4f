// What has happened since marks were typed, and needs a decision.
import type { JSX } from 'preact';
import { groupBy } from '../../../../src/collections.js';
import type { MarksView } from '../../../../src/course/assessment/marks/view.js';
import { Button } from '../parts/button.js';
import { Notice } from '../parts/states.js';
import { count } from '../shell/wording.js';
import { markText, type StudentRow, useMarks } from './use-marks.js';

type FactorChange = MarksView['factorChanges'][number];

const mostShown = 50;

function moveWords({ moved, team, group }: StudentRow): string {
  const withMark = (name: string, mark: number | null): string =>
    `${name} (${mark === null ? 'unmarked' : markText(mark)})`;
  const now = team ? withMark(team.name, group) : 'no team';
  const from = moved?.from;
  return from
    ? `was in ${withMark(from.name, from.group)}, and is now in ${now}.`
    : `joined ${now} after it was marked.`;
}

export function Moves({ onOpen }: { onOpen(memberId: string): void }): JSX.Element | null {
  const { view, change } = useMarks();
  const moved = view.students.filter((student) => student.moved);
  if (moved.length === 0) return null;
  const confirm = (students: StudentRow[]): Promise<void> =>
    change('POST', '/moves', {
      moves: students.flatMap(({ memberId, team }) => (team ? [{ member: memberId, team: team.key }] : [])),
    });
  return (
    <Notice tone="warning">
      <details open={moved.length <= 3}>
        <summary>{count(moved.length, 'student')} changed team after marking began</summary>
        <p>They get the mark of the team that they are in now. Agree to that, or override it.</p>
        <ul class="rows marks-to-check">
          {moved.slice(0, mostShown).map((student) => (
            <li key={student.memberId}>
              <span>
                <strong>{student.name}</strong> {moveWords(student)}
              </span>
              {student.team && (
                <Button label={`Agree for ${student.name}`} onClick={() => confirm([student])}>
                  Agree
                </Button>
              )}
              <Button label={`Override for ${student.name}`} onClick={() => onOpen(student.memberId)}>
                Override
              </Button>
            </li>
          ))}
        </ul>
        {moved.length > 1 && moved.some(({ team }) => team) && (
          <Button onClick={() => confirm(moved)}>Agree for all {moved.length}</Button>
        )}
      </details>
    </Notice>
  );
}

function changeWords({ name, used, now }: FactorChange): string {
  const [before, after] = [used, now].map((it) => it?.factor.toFixed(3) ?? 'none');
  const answer = now?.hasAnswered ? ', and has answered' : ', and has not answered';
  return `${name}: ${before} → ${after}${now && now.hasAnswered !== (used?.hasAnswered ?? true) ? answer : ''}`;
}

/** Those that wait for a decision, or those that were declined, in case of second thoughts. */
export function FactorChanges({ isDeclined = false }: { isDeclined?: boolean }): JSX.Element | null {
  const { view, change } = useMarks();
  const all = view.factorChanges.filter((it) => it.isDeclined === isDeclined);
  const teams = [...groupBy(all, ({ team }) => team)];
  if (teams.length === 0) return null;
  const settle = (changes: FactorChange[], use: 'new' | 'old'): Promise<void> =>
    change('POST', '/factors', { changes: changes.map(({ id, now }) => ({ id, now })), use });
  return (
    <Notice tone={isDeclined ? 'info' : 'warning'}>
      <details open={!isDeclined && teams.length <= 3}>
        <summary>
          {isDeclined ? 'You kept the old factors' : 'The ratings now give other factors'} in{' '}
          {count(teams.length, 'team')}
        </summary>
        <p>Ratings change with a late answer, or when a student is erased. No mark has changed.</p>
        <ul class="rows marks-to-check">
          {teams.slice(0, mostShown).map(([team, changes]) => (
            <li key={team}>
              <span>
                <strong>{team}.</strong> {changes.map(changeWords).join('; ')}.
              </span>
              <Button label={`Use the new in ${team}`} onClick={() => settle(changes, 'new')}>
                Use the new
              </Button>
              {!isDeclined && (
                <Button label={`Keep the old in ${team}`} onClick={() => settle(changes, 'old')}>
                  Keep the old
                </Button>
              )}
            </li>
          ))}
        </ul>
        {teams.length > 1 && <Button onClick={() => settle(all, 'new')}>Use the new in all {teams.length}</Button>}
      </details>
    </Notice>
  );
}
