import { FormteamsError } from '../errors.js';
import type { Queue } from '../jobs/queue.js';
import type { ChatPlatform, Message, Platform } from '../ports/chat.js';
import type { Lms } from '../ports/lms.js';
import type { Letter, Mailer } from '../ports/mail.js';
import type { Files, Log } from '../ports/services.js';
import type { Store } from '../ports/store.js';
import type { Solution, SolveRequest } from './forming/solve.js';
import type { MailLinks, MailNotice, Notice } from './notices/notice.js';

/** Everything that the use cases reach the world through. */
export interface Context {
  store: Store;
  queue: Queue;
  log: Log;
  now(): number;
  /** While a message is handled, when it was sent. Its answer counts as given then. */
  sentAt?: number;
  /** While a message is handled: its id, whether an earlier try may have made its changes, and what this try has audited. */
  message?: { id: string; isRepeat: boolean; audited: string[] };
  /** With no trailing slash. */
  publicUrl: string;
  /** For new courses. */
  timeZone: string;
  /** How long grades, genders and nominations outlive a course's last activity. */
  retentionDays: number;
  chat: Partial<Record<Platform, ChatPlatform>>;
  /** Missing on a server that sends no email. */
  mail?: Mailer;
  lms: Lms;
  files: Files;
  sideRecords: SideRecords;
  /** Runs off the main thread. */
  solve(request: SolveRequest): Promise<Solution>;
  /** Puts a notice into the bot's words just before it is sent. Null when there is nothing left to say. */
  compose(context: Context, notice: Notice): Promise<Message | null>;
  /** The same, for an email. */
  composeMail(
    context: Context,
    notice: MailNotice,
    links: MailLinks & { takesReplies: boolean },
  ): Promise<Letter | null>;
}

export function platformOf(context: Context, name: Platform): ChatPlatform {
  const platform = context.chat[name];
  if (platform) return platform;
  throw new FormteamsError(
    'refused',
    `This server is no longer set up for ${name}. Ask its owner to run formteams doctor.`,
  );
}

/** What retention has found to be too old, in a course that stays in use. */
export interface Expired {
  before: number;
  setIds: string[];
}

/** Scoped to a course, and either tagged with a member id or with `course:member` as their id. */
export interface SideCollection<T = unknown> {
  name: string;
  /** What to keep when a conversation has to start afresh. Without this, the record is deleted. */
  emptied?(value: T): T;
  /** What retention leaves, or null for nothing. */
  purged?(value: T, expired: Expired): T | null;
}

/** Collections of the bot and the adapters that hold personal data, and can be deleted at any time without harm. */
export interface SideRecords {
  byMember: SideCollection[];
  /** With a chat account's user id as their id. */
  byAccount: string[];
  /** With a job's id as their id. */
  byJob: string[];
  /** Deletes the files that wait for these chat accounts to fetch them. */
  dropDownloads(store: Store, userIds: readonly string[]): Promise<void>;
}
