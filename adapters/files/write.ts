import { stringify } from 'csv-stringify/sync';
import type { Cell as ExcelCell, Worksheet } from 'exceljs';
import type { Cell, Sheet } from '../../src/reports/sheet.js';

const widest = 60;
const ink = { header: 'FF1F3A5F', band: 'FFEDF2F8', white: 'FFFFFFFF' };

function csvText(cell: Cell): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return String(cell);
  if (typeof cell !== 'string') return String('share' in cell ? cell.share : cell.decimal);
  return /^\s*[-=+@＝＋－＠]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
}

/**
 * Text that a spreadsheet would run as a formula gets a leading apostrophe.
 * The byte order mark makes Excel read UTF-8. Leave it out for a program that would take it for part of the header.
 */
export function writeCsv(rows: readonly (readonly Cell[])[], { bom = true }: { bom?: boolean } = {}): Uint8Array {
  const texts = rows.map((row) => row.map(csvText));
  // Where the separator is a semicolon or a tab, one inside a value would start a new cell, and so a formula.
  return Buffer.from(stringify(texts, { bom, record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ }));
}

function widthOf(cell: Cell | undefined): number {
  if (typeof cell !== 'string') return 8;
  return cell.length + (cell.match(/[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu)?.length ?? 0);
}

function setValue(target: ExcelCell, cell: Cell): void {
  if (typeof cell === 'string') {
    // XML cannot hold most control characters. The text format keeps "=SUM(A1)" text even after an edit.
    target.value = cell.replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '').slice(0, 32_767);
    if (/^[-=+@\d]/.test(cell)) target.numFmt = '@';
  } else if (typeof cell === 'number') {
    target.value = Number.isFinite(cell) ? cell : null;
  } else if (cell !== null) {
    target.value = 'share' in cell ? cell.share : cell.decimal;
    target.numFmt = 'share' in cell ? '0.0%' : '0.00';
  }
}

function fill(worksheet: Worksheet, { rows, bandBy }: Sheet): void {
  const [header = [], ...body] = rows;
  const widths = header.map((title, column) =>
    body.reduce((most, row) => Math.max(most, widthOf(row[column])), Math.min(widthOf(title) + 2, 22)),
  );
  const isNumeric = header.map((_, column) => body.every((row) => typeof row[column] !== 'string'));
  worksheet.columns = widths.map((width) => ({ width: Math.min(width + 3, widest) }));
  let isBanded = true;
  rows.forEach((cells, position) => {
    const isHeader = position === 0;
    if (bandBy === undefined || cells[bandBy] !== rows[position - 1]?.[bandBy]) isBanded = !isBanded;
    const colour = isHeader ? ink.header : isBanded ? undefined : ink.band;
    const row = worksheet.getRow(position + 1);
    // Spreadsheets do not fit a row to its wrapped text on opening a file.
    const lines = Math.max(
      ...cells.map((cell, column) => Math.ceil(widthOf(cell) / Math.min(widths[column] ?? widest, widest - 3))),
    );
    row.height = Math.min(400, 15 * Math.max(1, lines) + 2);
    cells.forEach((cell, column) => {
      const target = row.getCell(column + 1);
      setValue(target, cell);
      const wrapText = isHeader || widthOf(cell) > widest - 3;
      target.alignment = { vertical: 'top', horizontal: isNumeric[column] ? 'right' : 'left', indent: 1, wrapText };
      if (colour) target.fill = { type: 'pattern', pattern: 'solid', fgColor: { argb: colour } };
      if (isHeader) target.font = { name: 'Calibri', size: 11, bold: true, color: { argb: ink.white } };
    });
  });
}

/** Sheets with a frozen header, columns that fit, and a page set-up that prints each one page wide. */
export async function writeWorkbook(
  sheets: readonly Sheet[],
  { title = '' }: { title?: string } = {},
): Promise<Uint8Array> {
  const { default: ExcelJS } = await import('exceljs');
  const workbook = new ExcelJS.Workbook();
  workbook.creator = 'formteams';
  workbook.lastModifiedBy = 'formteams';
  workbook.title = title.replace(/\p{Cc}/gu, ' ');
  for (const sheet of sheets) {
    const worksheet = workbook.addWorksheet(sheet.name.replace(/[*?:\\/[\]']/g, ' ').slice(0, 31), {
      views: [{ state: 'frozen', ySplit: 1, showGridLines: false }],
      pageSetup: { orientation: 'landscape', fitToPage: true, fitToHeight: 0, printTitlesRow: '1:1' },
      headerFooter: { oddFooter: `&L${workbook.title.slice(0, 100).replaceAll('&', '&&')}&C&A&R&P / &N` },
    });
    fill(worksheet, sheet);
  }
  return new Uint8Array(await workbook.xlsx.writeBuffer());
}
