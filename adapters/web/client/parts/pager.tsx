import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Paging } from '../../paging.js';
import { numeral } from '../shell/wording.js';
import { Button } from './button.js';

interface Props {
  label: string;
  paging: Paging;
  onTurn(page: number): void;
}

/** Goes last in the element that holds its list, whose top it brings into view at each turn. */
export function Pager({ label, paging: { page, pages }, onTurn }: Props): JSX.Element | null {
  const nav = useRef<HTMLElement>(null);
  function turn(to: number): void {
    onTurn(to);
    nav.current?.parentElement?.scrollIntoView();
  }
  if (pages < 2) return null;
  return (
    <nav ref={nav} class="pager" aria-label={label}>
      <Button disabled={page === 1} onClick={() => turn(page - 1)}>
        Previous
      </Button>
      <small role="status">
        Page {numeral(page)} of {numeral(pages)}
      </small>
      <Button disabled={page === pages} onClick={() => turn(page + 1)}>
        Next
      </Button>
    </nav>
  );
}
