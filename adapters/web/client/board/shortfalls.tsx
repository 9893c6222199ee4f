import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Shortfall } from '../../../../src/formation/types.js';
import { Dialog } from '../parts/dialog.js';
import { count } from '../shell/wording.js';

/** A chip and not a list, so that the teams do not jump as an edit adds a shortfall or mends one. */
export function Shortfalls({ shortfalls }: { shortfalls: Shortfall[] }): JSX.Element | null {
  const [isOpen, setOpen] = useState(false);
  if (shortfalls.length === 0) return null;
  const title = `${count(shortfalls.length, 'aim')} missed`;
  return (
    <>
      <button type="button" class="warning" onClick={() => setOpen(true)}>
        {title}
      </button>
      {isOpen && (
        <Dialog title={title} onClose={() => setOpen(false)}>
          <ul class="bullets">
            {shortfalls.map(({ message }, i) => (
              <li key={i}>{message}</li>
            ))}
          </ul>
        </Dialog>
      )}
    </>
  );
}
