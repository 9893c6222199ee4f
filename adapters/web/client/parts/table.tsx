import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { numeral } from '../shell/wording.js';
import { Button } from './button.js';

export interface Column<Row> {
  head: string;
  cell(row: Row): ComponentChildren;
  /** `number` aligns right, and `wide-only` is left out on a phone. */
  class?: string;
}

interface Props<Row> {
  label: string;
  /** The first holds each row's heading. */
  columns: (Column<Row> | false)[];
  rows: readonly Row[];
  /** For a table that is typed in: more rows appear before the keyboard reaches the last. */
  growsOnFocus?: boolean;
}

const pageSize = 100;

export function Table<Row>({ label, columns, rows, growsOnFocus }: Props<Row>): JSX.Element {
  const [shown, setShown] = useState(pageSize);
  const present = columns.filter((column) => column !== false);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it sideways
    <section class="table" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {present.map((column) => (
              <th key={column.head} scope="col" class={column.class}>
                {column.head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row, i) => (
            <tr key={i} onFocusIn={growsOnFocus && i >= shown - 10 ? () => setShown(shown + pageSize) : undefined}>
              {present.map((column, position) => {
                const Cell = position === 0 ? 'th' : 'td';
                return (
                  <Cell key={column.head} scope={position === 0 ? 'row' : undefined} class={column.class}>
                    {column.cell(row)}
                  </Cell>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <div class="table-more">
          <small>
            {numeral(shown)} of {numeral(rows.length)}
          </small>
          <Button onClick={() => setShown(shown + 4 * pageSize)}>Show more</Button>
        </div>
      )}
    </section>
  );
}
