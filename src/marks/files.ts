import type { Sheet } from '../reports/sheet.js';
import type { SourceFile } from '../roster/table.js';
import type { Graded, KnownMember, MarkedTeam, MarkResults, MarksFormat } from './types.js';

export interface MarksRequest {
  marks: SourceFile;
  edits?: SourceFile | undefined;
  deadline?: number | undefined;
  zone: string;
  known: KnownMember[];
}

/** Marks under any scheme, ready for a file. */
export interface MarksReport {
  /** For staff. The first has a row for each student. */
  sheets: Sheet[];
  students: Graded[];
}

export interface ExportOptions {
  /** Names the gradebook's column. */
  assignment?: string | undefined;
}

/** On a server each runs in a worker thread, so arguments and results are plain data. */
export interface MarkFiles {
  markingWorkbook(teams: MarkedTeam[]): Promise<Uint8Array>;
  readMarks(request: MarksRequest): Promise<MarkResults>;
  exportMarks(format: MarksFormat, results: MarkResults, options: ExportOptions): Promise<SourceFile>;
  exportReport(format: MarksFormat, report: MarksReport, options: ExportOptions): Promise<SourceFile>;
}
