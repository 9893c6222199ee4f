export type DecimalMark = '.' | ',';

/** "1,234" and "1.234" are each a decimal in one country and over a thousand in another. */
const twoReadings = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

function bare(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/^−/, '-')
    .replace(/^%|(%|分|pts?\.?|points?|punkte|puntos)$/i, '')
    .replace(/(?<=\d)[ '’](?=\d{3}(\D|$))/g, '')
    .trim();
}

/** The decimal mark that a number itself proves, if it does. */
function provenMark(number: string): DecimalMark | null {
  const marks = number.match(/[.,]/g);
  if (!marks || twoReadings.test(number)) return null;
  const last = marks.at(-1) === ',' ? ',' : '.';
  const repeated = marks.length > 1 && marks[0] === last;
  if (!repeated) return last;
  return last === ',' ? '.' : ',';
}

/** Reads "72,5 %", "1 234.5" and the like. `mark` settles only what the text leaves open. */
export function parseNumber(text: string, mark: DecimalMark = '.'): number | null {
  if (text.length > 40) return null;
  const number = bare(text);
  const comma = (provenMark(number) ?? mark) === ',';
  const pointed = comma ? number.replace(/[.,]/g, (found) => (found === ',' ? '.' : ',')) : number;
  if (!/^[-+]?(\d+\.?\d*|\.\d+|\d{1,3}(,\d{2,3})*,\d{3}(\.\d*)?)(e[-+]?\d{1,2})?$/i.test(pointed)) return null;
  return Number(pointed.replaceAll(',', ''));
}

/** The mark under which a column's "1,234" fits its other numbers. */
export function decimalMarkOf(cells: readonly string[]): DecimalMark {
  const numbers = cells.filter((cell) => cell.length <= 40).map(bare);
  const open = numbers.find((number) => twoReadings.test(number));
  const settled = numbers.filter((number) => !twoReadings.test(number) && parseNumber(number) !== null);
  const proven = new Set(settled.map(provenMark));
  if (proven.has('.') !== proven.has(',')) return proven.has(',') ? ',' : '.';
  if (!open) return '.';
  // Beside 950, "1,050" is over a thousand. Beside 3, or alone, "3,481" is a decimal.
  const groupsThousands = settled.some((number) => (parseNumber(number) ?? 0) > 100);
  return open.includes(',') === groupsThousands ? '.' : ',';
}
