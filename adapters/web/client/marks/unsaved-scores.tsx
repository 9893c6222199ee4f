import type { JSX } from 'preact';
import { Button } from '../parts/button.js';
import { Notice } from '../parts/states.js';
import { count } from '../shell/wording.js';
import { isUnsaved, keyOf, type Typed, useTyped } from './typing.js';
import { useMarks } from './use-marks.js';

function useUnsaved(): { cells: Typed[]; isOffline: boolean } {
  const { typing } = useMarks();
  const read = (): ReturnType<typeof useUnsaved> => ({
    cells: [...typing.cells.values()].filter(isUnsaved),
    isOffline: typing.isOffline(),
  });
  useTyped(typing, () => JSON.stringify(read()));
  return read();
}

export function SaveState(): JSX.Element {
  const { cells, isOffline } = useUnsaved();
  const stuck = cells.filter(({ problem, state }) => (state === 'waiting' ? isOffline : problem !== undefined)).length;
  if (stuck > 0) return <span class="pill warning">{count(stuck, 'score')} not saved</span>;
  return <small>Enter saves, and moves down. {cells.length === 0 && 'All is saved.'}</small>;
}

/** What was typed and could not be saved stays here until the marker has decided. */
export function UnsavedScores(): JSX.Element | null {
  const { typing } = useMarks();
  const { cells, isOffline } = useUnsaved();
  const stuck = cells.filter(({ state }) => state !== 'typing' && state !== 'waiting');
  const waiting = isOffline ? cells.filter(({ state }) => state === 'waiting').length : 0;
  if (stuck.length + waiting === 0) return null;
  return (
    <Notice tone="error">
      {waiting > 0 && (
        <p>
          The server is not answering. Keep this page open, and {count(waiting, 'score')} will be saved when it does.
        </p>
      )}
      <ul class="rows marks-to-check">
        {stuck.map(({ place, label, text, state, problem }) => (
          <li key={keyOf(place)}>
            <span>
              <strong>{label}</strong>: your {text.trim() === '' ? 'blank' : `"${text}"`} is not saved. {problem}
            </span>
            {state !== 'invalid' && (
              <Button onClick={() => typing.commit(place)}>{state === 'clash' ? 'Use mine' : 'Try again'}</Button>
            )}
            <Button onClick={() => typing.discard(place)}>{state === 'clash' ? 'Keep theirs' : 'Discard'}</Button>
          </li>
        ))}
      </ul>
    </Notice>
  );
}
