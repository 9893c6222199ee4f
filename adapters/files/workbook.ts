import ExcelJS, { type Cell, type CellValue, type Worksheet } from 'exceljs';
import { FormteamsError } from '../../src/errors.js';
import { fileLimits, tooLarge } from '../../src/roster/limits.js';
import type { Table } from '../../src/roster/table.js';
import { listed } from '../../src/roster/text.js';
import { unfold } from './delimited.js';
import { damaged } from './unzip.js';
import { plainWorkbook } from './workbook-parts.js';

/** A number as its cell shows it, but not rounded: 0.725 as a percentage is 72.5%, and 7 as "000" is 007. */
function numberText(value: number, format: string): string {
  const tidy = (number: number): string => String(Number(number.toPrecision(15)));
  if (format.replace(/"[^"]*"|\\./g, '').includes('%')) return `${tidy(value * 100)}%`;
  if (!Number.isInteger(value)) return tidy(value);
  return /^0+$/.test(format) && value >= 0 ? String(value).padStart(format.length, '0') : String(value);
}

function textOf(value: CellValue, format: string): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return Number.isFinite(value) ? numberText(value, format) : '';
  if (typeof value !== 'object') return String(value);
  if (value instanceof Date) {
    const time = Math.round(value.getTime() / 1000) * 1000;
    return Number.isFinite(time)
      ? new Date(time).toISOString().slice(0, 19).replace('T', ' ').replace(' 00:00:00', '')
      : '';
  }
  if ('richText' in value) return value.richText.map((run) => run.text ?? '').join('');
  return 'error' in value ? value.error : '';
}

function tableOf(sheet: Worksheet, source: string): Table {
  const uncalculated: string[] = [];
  function read(cell: Cell): string {
    const { type, value, result, numFmt, address } = cell.master;
    if (type !== ExcelJS.ValueType.Formula) return textOf(value, numFmt ?? '');
    if (result === undefined) uncalculated.push(address);
    return textOf(result, numFmt ?? '');
  }

  const cells: string[][] = [];
  let width = 0;
  sheet.eachRow((row, number) => {
    const texts: string[] = [];
    row.eachCell((cell, column) => {
      texts[column - 1] = read(cell);
    });
    cells[number - 1] = texts;
    width = Math.max(width, texts.length);
  });
  if (cells.length * width > fileLimits.cells) throw tooLarge(source, 'cells');
  const rows = Array.from(cells, (row) => Array.from({ length: width }, (_, column) => row?.[column] ?? ''));
  const notes =
    uncalculated.length === 0
      ? []
      : [
          `${source}: the formulas in ${listed(uncalculated, 5)} have no saved result, and count as blank. If that is wrong, open the file in a spreadsheet and save it.`,
        ];
  return { source, rows: unfold(source, rows), notes };
}

/** The sheets that are neither hidden nor empty. */
export async function readWorkbook(name: string, parts: ReadonlyMap<string, Uint8Array>): Promise<Table[]> {
  const workbook = new ExcelJS.Workbook();
  try {
    await workbook.xlsx.load(new Uint8Array(plainWorkbook(name, parts)).buffer);
  } catch (error) {
    throw error instanceof FormteamsError ? error : damaged(name, error);
  }
  const sheets = workbook.worksheets.filter((sheet) => !/hidden/i.test(sheet.state) && sheet.actualRowCount > 0);
  if (sheets.length === 1) return sheets.map((sheet) => ({ ...tableOf(sheet, name), sheet: sheet.name }));
  return sheets.map((sheet) => ({
    ...tableOf(sheet, `${name}, sheet "${sheet.name}"`),
    workbook: name,
    sheet: sheet.name,
  }));
}
