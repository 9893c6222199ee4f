import { FormteamsError } from '../errors.js';
import type { Queue } from '../jobs/queue.js';
import type { ChatPlatform, Message, Platform } from '../ports/chat.js';
import type { Lms } from '../ports/lms.js';
import type { Files, Log } from '../ports/services.js';
import type { Store } from '../ports/store.js';
import type { Notice } from './notice.js';
import type { SideRecords } from './privacy/side-records.js';
import type { Solution, SolveRequest } from './solve.js';

/** Everything that the use cases reach the world through. */
export interface Context {
  store: Store;
  queue: Queue;
  log: Log;
  now(): number;
  /** With no trailing slash. */
  publicUrl: string;
  /** For new courses. */
  timeZone: string;
  /** How long grades, genders and nominations outlive a course's last activity. */
  retentionDays: number;
  chat: Partial<Record<Platform, ChatPlatform>>;
  lms: Lms;
  files: Files;
  sideRecords: SideRecords;
  /** Runs off the main thread. */
  solve(request: SolveRequest): Promise<Solution>;
  /** Puts a notice into the bot's words just before it is sent. Null when there is nothing left to say. */
  compose(context: Context, notice: Notice): Promise<Message | null>;
}

export function platformOf(context: Context, name: Platform): ChatPlatform {
  const platform = context.chat[name];
  if (platform) return platform;
  throw new FormteamsError(
    'refused',
    `This server is no longer set up for ${name}. Ask its owner to run formteams doctor.`,
  );
}
