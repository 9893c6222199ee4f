import type { SideCollection } from '../course/context.js';
import type { ImportOptions } from '../course/people/import.js';
import type { Opaque, Platform } from '../ports/chat.js';
import { defineCollection } from '../ports/collection.js';

/** One name as typed, and who it may be. With several candidates, the student has still to pick. */
export interface Slot {
  typed: string;
  candidates: string[];
}

/** Choices that wait for a yes. With no slots it proposes "no preference". */
export interface Proposal {
  stamp: string;
  slots: Slot[];
  /** The first slot comes from an earlier message. */
  carriedOver: boolean;
  /** Choices that a later message may have taken back. They do not count, and no typed yes restores them. */
  doubted?: string[] | undefined;
}

/** Where a student's choosing stands in one team set. */
export interface Choosing {
  proposal: Proposal | null;
  /** The stamp of the proposal last saved, so that pressing Yes twice is not taken for a stale button. */
  savedStamp: string | null;
  /** What Undo goes back to, after a save that had no yes. Null is no answer at all. */
  undo?: { stamp: string; before: string[] | null } | undefined;
}

/** A student's words, which the bot has offered to pass to the staff. */
export interface Offer {
  stamp: string;
  text: string;
  /** The classmates whom they name. */
  slots: Slot[];
  /** The team set in which those could be chosen. */
  setId?: string | undefined;
  /** A yes asks to be kept apart from them. */
  isApart: boolean;
  /** It is made once the names that came with it are saved. */
  isNext?: boolean;
}

/** A course, or one of its team sets, as an answer to "Which one?". */
export interface Option {
  courseId: string;
  setId?: string;
  /** What it may be typed as. */
  names: string[];
}

/** A file that waits for a yes. Its contents are fetched again each time, and never stored. */
export interface Upload {
  stamp: string;
  name: string;
  handle: Opaque;
  /** Of the bytes that were previewed. */
  digest: string;
  options: ImportOptions;
}

/** Something sent before we knew which course or team set it was for. */
export type HeldRequest =
  { kind: 'student'; text: string } | { kind: 'staff'; text: string } | { kind: 'file'; name: string; handle: Opaque };

/** The latest question, which says what a typed answer means. */
export type Asked =
  /** `names` asks for a whole new answer, and `another-try` for the name that was not found. */
  | { kind: 'names' | 'another-try' | 'gender' }
  /** `details` asks what to tell the staff, `offer` whether to tell them, and `follow-up` comes after telling them. */
  | { kind: 'details' | 'offer' | 'follow-up' }
  | { kind: 'which-two'; typed: string[] }
  | { kind: 'which'; stamp: string; options: Option[]; request: HeldRequest }
  /** The actions of buttons for staff, which a typed yes, no or number presses. */
  | { kind: 'buttons'; yes: string | null; no: string; numbered: string[] };

/** Where the talk with one member of one course stands, on one platform. */
export interface Conversation {
  courseId: string;
  memberId: string;
  platform: Platform;
  /** Counts a person's turns across their courses, so the highest marks the course last talked about. */
  turn: number;
  at: number;
  /** The latest event that changed it. */
  handled: string | null;
  /** The team set last talked about. */
  setId: string | null;
  asked: Asked | null;
  /** By team set. */
  choosing: Record<string, Choosing>;
  upload: Upload | null;
  offer?: Offer | undefined;
  /** A digest of the news in the latest greeting. */
  greeted: string | null;
  pinned: { eventId: string; values: Record<string, unknown> } | null;
}

type Owner = Pick<Conversation, 'courseId' | 'memberId' | 'platform'>;

export const conversationId = ({ courseId, memberId, platform }: Owner): string =>
  `${courseId}:${memberId}:${platform}`;

export const conversations = defineCollection<Conversation>('conversations', (conversation) => ({
  id: conversationId(conversation),
  scope: conversation.courseId,
  tag: conversation.memberId,
}));

export const blankConversation = (owner: Owner): Conversation => ({
  ...owner,
  turn: 0,
  at: 0,
  handled: null,
  setId: null,
  asked: null,
  choosing: {},
  upload: null,
  greeted: null,
  pinned: null,
});

/** Which course and team set a command is for must not change behind its sender's back. */
function emptied({ courseId, memberId, platform, turn, at, handled, setId }: Conversation): Conversation {
  return { ...blankConversation({ courseId, memberId, platform }), turn, at, handled, setId };
}

export const sideConversations: SideCollection<Conversation> = {
  name: conversations.name,
  emptied,
  purged(conversation, { before, setIds }) {
    const { at, greeted, choosing } = conversation;
    if (at > 0 && at < before) return { ...emptied(conversation), greeted };
    const current = Object.entries(choosing).filter(([setId]) => !setIds.includes(setId));
    return { ...conversation, choosing: Object.fromEntries(current) };
  },
};
