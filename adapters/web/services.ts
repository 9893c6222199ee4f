import type { MarkFiles } from '../../src/marks/files.js';
import type { ChatServices } from '../../src/ports/integration.js';
import type { Cell } from '../../src/reports/sheet.js';

export interface WebServices extends ChatServices {
  writeCsv(rows: Cell[][]): Uint8Array;
  marks: MarkFiles;
}
