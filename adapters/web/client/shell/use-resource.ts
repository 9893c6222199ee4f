import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import { call, Throttled, Unreachable } from './api.js';

export interface Resource<T> {
  data: T | null;
  /** Of the latest try. What was loaded before it stays in `data`, and a pause is then no error. */
  error: Error | null;
  reload(): Promise<void>;
  set(data: T): void;
}

interface Options<T> {
  /** It is loaded again whenever this changes. */
  version?: string | number;
  /** Goes after the path. While a new one loads, what the last one gave stays. */
  query?: string;
  /** How long to wait before looking again. Nothing is fetched while the tab is hidden. */
  pollMs?(data: T | null): number;
}

interface Loaded<T> {
  path: string | null;
  data: T | null;
  error: Error | null;
}

const retryMs = 3000;

/** A GET of the API, kept up to date. A null path loads nothing. */
export function useResource<T>(path: string | null, { version, query = '', pollMs }: Options<T> = {}): Resource<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({ path, data: null, error: null });
  // Replies can overtake each other. One that is older than what is shown is dropped.
  const turns = useRef({ begun: 0, shown: 0 }).current;

  const reload = useCallback(async (): Promise<void> => {
    if (path === null) return;
    const turn = ++turns.begun;
    const outcome = await call<T>('GET', path + query).then(
      (data) => ({ data, error: null }),
      (error: Error) => ({ error }),
    );
    if (turn < turns.shown) return;
    turns.shown = turn;
    setLoaded((before) => {
      const next = { path, data: before.path === path ? before.data : null, ...outcome };
      const isSame = !before.error && !next.error && JSON.stringify(before) === JSON.stringify(next);
      return isSame ? before : next;
    });
  }, [path, query, turns]);

  useEffect(() => void reload(), [reload, version]);

  const { data, error } = loaded.path === path ? loaded : { data: null, error: null };
  const pace = pollMs?.(data);
  const isPaused = error instanceof Throttled;
  // So that a view comes back by itself when the server does.
  usePolling(reload, isPaused ? undefined : error instanceof Unreachable ? Math.min(pace ?? retryMs, retryMs) : pace);
  useRetry(reload, error);

  function set(next: T): void {
    turns.shown = ++turns.begun;
    setLoaded({ path, data: next, error: null });
  }
  return { data, error: isPaused && data !== null ? null : error, reload, set };
}

/** Tries again after the pause that the server asked for, and up to half as long more, so that a hall spreads out. */
export function useRetry(retry: () => unknown, error: unknown): void {
  useEffect(() => {
    if (!(error instanceof Throttled)) return;
    const timer = setTimeout(retry, (error.retryAfterMs ?? retryMs) * (1 + Math.random() / 2));
    return () => clearTimeout(timer);
  }, [retry, error]);
}

function usePolling(reload: () => Promise<void>, waitMs: number | undefined): void {
  useEffect(() => {
    if (waitMs === undefined) return;
    let isLoading = false;
    async function look(): Promise<void> {
      if (document.hidden || isLoading) return;
      isLoading = true;
      await reload();
      isLoading = false;
    }
    const timer = setInterval(look, waitMs);
    document.addEventListener('visibilitychange', look);
    return () => {
      clearInterval(timer);
      document.removeEventListener('visibilitychange', look);
    };
  }, [reload, waitMs]);
}
