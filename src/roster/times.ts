type Order = 'ymd' | 'mdy' | 'dmy';

const stamp = /^(\d{1,4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,4})(?:\D+(\d{1,2})[:.h](\d{2})(?:[:.](\d{2}))?)?/;

function parseTime(cell: string, order: Order): number {
  const parts = stamp.exec(cell);
  if (!parts) return /\d{4}/.test(cell) && /\p{L}{3}/u.test(cell) ? Date.parse(cell) : Number(cell || Number.NaN);
  const [a = 0, b = 0, c = 0, clock = 0, minute = 0, second = 0] = parts.slice(1).map((part) => Number(part ?? 0));
  const [year = 0, month = 0, day = 0] = { ymd: [a, b, c], mdy: [c, a, b], dmy: [c, b, a] }[order];
  if (month > 12 || day > 31 || (order === 'ymd' && year < 1000)) return Number.NaN;
  const afternoon = /\d ?p\.? ?m\b|下午/i.test(cell);
  const twelveHours = afternoon || /\d ?a\.? ?m\b|上午/i.test(cell);
  const hour = twelveHours ? (clock % 12) + (afternoon ? 12 : 0) : clock;
  return Date.UTC(year < 100 ? year + 2000 : year, month - 1, day, hour, minute, second);
}

function span(times: readonly number[]): number {
  return times.reduce((a, b) => Math.max(a, b), -Infinity) - times.reduce((a, b) => Math.min(a, b), Infinity);
}

/**
 * Numbers that sort a form's answers by time. A cell that cannot be read takes the time of the row above it.
 * Whether 1/2/26 is in January or February is settled by which reading puts the answers closest together.
 */
export function readTimes(cells: readonly string[]): number[] {
  const readings = (['ymd', 'mdy', 'dmy'] as const).map((order) => {
    const times = cells.map((cell) => parseTime(cell, order));
    return { times, read: times.filter(Number.isFinite) };
  });
  const [best] = readings.sort((a, b) => b.read.length - a.read.length || span(a.read) - span(b.read));
  let last = 0;
  return (best?.times ?? []).map((time) => {
    if (Number.isFinite(time)) last = time;
    return last;
  });
}
