import { defineCollection } from '../../../ports/collection.js';
import type { GradeColumn, ScoreRefusal } from '../../../ports/lms.js';

/** `edited`: someone changed the grade after the preview. `altered`: the LMS took the mark, and holds something else. */
export type Failure = ScoreRefusal | 'edited' | 'altered';

/** One mark that the staff agreed to send. */
export interface Item {
  memberId: string;
  subject: string;
  mark: number;
  /** What the preview showed in its place. Null where the LMS had no entry. */
  replaces: { mark: number | null } | null;
  outcome: 'waiting' | 'sent' | Failure;
}

/** A mark that the preview showed, and that was not to be sent. */
export interface LeftOut {
  memberId: string;
  mark: number;
  why: 'absent' | 'kept';
}

/** One press of Send. */
export interface Send {
  /** From 1 within the team set. */
  run: number;
  /** The preview that was agreed to. */
  seen: string;
  /** The date of its scores. It stays the same on every try, so the LMS can tell a repeat from a new grade. */
  at: number;
  /** The label of a column that is yet to be made. */
  label: string;
  column: GradeColumn | null;
  items: Item[];
  leftOut: LeftOut[];
  finishedAt: number | null;
  /** Why it ended early, or until then why it is waiting. */
  problem: string | null;
}

export interface GradebookRecord {
  setId: string;
  /** The column that was last filled. */
  columnId: string | null;
  /** When a column was asked for, until the LMS has said whether it made one. */
  askedAt: number | null;
  /** By member id, the marks that formteams put there. Any other grade is a teacher's. */
  sent: Record<string, number>;
  send: Send;
}

export const gradebookRecords = defineCollection<GradebookRecord>('gradebook', ({ setId }) => ({
  id: setId,
  scope: setId,
}));

export const isSending = (record: GradebookRecord | null): boolean => record?.send.finishedAt === null;

export function without(record: GradebookRecord, isGone: (memberId: string) => boolean): GradebookRecord {
  const stays = ({ memberId }: { memberId: string }): boolean => !isGone(memberId);
  const { sent, send } = record;
  return {
    ...record,
    sent: Object.fromEntries(Object.entries(sent).filter(([memberId]) => stays({ memberId }))),
    send: { ...send, items: send.items.filter(stays), leftOut: send.leftOut.filter(stays) },
  };
}

/** The LMS scales a mark to its column and rounds it, so it may come back a little off. */
export const isSameMark = (a: number | null | undefined, b: number | null | undefined): boolean =>
  typeof a === 'number' && typeof b === 'number' ? Math.abs(a - b) < 0.005 : (a ?? null) === (b ?? null);
