import { percentText } from './quotes/quoted-day.ts';
import type { DataFinding, Slice, Surface } from './surface.ts';

export const UNUSUAL_CARRY = 'unusual-carry';

/** Real markets have been outside these, but a slip of the decimal mark is the likelier cause. */
const USUAL_RATES = { low: -0.015, high: 0.1 };
export const USUAL_YIELDS = { low: -0.06, high: 0.1 };
/** Over less, a tick in the discount is a large rate. */
const SHORTEST_YEARS = 0.05;
/** One ordinary dividend, or a spot taken minutes from the quotes, is less than this share of the spot. */
const ORDINARY_PAYOUT = 0.02;

/** A rate or a dividend yield that few markets have had. A volatility index has no yield: its forwards are futures. */
export function findUnusualCarry({ spot, slices }: Surface, isVolatilityIndex = false): DataFinding[] {
  const last = slices[slices.length - 1];
  const rateOf = ({ discount, years }: Slice): number => -Math.log(discount) / years;
  const isOutside = (value: number, { low, high }: typeof USUAL_RATES): boolean =>
    value < low - 1e-9 || value > high + 1e-9;
  const finding = (what: string, value: number, { expiry }: Slice): DataFinding => ({
    kind: UNUSUAL_CARRY,
    severity: 'warning',
    message: `The ${what} to ${expiry} is ${percentText(value)} a year, which is unusual. Check that a percentage was not taken for a decimal.`,
    expiry,
  });
  const odd = slices.findLast(
    (slice) => (slice === last || slice.years >= SHORTEST_YEARS) && isOutside(rateOf(slice), USUAL_RATES),
  );
  const payout = Math.log(spot / (last.forward * last.discount));
  const hasOddYield =
    !isVolatilityIndex && Math.abs(payout) > ORDINARY_PAYOUT && isOutside(payout / last.years, USUAL_YIELDS);
  return [
    ...(odd ? [finding('interest rate', rateOf(odd), odd)] : []),
    ...(hasOddYield ? [finding('dividend yield', payout / last.years, last)] : []),
  ];
}
