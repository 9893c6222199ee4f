import type { JSX } from 'preact';
import type { Move } from '../../../../src/formation/types.js';
import type { WholeBoard } from '../../routes/board.js';
import { Notice } from '../parts/states.js';
import { count } from '../shell/wording.js';

/** What the latest repair changed. */
export function Moves({ board: { draft, problem, formerStudents } }: { board: WholeBoard }): JSX.Element | null {
  if (draft.kind !== 'repair') return null;
  if (draft.moves.length === 0) return <Notice>The repair found nobody to move.</Notice>;
  const names = new Map([...formerStudents, ...problem.students.map(({ id, name }) => [id, name] as const)]);
  function sentence({ studentId, from, to }: Move): string {
    const name = names.get(studentId) ?? 'A former student';
    if (from === null) return `${name} joins Team ${to}.`;
    return to === null ? `${name} has left Team ${from}.` : `${name} moves from Team ${from} to Team ${to}.`;
  }
  return (
    <Notice>
      <details open={draft.moves.length <= 8}>
        <summary>The repair made {count(draft.moves.length, 'change')}</summary>
        <ul>
          {draft.moves.map((move) => (
            <li key={move.studentId}>{sentence(move)}</li>
          ))}
        </ul>
      </details>
    </Notice>
  );
}
