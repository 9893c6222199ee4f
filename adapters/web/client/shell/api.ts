import { type ErrorCode, FormteamsError } from '../../../../src/errors.js';
import type { Route } from '../../route.js';
import { forgetSession, sessionToken } from './memory.js';

export type Method = Route['method'];

/** Fired on the window, with the server's words as its detail. */
export const sessionEnded = 'formteams:session-ended';

interface Failure {
  error?: { code: ErrorCode; message: string };
}

/** No answer from the server itself, as against its word that an LMS is down. */
export class Unreachable extends FormteamsError {
  constructor() {
    super('unavailable', 'The server cannot be reached. Check your connection, then try again.');
  }
}

/** The server, or a proxy before it, asks for a pause. Nothing was done. */
export class Throttled extends FormteamsError {
  constructor(response: Response, message = 'The server is busy. Wait a few seconds, then try again.') {
    super('unavailable', message, { retryAfterMs: (Number(response.headers.get('Retry-After')) || 5) * 1000 });
  }
}

/** For a page that has nothing to show because of an `unavailable` error. */
export const outageTitle = (error: Error): string =>
  error instanceof Throttled ? 'Wait a moment' : 'No answer from the server';

export async function callServer<T = unknown>(method: Method, path: string, body?: unknown): Promise<T> {
  const token = sessionToken();
  const response = await fetch(`/api${path}`, {
    method,
    headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
    body: body === undefined ? null : JSON.stringify(body),
    signal: AbortSignal.timeout(method === 'GET' ? 60_000 : 300_000),
  }).catch(() => Promise.reject(new Unreachable()));
  const reply: unknown = await response.json().catch(() => null);
  if (response.ok && reply !== null) return reply as T;
  const error = (reply as Failure | null)?.error;
  if (!error && response.status === 413) {
    throw new FormteamsError('too-large', 'That is more than the proxy in front of this server accepts.');
  }
  // On a network with many failures, a dead link or session also comes as 429, and keeps its own code.
  if (response.status === 429 && (!error || error.code === 'refused')) throw new Throttled(response, error?.message);
  if (!error) throw new Unreachable();
  const isEntering = method === 'POST' && path === '/session';
  const isSignedOut = response.status === 401 || response.headers.has('WWW-Authenticate');
  if (isSignedOut && !isEntering && token === sessionToken()) {
    forgetSession();
    dispatchEvent(new CustomEvent(sessionEnded, { detail: error.message }));
  }
  throw new FormteamsError(error.code, error.message);
}

type Caller = <T = unknown>(method: Method, path: string, body?: unknown) => Promise<T>;

let caller: Caller = callServer;

export const call: Caller = (method, path, body) => caller(method, path, body);

/** Sends every call another way, until the function that this returns is called. */
export function divertCalls(to: Caller): () => void {
  caller = to;
  return () => {
    caller = callServer;
  };
}
