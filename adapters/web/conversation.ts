import type { Context, SideCollection } from '../../src/course/context.js';
import type { ChatAddress, Message } from '../../src/ports/chat.js';
import { defineCollection } from '../../src/ports/collection.js';

export interface Entry {
  /** The same on a retry, so that nothing is shown twice. */
  key: string;
  /** Grows by one with each entry. */
  number: number;
  at: number;
  from: 'bot' | 'you';
  message: Message;
  /** It was exchanged with a member of staff, so it stays hidden should they become a student. */
  forStaff: boolean;
}

interface Conversation {
  courseId: string;
  memberId: string;
  entries: Entry[];
}

export const keptEntries = 60;

export const conversationId = ({ space, userId }: Pick<ChatAddress, 'space' | 'userId'>): string =>
  `${space}:${userId}`;

export const conversations = defineCollection<Conversation>('web-conversations', ({ courseId, memberId }) => ({
  id: conversationId({ space: courseId, userId: memberId }),
  scope: courseId,
  tag: memberId,
}));

export async function entriesOf(context: Context, address: ChatAddress): Promise<Entry[]> {
  return (await conversations.get(context.store, conversationId(address)))?.entries ?? [];
}

const withoutFile = ({ message: { file: _file, ...message }, ...entry }: Entry): Entry => ({ ...entry, message });

function appended(entries: Entry[], entry: Omit<Entry, 'number'>): Entry[] {
  // Only the latest file is kept, so that the record stays small.
  const kept = entry.message.file ? entries.map(withoutFile) : entries;
  return [...kept, { ...entry, number: (entries.at(-1)?.number ?? 0) + 1 }].slice(-keptEntries);
}

export async function addEntry(context: Context, address: ChatAddress, entry: Omit<Entry, 'number'>): Promise<void> {
  await conversations.update(context.store, conversationId(address), (stored) => {
    const entries = stored?.entries ?? [];
    if (entries.some(({ key }) => key === entry.key)) return null;
    return { courseId: address.space, memberId: address.userId, entries: appended(entries, entry) };
  });
}

const purgedNotice: Message = { blocks: [{ kind: 'text', text: 'Older messages have been deleted.' }] };

export const sideConversations: SideCollection<Conversation> = {
  name: conversations.name,
  purged(conversation, { before }) {
    const last = conversation.entries.findLast(({ at }) => at < before);
    if (!last) return conversation;
    const notice: Entry = { ...last, key: 'purged', from: 'bot', message: purgedNotice };
    return { ...conversation, entries: [notice, ...conversation.entries.filter(({ number }) => number > last.number)] };
  },
};
