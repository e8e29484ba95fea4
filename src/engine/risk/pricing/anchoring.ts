// What each cell of a run is anchored to.
import type { MarketSurface } from '../../local-vol/market-surface.ts';
import type { Surface } from '../../market/surface.ts';
import { localVolModel } from '../../models/derived.ts';
import type { AnchorTarget } from '../../simulation/anchoring/market-prices.ts';
import type { Policy } from '../policy/policy.ts';
import type { RunCalibration } from '../run.ts';
import { vegaCellOf } from './vega.ts';

/** The surface under its central extrapolation, where a cell of the grid has fitted it already. */
export function centralSurfaceOf({ fits }: RunCalibration): MarketSurface | undefined {
  return fits.flatMap(({ outcome, scenario }) => (outcome.ok && !scenario && outcome.value.surface) || [])[0];
}

/**
 * The cell that measures what the bids and asks leave open: local volatility, which is the same model from day to day,
 * or else the best fit. Null where every cell has failed.
 */
export function measuringCellOf(calibration: RunCalibration): number | null {
  const local = calibration.fits.findIndex(
    ({ model, scenario, outcome }) => model === localVolModel.id && !scenario && outcome.ok,
  );
  return local >= 0 ? local : vegaCellOf(calibration);
}

/** By cell, and by whether it measures the bids and asks. A variant has its own extrapolation. */
export function anchorTargetsOf(
  policy: Policy,
  { fits }: RunCalibration,
  { localVol }: MarketSurface,
  quotes: Surface,
): (cell: number, isMeasuring: boolean) => AnchorTarget {
  const shared = { localVol };
  return (cell, isMeasuring) => {
    const { outcome, scenario } = fits[cell];
    if (scenario && outcome.ok && outcome.value.surface) return { localVol: outcome.value.surface.localVol };
    return isMeasuring ? { localVol, spreads: { quotes, halfSpread: policy.anchoring.halfSpread } } : shared;
  };
}
