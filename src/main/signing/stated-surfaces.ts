// Whether the market surfaces and local vols that a run states are those of its quotes.
import { cellKey } from '../../engine/calibration/cell.ts';
import { lenderOf } from '../../engine/calibration/derive.ts';
import type { CalibrationSettings } from '../../engine/calibration/settings.ts';
import type { MarketSurface } from '../../engine/local-vol/market-surface.ts';
import { derivedModels } from '../../engine/models/derived.ts';
import type { MarketResults } from '../../engine/risk/run.ts';
import { FIT_ERROR_ROUNDING, findDifference } from './reproduction.ts';

/** Of the log of a local vol, which is stored to five digits. Other rounding moves the last of them. */
const GRID_ROUNDING = 5e-4;

/**
 * Unlike a search for parameters, the surface's fit ends at the same place on any machine. So a stated surface is held
 * to the one fitted here, in its wings too, where no quote could contradict it.
 */
export function findSurfaceDifference(
  stated: MarketResults,
  refitted: MarketResults,
  settings: CalibrationSettings,
): string | null {
  const { underlying } = refitted;
  const [own, here] = [stated, refitted].map(surfacesOf);
  return (
    findDifference(mapValues(own, gridOf), mapValues(here, gridOf), `the local vol of ${underlying}`, GRID_ROUNDING) ??
    findDifference(mapValues(own, reportOf), mapValues(here, reportOf), underlying, FIT_ERROR_ROUNDING) ??
    findDifference(derivedErrorsOf(stated), derivedErrorsOf(refitted), `${underlying}.errors`, FIT_ERROR_ROUNDING) ??
    findLoanDifference(stated, settings)
  );
}

/** By where the run states them. One that could not be fitted is absent. */
function surfacesOf({ marketSurface, fits }: MarketResults): Map<string, MarketSurface> {
  const surfaces = new Map(marketSurface?.ok ? [['marketSurface', marketSurface.value]] : []);
  for (const { outcome, ...cell } of fits) {
    if (outcome.ok && outcome.value.surface) surfaces.set(cellKey(cell), outcome.value.surface);
  }
  return surfaces;
}

function mapValues(surfaces: Map<string, MarketSurface>, partOf: (surface: MarketSurface) => unknown): object {
  return Object.fromEntries([...surfaces].map(([place, surface]) => [place, partOf(surface)]));
}

function gridOf({ localVol }: MarketSurface): unknown {
  return localVol.periods.map(({ vols, ...period }) => ({ ...period, logVols: vols.map(Math.log) }));
}

function reportOf({ localVol: _localVol, ...report }: MarketSurface): unknown {
  return report;
}

function derivedErrorsOf({ fits }: MarketResults): object {
  const derived = fits.filter(({ model }) => derivedModels.has(model));
  return Object.fromEntries(derived.map(({ outcome, ...cell }) => [cellKey(cell), outcome.ok && outcome.value.errors]));
}

/** A derived model's errors are the surface's, and say nothing of the parameters that it borrows. */
function findLoanDifference({ underlying, fits }: MarketResults, settings: CalibrationSettings): string | null {
  for (const { model, outcome } of fits) {
    const lender = derivedModels.has(model) && lenderOf(model, settings);
    const lent = lender && fits.find((fit) => cellKey(fit) === cellKey(lender))?.outcome;
    if (!outcome.ok || !lent) continue;
    const path = `${underlying}.${model}.parameters`;
    const difference = findDifference(outcome.value.parameters, lent.ok && lent.value.parameters, path);
    if (difference) return difference;
  }
  return null;
}
