import { files } from '../../adapters/files/files.js';
import * as marks from '../../adapters/files/marks.js';

/** What the server runs in its file threads. Each function is async, has no effects, and takes and gives plain data. */
export const fileFunctions = { files, marks };

export type FileFunctions = typeof fileFunctions;

export interface FileCall {
  group: keyof FileFunctions;
  name: string;
  /** The list of arguments, from `v8.serialize`. */
  packed: Uint8Array;
}
