// Why a trade whose terms and past are sound still gets no verdict.
import { correlationVariedIn } from '../../calibration/cell.ts';
import { cellInWords } from '../labels.ts';
import type { Policy } from '../policy/policy.ts';
import { fitIndexOf } from '../pricing/joint-cells.ts';
import { isPassedOver } from '../pricing/passed-over.ts';
import type { TradeStandings } from '../pricing/priced-market.ts';
import type { PlacedTrade } from './market-range.ts';

/** A range over some of the cells that count would pass for the whole. */
export function refusalOf(
  { basis }: Policy,
  { market: { assessment, marketSurface, calibration, cells }, slot, live }: PlacedTrade,
  { fitted, judged }: TradeStandings,
): { reason: 'no-fit' | 'no-price'; message: string } | null {
  if (fitted.counted.length === 0) {
    const first = calibration.fits.findIndex(({ outcome }) => !isPassedOver(outcome));
    const cause = assessment.admission.cells[first].reason;
    return { reason: 'no-fit', message: `No cell of ${assessment.underlying} could be fitted and priced. ${cause}` };
  }
  if (basis === 'market' && marketSurface?.ok === false) {
    const message =
      `No arbitrage-free surface could be fitted to the quotes of ${assessment.underlying}. ${marketSurface.reason} ` +
      'Correct the quotes, or judge on the fitted basis.';
    return { reason: 'no-fit', message };
  }
  for (const [index, cell] of calibration.fits.entries()) {
    const outcome = cells[index];
    if (!live || !correlationVariedIn(cell) || isPassedOver(outcome)) continue;
    const central = cells[fitIndexOf(calibration.fits, index)];
    const failure = [outcome, central].find((each) => !each.ok);
    if (failure)
      return { reason: 'no-fit', message: `Its range needs ${cellInWords(cell)}, which failed. ${failure.reason}` };
  }
  const failed =
    fitted.counted.find(({ prices }) => prices.values[slot] === null) ??
    judged.counted.find(({ prices }) => basis === 'market' && typeof prices.anchored?.values[slot] !== 'number');
  if (!failed) return null;
  return {
    reason: 'no-price',
    message: `Its price under ${cellInWords(failed.cell)} is not a finite number: check its terms.`,
  };
}
