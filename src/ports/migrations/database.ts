import { FormteamsError } from '../../errors.js';
import type { Store } from '../store.js';

/** How far the latest upgrade has come. */
export interface Progress {
  /** The format whose tables hold all the records. */
  tables: number;
  /** The format that the records have reached. */
  records: number;
  /** The next step towards the format after that, and the last id that it has finished. */
  step: number;
  after: string | null;
  /** A process is at work on it, or was when it was killed. */
  held: boolean;
  savedAt: number;
}

export interface DatabaseState {
  /** Older versions than this are shut out. */
  format: number;
  /** Grows with each `saveProgress`. */
  revision: number;
  /** Null until the first upgrade. */
  progress: Progress | null;
}

/** What was stored before an upgrade. */
export interface Copy {
  name: string;
  /** Instructions for the owner. */
  wayBack: string;
  remove(): Promise<void>;
}

/** A store as its adapter opens it. One of an older format is left as it is, and can be read. */
export interface Database extends Store {
  state(): Promise<DatabaseState>;
  /** Compare-and-set. It also marks an older database with this version's format. */
  saveProgress(progress: Progress, expectedRevision: number): Promise<boolean>;
  /**
   * Once this resolves, older versions are shut out, even running ones, a copy is kept, and the records are in this
   * format's tables. It may be run again after a kill. Long work calls `keepLock` before each write.
   */
  moveTables(from: number, keepLock: () => Promise<void>): Promise<void>;
  /** Oldest first. */
  copies(): Promise<Copy[]>;
  /** Finishes a scrub that a restart or a failure cut short, if there is one. */
  resumeScrub?(): Promise<void>;
}

export function checkFormat(format: number, newest: number, where: string): void {
  if (!Number.isInteger(format) || format < 1) {
    throw new FormteamsError(
      'bad-input',
      `${where} is marked as format ${format}, which no formteams has written. Use a backup that is whole. Nothing was changed.`,
    );
  }
  if (format > newest) {
    throw new FormteamsError(
      'bad-input',
      `${where} holds data of format ${format}, and this formteams reads up to format ${newest}. Upgrade formteams. Nothing was changed.`,
    );
  }
}

/** For a process that was already running when a newer one upgraded its store. */
export const shutOut = (cause: unknown): FormteamsError =>
  new FormteamsError('unavailable', 'A newer formteams has upgraded the stored data. Upgrade this one too.', { cause });

/** Each format has its own table, so an older version that is still running finds nothing to read or write. */
export const tableOf = (format: number): string => (format === 1 ? 'records' : `records_${format}`);

export const isUpgrading = ({ format, progress }: DatabaseState): boolean =>
  progress !== null && Math.min(progress.tables, progress.records) < format;
