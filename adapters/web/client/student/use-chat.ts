import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../../../src/errors.js';
import type { MessageView, Posted } from '../../routes/messages.js';
import { call } from '../shell/api.js';
import { type Resource, useResource } from '../shell/use-resource.js';

interface Outgoing {
  id: string;
  event: Posted;
}

export interface Conversation {
  history: Resource<{ messages: MessageView[] }>;
  isWaiting: boolean;
  /** Why the latest message did not arrive, and how to send that same message again. */
  failure: { reason: string; retry(): Promise<boolean> } | null;
  /** Resolves to whether the server has it. */
  send(event: Posted): Promise<boolean>;
}

const patienceMs = 20_000;

/** `crypto.randomUUID` is missing on plain HTTP. */
const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-');

/** The bot says where things stand at first, and again whenever `situation` changes. */
export function useChat(courseId: string, situation: string): Conversation {
  const path = `/courses/${courseId}/messages`;
  /** The number of the last message before the one that awaits a reply. */
  const [askedAfter, setAskedAfter] = useState<number | null>(null);
  const [failure, setFailure] = useState<Conversation['failure']>(null);
  const awaitsReply = (messages: MessageView[] = []): boolean =>
    askedAfter !== null && !messages.some(({ from, number }) => from === 'bot' && number > askedAfter);
  const history = useResource<{ messages: MessageView[] }>(path, {
    // A reply may come in several parts, so the page keeps looking for a while.
    pollMs: (data) => (awaitsReply(data?.messages) ? 400 : askedAfter === null ? 60_000 : 3000),
  });

  useEffect(() => {
    if (askedAfter === null) return;
    const timer = setTimeout(() => setAskedAfter(null), patienceMs);
    return () => clearTimeout(timer);
  }, [askedAfter]);

  async function deliver(outgoing: Outgoing): Promise<boolean> {
    setFailure(null);
    setAskedAfter(history.data?.messages.at(-1)?.number ?? 0);
    try {
      await call('POST', path, outgoing);
      await history.reload();
      return true;
    } catch (error) {
      setAskedAfter(null);
      setFailure({ reason: messageOf(error), retry: () => deliver(outgoing) });
      return false;
    }
  }
  const send = (event: Posted): Promise<boolean> => deliver({ id: newId(), event });

  const isLoaded = history.data !== null;
  useEffect(() => void (isLoaded && send({ kind: 'open' })), [isLoaded, situation]);

  return { history, isWaiting: awaitsReply(history.data?.messages), failure, send };
}
