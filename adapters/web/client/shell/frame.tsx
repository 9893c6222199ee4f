import type { ComponentChildren, JSX } from 'preact';
import { Button } from '../parts/button.js';
import { toast } from '../parts/toasts.js';
import { sessionEnded } from './api.js';
import { returnToAccount, signOut } from './entry.js';
import { hasAccount, isFramed } from './memory.js';
import { openInNewWindow } from './new-window.js';

interface Props {
  /** Whether the name links to the list of courses. */
  hasHome?: boolean;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

async function leave(): Promise<void> {
  await signOut();
  dispatchEvent(new CustomEvent(sessionEnded, { detail: 'You have signed out.' }));
}

function popOut(): void {
  if (!openInNewWindow()) toast('The browser blocked the new window. Allow pop-ups for this site.', 'error');
}

export function ReturnButton(): JSX.Element | null {
  return hasAccount() ? (
    <Button icon="back" onClick={returnToAccount}>
      Back to your courses
    </Button>
  ) : null;
}

/** The bar at the top of every signed-in page, and the page under it. */
export function Frame({ hasHome, tools, children }: Props): JSX.Element {
  const Brand = hasHome ? 'a' : 'span';
  return (
    <>
      <header class="top">
        <div class="top-inner">
          <Brand class="brand" href={hasHome ? '#/' : undefined}>
            <img src="/icon.svg" alt="" width="24" height="24" />
            <span>formteams</span>
          </Brand>
          {tools}
          {isFramed ? (
            <Button look="quiet" icon="external" label="Open in a new window" onClick={popOut}>
              <span class="wide-only">Open in a new window</span>
            </Button>
          ) : (
            <Button look="quiet" onClick={leave}>
              Sign out
            </Button>
          )}
        </div>
      </header>
      <main class="page">{children}</main>
    </>
  );
}
