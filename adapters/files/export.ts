import type { ExportFormat } from '../../src/reports/formats.js';
import { canvasGroups, moodleGroups, plainList, studentList, type TeamsReport } from '../../src/reports/lists.js';
import { staffSheets } from '../../src/reports/staff-sheets.js';
import type { SourceFile } from '../../src/roster/table.js';
import { words } from '../../src/roster/text.js';
import { writeCsv, writeWorkbook } from './write.js';

export type { ExportFormat } from '../../src/reports/formats.js';

/** The name is plain ASCII, so that it is safe in a header and on any disk, and it says who the file is for. */
export async function exportTeams(format: ExportFormat, report: TeamsReport): Promise<SourceFile> {
  const { title } = report;
  const stem =
    words(title)
      .match(/[a-z\d]+/g)
      ?.join('-')
      .slice(0, 60) ?? 'teams';
  switch (format) {
    case 'staff':
      return { name: `${stem}-staff-only.xlsx`, bytes: await writeWorkbook(staffSheets(report), { title }) };
    case 'students': {
      const sheets = [{ name: 'Teams', rows: studentList(report), bandBy: 0 }];
      return { name: `${stem}-for-students.xlsx`, bytes: await writeWorkbook(sheets, { title }) };
    }
    case 'canvas':
      return { name: `${stem}-canvas-groups.csv`, bytes: writeCsv(canvasGroups(report), { bom: false }) };
    case 'moodle':
      return { name: `${stem}-moodle-groups.csv`, bytes: writeCsv(moodleGroups(report), { bom: false }) };
    case 'csv':
      return { name: `${stem}.csv`, bytes: writeCsv(plainList(report)) };
  }
}
