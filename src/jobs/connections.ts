import { type Connection, CredentialsRefused, hasCode } from '../errors.js';
import { defineCollection } from '../ports/collection.js';
import type { Services } from '../ports/integration.js';
import type { Store } from '../ports/store.js';
import { describeError } from './attempt.js';

export interface ConnectionState extends Connection {
  /** When a call last worked, to the minute. */
  workedAt: number | null;
  /** Null while the credentials are accepted. `reason` says what to mend. */
  refusal: { since: number; reason: string } | null;
  /** Set while calls get no answer. Throttling does not count. */
  silentSince?: number;
  /** When a call last worked or was refused, to the minute. */
  usedAt: number;
  /** When the jobs that are held for it are next looked at. */
  retryAt: number | null;
}

/** One that is refused is tagged with its platform. */
export const connections = defineCollection<ConnectionState>('connections', ({ id, refusal, retryAt }) => ({
  id,
  tag: refusal && id.slice(0, id.indexOf(':')),
  at: retryAt,
}));

type Watcher = Pick<Services, 'store' | 'log' | 'now'>;

const minuteMs = 60_000;
const forgetAfterMs = 30 * 24 * 60 * minuteMs;

/** `reason` is null for a call that worked. */
async function noteCall({ store, log, now }: Watcher, { id, name }: Connection, reason: string | null): Promise<void> {
  const at = now();
  let isNews = false;
  await connections.update(store, id, (known) => {
    isNews = reason !== (known?.refusal?.reason ?? null);
    if (known && !isNews && known.silentSince === undefined && at - known.usedAt < minuteMs) return null;
    const state = { workedAt: null, retryAt: null, ...known, id, name, usedAt: at, silentSince: undefined };
    if (reason !== null) return { ...state, refusal: { since: known?.refusal?.since ?? at, reason } };
    return { ...state, workedAt: at, refusal: null, retryAt: isNews ? at : state.retryAt };
  });
  if (!isNews) return;
  if (reason === null) log.info({ connection: id }, 'the credentials work again');
  else log.warn({ connection: id, reason }, 'the credentials are refused: work is kept until they are mended');
}

async function noteSilence({ store, now }: Watcher, { id, name }: Connection): Promise<void> {
  const at = now();
  await connections.update(store, id, (known) =>
    known?.silentSince === undefined
      ? { workedAt: null, refusal: null, retryAt: null, ...known, id, name, usedAt: at, silentSince: at }
      : null,
  );
}

/** Makes a call that uses a connection's credentials, and records whether they were accepted. Calls may be nested. */
export async function overConnection<T>(watcher: Watcher, connection: Connection, call: () => Promise<T>): Promise<T> {
  // The call has had its effect, so a store that fails now must not get it repeated.
  const warn = (error: unknown): void =>
    watcher.log.warn(describeError(error), 'could not record the state of a connection');
  const note = (reason: string | null): Promise<void> => noteCall(watcher, connection, reason).catch(warn);
  try {
    const result = await call();
    await note(null);
    return result;
  } catch (error) {
    if (error instanceof CredentialsRefused && !error.connection) {
      error.connection = connection;
      await note(error.message);
    } else if (
      hasCode(error, 'unavailable') &&
      error.retryAfterMs === undefined &&
      !(error instanceof CredentialsRefused)
    ) {
      await noteSilence(watcher, connection).catch(warn);
    }
    throw error;
  }
}

export async function isPlatformRefusing(store: Store, platform: string): Promise<boolean> {
  return (await store.count(connections.name, { tag: platform })) > 0;
}

/** For new credentials that have just been checked and stored. */
export const connectionWorks = (watcher: Watcher, connection: Connection): Promise<void> =>
  noteCall(watcher, connection, null);

/** For credentials that were removed on purpose. Jobs that were held for them run within the hour, and end. */
export async function forgetConnection(store: Store, id: string): Promise<void> {
  await connections.delete(store, id);
}

/** Nothing tells us of credentials that were taken out of the settings. */
export async function forgetUnusedConnections(store: Store, now: number): Promise<void> {
  for (const { id, usedAt } of await connections.find(store, {}))
    if (now - usedAt > forgetAfterMs) await forgetConnection(store, id);
}
