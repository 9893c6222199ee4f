import { type AssessOptions, assess } from '../../src/marks/assess.js';
import { readEditsTables } from '../../src/marks/edits-table.js';
import type { ExportOptions, MarksReport } from '../../src/marks/files.js';
import { readMarksTables } from '../../src/marks/marks-table.js';
import { canvasRows, moodleRows, resultReport } from '../../src/marks/result-sheets.js';
import type { MarkResults, MarksFormat } from '../../src/marks/types.js';
import type { SourceFile } from '../../src/roster/table.js';
import { readTables } from './read.js';
import { writeCsv, writeWorkbook } from './write.js';

export { markingWorkbook } from './marks-workbook.js';

export interface MarksInput extends AssessOptions {
  marks: SourceFile;
  edits?: SourceFile | undefined;
  /** For the times in `edits` that give no offset. */
  zone?: string | undefined;
  /** For text files that do not mark their own. */
  encoding?: string | undefined;
}

export async function readMarks({
  marks,
  edits,
  zone = 'UTC',
  encoding,
  ...options
}: MarksInput): Promise<MarkResults> {
  const reading = readMarksTables(await readTables(marks, { encoding }));
  const logs = edits ? readEditsTables(await readTables(edits, { encoding }), zone) : [];
  return assess(reading, { ...options, logs: [...logs, ...(options.logs ?? [])] });
}

export async function exportReport(
  format: MarksFormat,
  { sheets, students }: MarksReport,
  options: ExportOptions = {},
): Promise<SourceFile> {
  const assignment = options.assignment?.trim() || 'Team project';
  switch (format) {
    case 'xlsx':
      return { name: 'results.xlsx', bytes: await writeWorkbook(sheets, { title: assignment }) };
    case 'csv':
      return { name: 'results.csv', bytes: writeCsv(sheets[0]?.rows ?? []) };
    case 'canvas':
      return { name: 'marks-canvas.csv', bytes: writeCsv(canvasRows(students, assignment), { bom: false }) };
    case 'moodle':
      return { name: 'marks-moodle.csv', bytes: writeCsv(moodleRows(students, assignment), { bom: false }) };
  }
}

export async function exportMarks(
  format: MarksFormat,
  results: MarkResults,
  options: ExportOptions = {},
): Promise<SourceFile> {
  return exportReport(format, resultReport(results), options);
}
