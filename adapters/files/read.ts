import { FormteamsError } from '../../src/errors.js';
import { fileLimits, tooLarge } from '../../src/roster/limits.js';
import type { SourceFile, Table } from '../../src/roster/table.js';
import { decodeText } from './decode.js';
import { parseDelimited } from './delimited.js';

export interface ReadTablesOptions {
  /** For text files that do not mark their own. */
  encoding?: string | undefined;
}

const saveAs = 'Save it as CSV or XLSX.';

const foreignFiles: [RegExp, string][] = [
  [/^%PDF/, 'is a PDF, not a table. Export the list as CSV or XLSX.'],
  [/^\xd0\xcf.\xe0/, 'is an old Office file (.xls), or has a password. Save it as CSV or XLSX, without a password.'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'is a picture, not a table. Export the list as CSV or XLSX.'],
  [/^(\p{Cc}\x8b|7z\xbc\xaf|Rar!)/u, 'is compressed. Unpack it first.'],
  [/^\{\\rtf/, `is a text document, not a table. ${saveAs}`],
];

const foreignTexts: [RegExp, string][] = [
  [
    /^\s*<(!doctype|html|head|meta|table|\?xml)/i,
    `is a web page or XML, not a table. Open it in a spreadsheet. ${saveAs}`,
  ],
  [/^\s*(\{\s*"|\[\s*[{["])/, `is JSON, not a table. ${saveAs}`],
  [/(?:(?![\s\u0080-\u009f])\p{Cc}.*?){3}/su, `is not a table: it holds binary data. ${saveAs}`],
];

function refuseForeign(name: string, start: string, kinds: [RegExp, string][]): void {
  const [, problem] = kinds.find(([pattern]) => pattern.test(start)) ?? [];
  if (problem) throw new FormteamsError('bad-input', `${name} ${problem}`);
}

async function readText({ name, bytes }: SourceFile, { encoding }: ReadTablesOptions): Promise<Table[]> {
  refuseForeign(name, Buffer.from(bytes.subarray(0, 8)).toString('latin1'), foreignFiles);
  const { text, guessed } = await decodeText(bytes, encoding);
  refuseForeign(name, text.slice(0, 1000), foreignTexts);
  const table: Table = { source: name, rows: parseDelimited(name, text) };
  if (guessed) {
    table.notes = [
      `${name} does not say how it is encoded, and was read as ${guessed}. If names look wrong, save it as "CSV UTF-8".`,
    ];
  }
  return [table];
}

async function readZip(file: SourceFile, options: ReadTablesOptions): Promise<Table[]> {
  const parts = (await import('./unzip.js')).unzipWithinLimits(file);
  if (parts.has('xl/workbook.xml')) return (await import('./workbook.js')).readWorkbook(file.name, parts);
  // Google Forms hands out its answers as one zipped CSV.
  const [text, ...more] = [...parts].filter(([path]) => /\.[ct]sv$/i.test(path) && !path.startsWith('__MACOSX/'));
  if (text && more.length === 0) return readText({ name: file.name, bytes: text[1] }, options);
  const has = (pattern: RegExp): boolean => [...parts.keys()].some((path) => pattern.test(path));
  const problem = has(/^(word|ppt)\//)
    ? `is a document, not a table. Copy its table into a spreadsheet. ${saveAs}`
    : has(/^(content\.xml$|Index\/|xl\/)/)
      ? `is an OpenDocument, Numbers or binary Excel file. ${saveAs}`
      : 'is a zip archive, not a table. Unpack it, and give the CSV or XLSX files that it holds.';
  throw new FormteamsError('bad-input', `${file.name} ${problem}`);
}

/** The sheets of a workbook, or the one table of a text file. The content decides which, not the file's name. */
export async function readTables(file: SourceFile, options: ReadTablesOptions = {}): Promise<Table[]> {
  if (file.bytes.length > fileLimits.bytes) throw tooLarge(file.name, 'bytes');
  const [first, second, third = 0xff] = file.bytes;
  const isZip = first === 0x50 && second === 0x4b && third < 0x08;
  const tables = await (isZip ? readZip(file, options) : readText(file, options));
  const filled = tables.filter(({ rows }) => rows.some((row) => row.some((cell) => cell.trim() !== '')));
  if (filled.length === 0) throw new FormteamsError('bad-input', `${file.name} is empty. Export it again.`);
  return filled;
}
