import { InputError } from '../../../engine/errors.ts';

const MEGABYTE = 1_000_000;

/** For one file. A day's full chain is about 2.5 MB and 17,000 rows. */
export const LIMITS = {
  bytes: 100 * MEGABYTE,
  unpackedBytes: 250 * MEGABYTE,
  rows: 1_000_000,
  columns: 2_000,
  cells: 25_000_000,
};

const UNITS = {
  bytes: 'bytes',
  unpackedBytes: 'bytes when unpacked',
  rows: 'rows',
  columns: 'columns',
  cells: 'cells',
};

export function checkLimit(file: string, limit: keyof typeof LIMITS, size: number): void {
  if (size <= LIMITS[limit]) return;
  const most = LIMITS[limit].toLocaleString('en-US');
  throw new InputError(`${file} has more than ${most} ${UNITS[limit]}, the limit for one file. Split it into parts.`);
}
