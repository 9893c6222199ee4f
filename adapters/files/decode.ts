import { isUtf8 } from 'node:buffer';
import { FormteamsError } from '../../src/errors.js';

export interface Decoded {
  text: string;
  /** The encoding, when the file did not prove it. */
  guessed?: string;
}

const byteOrderMarks: [string, string][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Windows first, so that it wins a tie. Then Excel's "CSV (Macintosh)" and "CSV (MS-DOS)", and Central Europe. */
const latinEncodings = ['Windows-1252', 'MacRoman', 'CP850', 'Windows-1250'];

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const [, marked] = byteOrderMarks.find(([mark]) => start.startsWith(mark)) ?? [];
  if (marked) return marked;
  // Without a mark, UTF-16 shows in the zero byte beside each separator and digit.
  const sample = [...bytes.subarray(0, 2000)];
  const zeros = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < sample.length / 10 || Math.min(even, odd) >= Math.max(even, odd) / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Counts what names do not hold: a symbol within a word, or a capital after a small letter. */
function oddities(text: string): number {
  const odd =
    /\ufffd|[ƒˆªºµ]\p{L}|\p{L}[ƒˆµ]|(?![\p{ASCII}\p{L}’–—“”«»°\u00a0]).(?=\p{L})|\p{L}(?![\p{ASCII}\p{L}’–—“”«»°…\u00a0]).|\p{Ll}(?!\p{ASCII})\p{Lu}|\p{L}[“”–—]\p{Ll}/gu;
  return text.match(odd)?.length ?? 0;
}

async function guessEncoding(bytes: Buffer, decode: (encoding: string) => string): Promise<string> {
  const runs = bytes.toString('latin1').match(/[a-z]?[\x80-\xff]+[a-z]?/gi) ?? [];
  // Accented Latin letters stand alone or in twos, beside plain ones. In other scripts, such bytes fill whole words.
  const foreign = runs.filter((run) => /[\x80-\xff]{3}|^[\x80-\xff]{2}$/.test(run));
  if (foreign.join('').length < 0.4 * runs.join('').length) {
    const scored = latinEncodings.map((encoding) => ({ encoding, odd: oddities(decode(encoding)) }));
    return scored.reduce((best, next) => (next.odd < best.odd ? next : best)).encoding;
  }
  const { analyse } = await import('chardet');
  const [best] = analyse(bytes);
  const isOtherAsian = best && best.confidence > 50 && /^(Shift_JIS|Big5|EUC-)/.test(best.name);
  if (isOtherAsian) return best.name;
  const isChinese = !decode('GB18030').slice(0, -1).includes('\ufffd');
  return isChinese || !best || /^(UTF|ISO-2022|ASCII)/.test(best.name) ? 'GB18030' : best.name;
}

export async function decodeText(data: Uint8Array, declared?: string): Promise<Decoded> {
  const whole = Buffer.from(data.buffer, data.byteOffset, data.length);
  const bytes = whole.toString('hex', 0, 3) === 'efbbbf' ? whole.subarray(3) : whole;
  const marked = markedEncoding(bytes);
  if (!marked && isUtf8(bytes)) return { text: bytes.toString() };

  const { default: iconv } = await import('iconv-lite');
  function decode(part: Buffer, encoding: string): string {
    if (iconv.encodingExists(encoding)) return iconv.decode(part, encoding);
    throw new FormteamsError('bad-input', `The encoding "${encoding}" is not known. Save the file as "CSV UTF-8".`);
  }
  const stated = marked ?? declared;
  if (stated) return { text: decode(bytes, stated) };

  // Rows from another program may have been added to a UTF-8 file, so each word is judged on its own.
  const latin1 = bytes.toString('latin1');
  const isValid = (run: string): boolean => isUtf8(Buffer.from(run, 'latin1'));
  const runs = latin1.slice(0, 2_000_000).match(/[\x80-\xff]+/g) ?? [];
  const isMixed = runs.filter(isValid).length >= 0.6 * runs.length;
  const legacyLines = latin1.split(/[\r\n]/, 100_000).filter((line) => !isValid(line));
  const sample = Buffer.from(legacyLines.slice(0, 500).join('\n').slice(0, 50_000), 'latin1');
  if (!isMixed) {
    const guessed = await guessEncoding(sample, (encoding) => decode(sample, encoding));
    return { text: decode(bytes, guessed), guessed };
  }
  const text = latin1.replace(/[\x80-\xff]+/g, (run) =>
    decode(Buffer.from(run, 'latin1'), isValid(run) ? 'utf8' : 'cp1252'),
  );
  return { text, guessed: 'UTF-8 mixed with Windows-1252' };
}
