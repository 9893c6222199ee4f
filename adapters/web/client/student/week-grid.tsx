import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { range } from '../../../../src/formation/numbers.js';
import { clockText, dayNames, merged, onDays, without } from '../../../../src/formation/times/week.js';
import type { Span } from '../../../../src/formation/types.js';

interface Props {
  free: Span[];
  /** The hours of the day that have a row. */
  hours: number[];
  onChange(change: (free: Span[]) => Span[]): void;
}

const spansOf = (days: number[], hours: number[]): Span[] =>
  onDays(
    days,
    hours.map((hour) => [60 * hour, 60 * hour + 60]),
  );
const steps: Record<string, [days: number, rows: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** A tap marks an hour, a day or a row, and leaves a finger free to scroll. A mouse may drag, and arrow keys move. */
export function WeekGrid({ free, hours, onChange }: Props): JSX.Element {
  const [cursor, setCursor] = useState([0, 0]);
  const painting = useRef<boolean | null>(null);
  const isFree = (spans: Span[]): boolean => without(spans, free).length === 0;
  const mark = (spans: Span[], isOn: boolean): void =>
    onChange((now) => (isOn ? merged([...now, ...spans]) : without(now, spans)));

  /** Day -1 is the column of hours, and row -1 the row of days. */
  function cell(day: number, row: number): JSX.Element {
    const own = row < 0 ? hours : hours.slice(row, row + 1);
    const spans = spansOf(day < 0 ? range(7) : [day], own);
    const [name, time] = [dayNames[day], clockText(60 * (own[0] ?? 0))];
    const isOn = isFree(spans);
    function onKeyDown(event: KeyboardEvent): void {
      const step = steps[event.key];
      if (!step) return;
      event.preventDefault();
      const grid = (event.currentTarget as HTMLElement).parentElement;
      grid?.querySelector<HTMLElement>(`[data-at="${day + step[0]},${row + step[1]}"]`)?.focus();
    }
    return (
      <button
        key={`${day},${row}`}
        type="button"
        class={day < 0 || row < 0 ? 'heading' : 'hour'}
        data-at={`${day},${row}`}
        aria-label={row < 0 ? `All of ${name}` : `${name ?? 'Every day'} ${time}`}
        aria-pressed={isOn}
        tabIndex={cursor[0] === day && Math.min(cursor[1] ?? 0, hours.length - 1) === row ? 0 : -1}
        onFocus={() => setCursor([day, row])}
        onKeyDown={onKeyDown}
        onPointerDown={({ pointerType, button }) => {
          painting.current = pointerType === 'mouse' && button === 0 ? !isOn : null;
          if (painting.current !== null) mark(spans, painting.current);
        }}
        onPointerEnter={({ buttons }) => {
          if (buttons !== 1) painting.current = null;
          if (painting.current !== null && day >= 0 && row >= 0) mark(spans, painting.current);
        }}
        onClick={({ detail }) => (detail === 0 || painting.current === null) && mark(spans, !isOn)}
      >
        {row < 0 ? name : day < 0 ? time : isOn && '✓'}
      </button>
    );
  }

  return (
    <fieldset class="week-grid" aria-label="Free hours">
      <span />
      {range(7).map((day) => cell(day, -1))}
      {range(hours.length).flatMap((row) => range(8).map((day) => cell(day - 1, row)))}
    </fieldset>
  );
}
