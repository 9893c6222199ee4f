/** The format of stored data and of backups. */
export const storeFormat = 2;

/** A JSON document, with the three fields that it can be found by. */
export interface StoredRecord {
  id: string;
  /** Starts at 1 and grows with each change. */
  version: number;
  /** What it belongs to, such as a course or a team set. */
  scope: string | null;
  /** A second key. */
  tag: string | null;
  /** A time in milliseconds, such as when it is due or expires. */
  at: number | null;
  body: string;
}

export interface Query {
  scope?: string;
  tag?: string;
  /** Only records whose `at` is set and no later than this. They come earliest first; other queries come by id. */
  until?: number;
  /** Only records whose `at` is set and no earlier than this. It does not change their order. */
  since?: number;
  /** Only ids after this one, for paging. */
  after?: string;
  limit?: number;
}

/**
 * Each write is atomic for one record, and durable once it resolves. There are no transactions. A store that is busy,
 * full, out of reach or upgraded by a newer formteams fails with `unavailable`.
 */
export interface Store {
  /** Adds the records whose ids are free, and says how many that was. */
  insert(collection: string, records: readonly StoredRecord[]): Promise<number>;
  get(collection: string, id: string): Promise<StoredRecord | null>;
  /** A cheap way to tell whether a large record has changed. */
  version(collection: string, id: string): Promise<number | null>;
  find(collection: string, query: Query): Promise<StoredRecord[]>;
  count(collection: string, query: Query): Promise<number>;
  /** Compare-and-set: false when the record is gone or no longer has the expected version. */
  replace(collection: string, record: StoredRecord, expectedVersion: number): Promise<boolean>;
  /** True for exactly one of several callers. */
  delete(collection: string, id: string): Promise<boolean>;
  collections(): Promise<string[]>;
  /** Makes one small write, and fails as any other write would. */
  checkWrites(): Promise<void>;
  /**
   * Overwrites what the store's files and logs still hold of deleted and replaced records, where it has files of its own.
   * That can take minutes, in which it serves as usual. Once asked for, it is finished even after a restart.
   */
  scrub?(): Promise<void>;
  /** Scrubs, and deletes the copy kept by an upgrade. */
  purge(): Promise<void>;
  close(): Promise<void>;
}
