import type { Estimate } from '../../math/statistics.ts';
import { familyOf, type Trade } from '../../products/trade.ts';
import type { MarkCheck, Valuation } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import { ROUNDING } from './judge.ts';
import type { PlacedTrade } from './market-range.ts';

/** Of the price, for a vol point. Near a vega's change of sign any difference would read as hundreds of points. */
const SMALLEST_VEGA = 0.0005;

/** On the policy's basis, in every cell that has a price and is no variant of another. */
export function pricesOfAll({ basis }: Policy, { market, slot }: PlacedTrade): (Estimate & { cell: number })[] {
  const prices: (Estimate & { cell: number })[] = [];
  for (const [cell, outcome] of market.cells.entries()) {
    if (!outcome.ok || market.calibration.fits[cell].scenario) continue;
    const column = basis === 'market' ? outcome.value.anchored : outcome.value;
    const value = column?.values[slot] ?? null;
    if (value !== null) prices.push({ cell, value, standardError: column?.standardErrors[slot] ?? 0 });
  }
  return prices;
}

/** `distance` is how far the mark lies outside the pass band, in price. */
export function checkMark(
  policy: Policy,
  placed: PlacedTrade,
  valuation: Valuation,
  distance: number,
): MarkCheck | null {
  const { mark, quantity } = placed.trade;
  if (mark === null) return null;
  const { independent, tolerance, spread } = valuation;
  const difference = mark - independent.value;
  const money = quantity * difference;
  // Within the bids and asks no price is more right than another.
  const halfSpread = (spread?.bidAsk ?? 0) / 2;
  const noise = policy.standardErrors * independent.standardError + ROUNDING * Math.abs(mark) + halfSpread;
  const vega = clearVega(valuation);
  const side = money > 0 ? 'flatters' : 'understates';
  return {
    difference,
    money,
    fraction: shareOfPrice(placed.trade, difference, independent.value),
    volPoints: volPointsOf(valuation) ?? (vega === null ? null : difference / vega),
    lean: money !== 0 && (distance > 0 || Math.abs(difference) > noise) ? side : null,
    outside: Math.abs(quantity) * distance,
    justifyingCells: pricesOfAll(policy, placed)
      .filter(
        ({ value, standardError }) =>
          Math.abs(mark - value) <= tolerance + halfSpread + policy.standardErrors * standardError,
      )
      .map(({ cell }) => cell),
    justifications: [],
  };
}

/** Null where the price is zero, and for a swap, whose price may be as near to zero as it likes. */
export function shareOfPrice(trade: Pick<Trade, 'product'>, amount: number, price: number): number | null {
  return price === 0 || familyOf(trade) === 'swap' ? null : amount / Math.abs(price);
}

/** Null where it is too small to divide by. */
export function clearVega({ vega, independent }: Valuation): number | null {
  return vega !== null && Math.abs(vega) > SMALLEST_VEGA * Math.abs(independent.value) ? vega : null;
}

/** A European's difference is known in vol exactly. */
function volPointsOf({ vanilla }: Valuation): number | null {
  if (!vanilla || vanilla.markVol === null || vanilla.surfaceVol === null) return null;
  return 100 * (vanilla.markVol - vanilla.surfaceVol);
}
