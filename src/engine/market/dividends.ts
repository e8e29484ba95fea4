import { InputError } from '../errors.ts';
import { type IsoDate, yearsBetween } from './dates.ts';

/** The close on the ex-date is after the drop. */
export interface Dividend {
  exDate: IsoDate;
  kind: 'cash' | 'proportional';
  /** Money a share, or a fraction of the spot. */
  amount: number;
}

/** Those that go ex after `date`, up to and including `until`. */
export function dividendsUpTo(dividends: readonly Dividend[], date: IsoDate, until: IsoDate): Dividend[] {
  return dividends.filter(({ exDate }) => exDate > date && exDate <= until);
}

/** The dividends up to an expiry, as the log of the spot over what they leave of it. */
export function logPaidBy(
  dividends: readonly Dividend[],
  { date, spot }: { date: IsoDate; spot: number },
  { expiry, years, discount }: { expiry: IsoDate; years: number; discount: number },
): number {
  const left = dividendsUpTo(dividends, date, expiry).reduce(
    (level, { exDate, kind, amount }) =>
      kind === 'cash' ? level - amount * discount ** (yearsBetween(date, exDate) / years) : level * (1 - amount),
    spot,
  );
  if (!(left > 0)) throw new InputError('The cash dividends to come are worth more than the spot: check their unit.');
  return Math.log(spot / left);
}
