import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Place } from '../../../../src/course/assessment/marks/scores.js';
import { keyOf, textOf, useTyped } from './typing.js';
import { useMarks } from './use-marks.js';

interface Props {
  place: Place;
  label: string;
  score: number | undefined;
}

/** Moves up or down the column, as in a spreadsheet. */
function step(input: HTMLInputElement, by: number): void {
  const column = [...(input.closest('table')?.querySelectorAll<HTMLInputElement>(`[name=${input.name}]`) ?? [])];
  const next = column[column.indexOf(input) + by];
  (next ?? input).focus();
  (next ?? input).select();
}

/** Saved on Enter, and on leaving it. Give it `keyOf(place)` as its key. */
export function ScoreInput({ place, label, score }: Props): JSX.Element {
  const { typing } = useMarks();
  const current = (): ReturnType<typeof typing.cells.get> => typing.cells.get(keyOf(place));
  const cell = useTyped(typing, current);
  const save = (): void => void (current()?.state === 'typing' && typing.commit(place));
  // A field that is taken off the page gets no blur.
  useEffect(() => save, []);

  function press(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key === 'Escape' && !['waiting', 'saved'].includes(current()?.state ?? '')) typing.discard(place);
    const by = { ArrowDown: 1, ArrowUp: -1, Enter: event.shiftKey ? -1 : 1 }[event.key];
    if (by === undefined || event.isComposing) return;
    event.preventDefault();
    save();
    step(event.currentTarget, by);
  }

  return (
    <input
      type="text"
      class="score"
      name={place.criterion}
      inputMode="decimal"
      enterKeyHint="next"
      autocomplete="off"
      aria-label={label}
      aria-invalid={cell?.problem !== undefined}
      value={cell?.text ?? textOf(score)}
      onInput={({ currentTarget: { value: text } }) =>
        typing.type({ place, label, text, was: (current() ?? { was: score ?? null }).was })
      }
      onKeyDown={press}
      onBlur={save}
    />
  );
}
