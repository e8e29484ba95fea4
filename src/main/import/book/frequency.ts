// One column of frequencies serves a whole export: a barrier's monitoring, an Asian's fixings, a cliquet's periods.
import type { Product } from '../../../engine/products/product.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import type { Frequency } from '../../../engine/products/schedule.ts';
import { monitoring } from '../../../engine/products/shared-terms.ts';
import { quoted, type SheetCell } from '../table/sheet.ts';
import { ANNUAL_COUPON, FREQUENCY } from './meanings.ts';
import { type BookRow, invalid } from './row.ts';
import { choiceIn, frequencyIn, isZero } from './terms.ts';

/** The row with its frequency under the term that it is for this product. A term's own column comes first. */
export function withFrequency(row: BookRow, product: Product): BookRow {
  const cell = row.cell(FREQUENCY);
  if (cell === null || isZero(cell)) return row;
  if (product.family === 'swap' && frequencyIn(cell) !== 'daily' && choiceIn(cell, monitoring) !== 'daily') {
    throw new Unpriceable('unsupported', `a swap is priced only on daily closes (its frequency is ${quoted(cell)})`);
  }
  const term = termServed(row, product, cell);
  return term && row.all(term).length === 0 ? row.borrowing(term, FREQUENCY) : row;
}

function termServed(row: BookRow, { fields, family }: Product, cell: SheetCell): string | undefined {
  const schedule = ['fixings', 'periods'].find((column) => column in fields);
  const isScheduled = [schedule ?? '', 'fixing_dates'].some((column) => row.all(column).length > 0);
  const watch = 'monitoring' in fields ? choiceIn(cell, monitoring) : undefined;
  // A note has both. "Monthly" is its observations, and only what is too frequent or no frequency is how its barrier is watched.
  const isWatch = family === 'note' ? watch && (watch === 'daily' || !frequencyIn(cell)) : watch;
  if (isWatch || (!schedule && 'monitoring' in fields)) return 'monitoring';
  return isScheduled ? undefined : schedule;
}

const PERIODS_A_YEAR: Partial<Record<Frequency, number>> = { monthly: 12, quarterly: 4, 'semi-annual': 2, annual: 1 };

/** The row with a coupon for one period, where it gives only one for a year. */
export function withPeriodCoupon(row: BookRow): BookRow {
  const [annual] = row.all(ANNUAL_COUPON);
  if (annual === undefined || isZero(annual) || row.all('coupon').length > 0) return row;
  const frequency = row.all('fixing_dates').length > 0 ? undefined : frequencyIn(row.cell('fixings'));
  const periods = frequency && PERIODS_A_YEAR[frequency];
  if (!periods)
    throw invalid(
      `${ANNUAL_COUPON} needs monthly, quarterly, semi-annual or annual observations: give the coupon for one period`,
    );
  const percent = (100 * (row.figure(ANNUAL_COUPON)?.value ?? 0)) / periods;
  return row.borrowing('coupon', ANNUAL_COUPON).correcting('coupon', annual, `${Number(percent.toPrecision(12))}%`);
}
