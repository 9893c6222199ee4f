export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

/** One sheet or delimited file, as text. Blank rows are kept, so `rows[i]` is the user's row `i + 1`. */
export interface Table {
  /** The file, and the sheet if there are several, as messages name it. */
  source: string;
  rows: string[][];
  /** The file, when this is one of its several sheets. */
  workbook?: string;
  /** The name of the sheet, in a workbook. */
  sheet?: string;
  /** What the user should know about how the file was read, such as a guessed encoding. */
  notes?: string[];
}
