// Scores on their way to the server. They are kept outside the page, so that changing tab or losing the network loses none.
import { useEffect, useState } from 'preact/hooks';
import type { Clash, Place } from '../../../../src/course/assessment/marks/scores.js';
import { hasCode, messageOf } from '../../../../src/errors.js';
import { parseScore } from '../../../../src/marks/scores.js';
import { call } from '../shell/api.js';

export interface Typed {
  place: Place;
  /** Whose score it is. */
  label: string;
  text: string;
  /** The stored score that the marker saw. */
  was: number | null;
  /** `saved` lasts until the page has loaded the score back. */
  state: 'typing' | 'waiting' | 'saved' | 'invalid' | 'clash' | 'refused';
  problem?: string;
}

export interface Typing {
  cells: ReadonlyMap<string, Typed>;
  isOffline(): boolean;
  type(cell: Omit<Typed, 'state'>): void;
  /** Saves what was typed there, also over a colleague's score that it has clashed with. */
  commit(place: Place): void;
  discard(place: Place): void;
  /** Resolves once nothing is on its way, or the server cannot be reached. */
  sent(): Promise<void>;
  /** Runs a load of the marks, after which what had been saved before it need not be remembered. */
  during(load: () => Promise<void>): Promise<void>;
  listeners: Set<() => void>;
}

const retryMs = 3000;

export const keyOf = (place: Place): string =>
  JSON.stringify(['team' in place ? place.team : place.member, place.criterion]);

export const textOf = (score: number | null | undefined): string => String(score ?? '');

const scoreOf = ({ text }: Typed): number | null => parseScore(text.trim());

export const isUnsaved = (cell: Typed): boolean =>
  cell.state !== 'saved' && !(cell.state === 'typing' && cell.text === textOf(cell.was));

function createTyping(path: string): Typing {
  const cells = new Map<string, Typed>();
  const listeners = new Set<() => void>();
  let [sending, isOffline]: [Promise<void>, boolean] = [Promise.resolve(), false];

  function put(place: Place, cell: Typed | null): void {
    if (cell) cells.set(keyOf(place), cell);
    else cells.delete(keyOf(place));
    for (const listener of listeners) listener();
  }

  function settle(sent: Typed, clash: Clash | undefined): void {
    const cell = cells.get(keyOf(sent.place));
    if (!cell) return;
    // It has been typed in again meanwhile, and the next save is to replace this one.
    if (cell !== sent) put(sent.place, clash ? cell : { ...cell, was: scoreOf(sent) });
    else if (!clash) put(sent.place, { ...cell, was: scoreOf(sent), state: 'saved' });
    else {
      const problem = `A colleague has just ${clash.stored === null ? 'cleared it' : `typed ${clash.stored}`}.`;
      put(sent.place, { ...cell, was: clash.stored, state: 'clash', problem });
    }
  }

  async function send(batch: Typed[]): Promise<void> {
    const changes = batch.map((cell) => ({ ...cell.place, score: scoreOf(cell), was: cell.was }));
    try {
      const { clashes } = await call<{ clashes: Clash[] }>('PATCH', `${path}/scores`, { changes });
      isOffline = false;
      for (const cell of batch)
        settle(
          cell,
          clashes.find((clash) => keyOf(clash) === keyOf(cell.place)),
        );
    } catch (error) {
      isOffline = hasCode(error, 'unavailable', 'refused');
      if (isOffline) setTimeout(flush, retryMs);
      // One score for a team that has gone must not hold up the others.
      else if (batch.length > 1) for (const cell of batch) await send([cell]);
      else if (batch[0]) put(batch[0].place, { ...batch[0], state: 'refused', problem: messageOf(error) });
      for (const listener of listeners) listener();
    }
  }

  function flush(): void {
    sending = sending.then(async () => {
      const batch = [...cells.values()].filter(({ state }) => state === 'waiting');
      if (batch.length > 0) await send(batch);
    });
  }

  addEventListener('beforeunload', (event) => [...cells.values()].some(isUnsaved) && event.preventDefault());

  return {
    cells,
    listeners,
    isOffline: () => isOffline,
    type: (cell) => put(cell.place, { ...cell, state: 'typing' }),
    commit(place) {
      const cell = cells.get(keyOf(place));
      if (!cell || cell.state === 'saved' || cell.state === 'waiting') return;
      const isValid = cell.text.trim() === '' || scoreOf(cell) !== null;
      put(
        place,
        isValid
          ? { ...cell, state: 'waiting' }
          : { ...cell, state: 'invalid', problem: 'Give a number from 0 to 100.' },
      );
      flush();
    },
    discard: (place) => put(place, null),
    sent: () => sending,
    async during(load) {
      const saved = [...cells.values()].filter(({ state }) => state === 'saved');
      await load();
      for (const cell of saved) if (cells.get(keyOf(cell.place)) === cell) put(cell.place, null);
    },
  };
}

const byPath = new Map<string, Typing>();

export function typingAt(path: string): Typing {
  const typing = byPath.get(path) ?? createTyping(path);
  byPath.set(path, typing);
  return typing;
}

/** Draws the component again only when what it reads has changed, so that a key press costs one cell of thousands. */
export function useTyped<T>(typing: Typing, read: () => T): T {
  const [, redraw] = useState({});
  const value = read();
  useEffect(() => {
    const listener = (): void => void (read() !== value && redraw({}));
    typing.listeners.add(listener);
    listener();
    return () => void typing.listeners.delete(listener);
  });
  return value;
}
