import type { JSX } from 'preact';
import { Notice } from './states.js';

export const localOnlyWarning =
  'This address works only on the computer that runs formteams. For anyone else to use it, the server needs HOST and PUBLIC_URL set.';

export const isLocalOnly = (url: string): boolean => /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(url).hostname);

/** Warns before a link is sent to someone who could not open it. */
export function Reach({ url }: { url: string | undefined }): JSX.Element | null {
  return url && isLocalOnly(url) ? <Notice tone="warning">{localOnlyWarning}</Notice> : null;
}
