import { FormteamsError } from '../errors.js';

const megabyte = 1024 * 1024;

/** For one file, over all of its sheets. */
export const fileLimits = {
  bytes: 20 * megabyte,
  unzippedBytes: 60 * megabyte,
  rows: 50_000,
  columns: 2_000,
  cells: 5_000_000,
} as const;

/** Room for the header and the titles above it, so that 50,000 students fit. */
export const mostRows = fileLimits.rows + 100;

export function tooLarge(source: string, limit: keyof typeof fileLimits): FormteamsError {
  const most = fileLimits[limit];
  const excess = {
    bytes: `is larger than ${most / megabyte} MB`,
    unzippedBytes: `is larger than ${most / megabyte} MB when unzipped`,
    rows: `has more than ${most.toLocaleString('en')} rows`,
    columns: `has more than ${most.toLocaleString('en')} columns`,
    cells: `has more than ${most.toLocaleString('en')} cells`,
  }[limit];
  return new FormteamsError(
    'too-large',
    `${source} ${excess}, which is the limit. Remove the sheets, rows and columns that you do not need.`,
  );
}
