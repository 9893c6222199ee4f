import type { MarkedTeam, MarkResults, MarksFormat, Member } from '../../src/marks/types.js';
import type { ChatServices } from '../../src/ports/integration.js';
import type { Cell } from '../../src/reports/sheet.js';
import type { SourceFile } from '../../src/roster/table.js';

export interface MarksRequest {
  marks: SourceFile;
  edits?: SourceFile | undefined;
  deadline?: number | undefined;
  zone: string;
  known: Member[];
}

export interface WebServices extends ChatServices {
  writeCsv(rows: Cell[][]): Uint8Array;
  marks: {
    markingWorkbook(teams: MarkedTeam[]): Promise<Uint8Array>;
    readMarks(request: MarksRequest): Promise<MarkResults>;
    exportMarks(format: MarksFormat, results: MarkResults, options: { assignment?: string }): Promise<SourceFile>;
  };
}
