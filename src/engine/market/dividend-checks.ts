import { formatCount, formatNumber, formatPercent } from '../../common/format.ts';
import { addDays, type IsoDate, yearsBetween } from './dates.ts';
import type { Dividend } from './dividends.ts';
import type { DataFinding, Surface } from './surface.ts';
import { discountAt, termStructureOf } from './term-structure.ts';

/** What is paid up to an expiry, at today's worth and as a share of the spot. */
export interface PaidByExpiry {
  expiry: IsoDate;
  years: number;
  listed: number;
  /** By the forward, which also holds the cost of borrowing or funding the shares. */
  implied: number;
}

/** Of the spot. Even special dividends are seldom more, and one in pence or cents is far more. */
const LARGEST_USUAL_DIVIDEND = 0.2;
/** A spot that is a little stale explains a gap of this share at any expiry. */
const SPOT_SLACK = 0.005;
/** A year. Funding above the overnight rate lifts a forward a little, and a fee for borrowing can lower it by more. */
const FUNDING_SLACK = 0.0075;
const BORROWING_SLACK = 0.02;
/** The next dividend after a list's last is seldom sooner than this. */
const DAYS_COVERED_AFTER_LAST = 60;

function shareOfSpot({ kind, amount }: Dividend, spot: number): number {
  return kind === 'cash' ? amount / spot : amount;
}

/** `dividends` are those after the surface's date, by rising ex-date. */
export function paidByExpiry(surface: Surface, dividends: readonly Dividend[]): PaidByExpiry[] {
  const { date, spot, slices } = surface;
  const curves = termStructureOf(surface);
  const lessDividend = (left: number, { exDate, kind, amount }: Dividend): number =>
    kind === 'cash' ? left - amount * discountAt(curves, yearsBetween(date, exDate)) : left * (1 - amount);
  return slices.map(({ expiry, years, forward, discount }) => {
    const left = dividends.filter(({ exDate }) => exDate <= expiry).reduce(lessDividend, spot);
    return { expiry, years, listed: 1 - left / spot, implied: 1 - (forward * discount) / spot };
  });
}

/** Of the dividends after the surface's date. Prices keep to the forwards, so a wrong list would not show in them. */
export function checkDividends(surface: Surface, dividends: readonly Dividend[]): DataFinding[] {
  if (dividends.length === 0) return [];
  const large = dividends.filter((dividend) => shareOfSpot(dividend, surface.spot) > LARGEST_USUAL_DIVIDEND);
  if (large.length > 0) return [describeLarge(large, surface.spot)];
  const paid = paidByExpiry(surface, dividends);
  const lastListed = dividends[dividends.length - 1].exDate;
  // Beyond the end of the list, the forwards are expected to imply more than it does.
  const covered = addDays(lastListed, DAYS_COVERED_AFTER_LAST);
  const excessOf = ({ expiry, years, listed, implied }: PaidByExpiry): number => {
    if (listed > implied) return listed - Math.max(implied, 0) - SPOT_SLACK - FUNDING_SLACK * years;
    return expiry <= covered ? implied - listed - SPOT_SLACK - BORROWING_SLACK * years : 0;
  };
  const worst = paid.reduce((most, each) => (excessOf(each) > excessOf(most) ? each : most));
  if (excessOf(worst) > 0) {
    const message =
      `The dividends up to ${worst.expiry} are worth ${formatPercent(worst.listed)} of the spot, but that expiry's ` +
      `forward implies ${formatPercent(worst.implied)}. Prices keep to the forwards and take the gap as carry. ` +
      'Check the list, and its unit.';
    return [{ kind: 'dividends-against-forwards', severity: 'warning', message, expiry: worst.expiry }];
  }
  const last = paid[paid.length - 1];
  if (yearsBetween(lastListed, last.expiry) <= 1) return [];
  const message = `The dividends end on ${lastListed}, and the quotes on ${last.expiry}. Later dividends are taken as carry.`;
  return [{ kind: 'dividends-end', severity: 'info', message }];
}

function describeLarge(large: readonly Dividend[], spot: number): DataFinding {
  const [first, ...others] = large;
  const share = `${formatPercent(shareOfSpot(first, spot), 1)} of the spot`;
  const size = first.kind === 'cash' ? `${first.amount}, which is ${share} of ${formatNumber(spot, 6)}` : share;
  const more = others.length > 0 ? `, and ${formatCount(others.length, 'other is', 'others are')} large too` : '';
  const message = `The dividend of ${first.exDate} is ${size}${more}. Check its unit, and that the list is this underlying's.`;
  return { kind: 'large-dividend', severity: 'warning', message };
}
