/** As in Excel. */
const longestCell = 32_767;
const plainAscii = /^[!-~]+( [!-~]+)*$/;

/** Drops what spreadsheets and web pages add unseen. Line breaks stay, since they separate typed names. */
export function cleanCell(written: string): string {
  if (written === '') return written;
  const cell = written.length > longestCell ? written.slice(0, longestCell) : written;
  const text = plainAscii.test(cell)
    ? cell
    : cell
        .normalize('NFC')
        .replace(/\p{Cc}\[[\d;]*m/gu, '')
        .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, '')
        .replace(/\r\n?/g, '\n')
        .replace(/(?:(?!\n)[\s\p{Cc}])+/gu, ' ')
        .trim();
  // ="007" and '007 are the two ways in which exports stop a spreadsheet from reading text as a number or formula.
  if (text.startsWith('="') && text.endsWith('"')) return text.slice(2, -1);
  return /^'[-=+@\d]/.test(text) ? text.slice(1) : text;
}

/** Lower case, without accents or punctuation: the form in which headers and answers are compared. */
export function words(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

const missing =
  /^(\p{Pd}+|[−?./*_]+|#?n[/.]?a\.?|<na>|nan|null|nil|none|anonym(ous|e|o)?|anónimo|匿名|\\n|\(?(blank|empty|null)\)?|k\. ?a\.|[无空])$/iu;

export function isMissing(cell: string): boolean {
  return cell === '' || missing.test(cell);
}

export function isEmail(cell: string): boolean {
  return cell.length <= 254 && /^[^\s@,;<>]+@[^\s@,;<>]+$/.test(cell);
}

/** A cell as a message shows it: in quotes, on one line, and short. */
export function quoted(cell: string): string {
  const line = cell.replace(/\s+/g, ' ');
  return `"${line.length > 80 ? `${line.slice(0, 77)}...` : line}"`;
}

/** "a, b and c", cut short after `most` items. */
export function listed(items: readonly (string | number)[], most = 10): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

export function rowsNamed(numbers: readonly number[]): string {
  return `${numbers.length > 1 ? 'rows' : 'row'} ${listed(numbers)}`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
