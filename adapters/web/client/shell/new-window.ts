import { sessionToken } from './memory.js';

const request = 'formteams:session';

/** The window asks for the session by message, so that the token is in no address and no history. */
export function openInNewWindow(): boolean {
  const opened = window.open(`/?handover${location.hash}`, '_blank');
  if (!opened) return false;
  addEventListener('message', function answer({ source, origin, data }: MessageEvent) {
    if (source !== opened || origin !== location.origin || data !== request) return;
    removeEventListener('message', answer);
    opened.postMessage({ token: sessionToken() }, location.origin);
  });
  return true;
}

/** The session of the frame that opened this window, if one did. */
export async function sessionFromOpener(): Promise<string | null> {
  if (location.search !== '?handover') return null;
  history.replaceState(history.state, '', `/${location.hash}`);
  const opener = window.opener as Window | null;
  if (!opener) return null;
  return new Promise((resolve) => {
    addEventListener('message', ({ source, origin, data }: MessageEvent<{ token: string | null }>) => {
      if (source === opener && origin === location.origin) resolve(data.token);
    });
    opener.postMessage(request, location.origin);
    setTimeout(() => resolve(null), 10_000);
  });
}
