import type { Problem, Team } from '../formation/types.js';
import type { ExportFormat } from '../reports/formats.js';
import type { Cell } from '../reports/sheet.js';
import type { ReadOptions, RosterReading } from '../roster/read.js';
import type { SourceFile, Table } from '../roster/table.js';
import type { TopicList } from '../roster/topic-table.js';

/** Fields hold ids and counts, never names, grades or secrets. */
export type LogFields = Record<string, string | number | boolean | null | undefined>;

export interface Log {
  info(fields: LogFields, message: string): void;
  warn(fields: LogFields, message: string): void;
  error(fields: LogFields, message: string): void;
}

/** Authenticated encryption, for credentials at rest, and a keyed hash. */
export interface Secrets {
  seal(plain: string): string;
  open(sealed: string): string;
  /** The same for the same text, and of no use without the secret. */
  hash(text: string): string;
}

/** Resolves when the next call under `key` may go out. Every process on the store shares the schedule. */
export type Pace = (key: string, intervalMs: number) => Promise<void>;

export interface HttpRequest {
  method?: string;
  headers?: Record<string, string>;
  body?: string | URLSearchParams | Uint8Array;
  /** For the whole exchange. 30 s unless given. */
  timeoutMs?: number;
  /** 64 MB unless given. A longer reply throws `too-large`. */
  maxBytes?: number;
}

/**
 * Makes a client that talks to the origin of `baseUrl` only: any other URL throws `refused`, and redirects are returned,
 * not followed. A network failure or time-out throws `unavailable`. Any status resolves, with the body already read.
 */
export type Http = (baseUrl: string) => (url: string, request?: HttpRequest) => Promise<Response>;

/** On a server each runs in a worker thread, so arguments and results are plain data. */
export interface Files {
  readTables(file: SourceFile): Promise<Table[]>;
  readRoster(files: SourceFile[], options: Omit<ReadOptions, 'onProgress'>): Promise<RosterReading>;
  readTopics(file: SourceFile, size: number): Promise<TopicList>;
  writeCsv(rows: Cell[][]): Promise<Uint8Array>;
  exportTeams(
    format: ExportFormat,
    input: { title: string; problem: Problem; teams: Team[]; courseCode?: string },
  ): Promise<SourceFile>;
}
