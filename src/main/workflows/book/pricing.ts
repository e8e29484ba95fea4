import type { IsoDate } from '../../../engine/market/dates.ts';
import { basketLevel } from '../../../engine/payoff/basket.ts';
import type { TradeCells } from '../../../engine/products/book.ts';
import { type SweepAxis, sweepAxesOf } from '../../../engine/products/sweep.ts';
import type { Trade } from '../../../engine/products/trade.ts';
import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import { fitLabel } from '../../../engine/risk/labels.ts';
import type { Overrides } from '../../../engine/risk/policy/changes.ts';
import { resolverOf } from '../../../engine/risk/pricing/resolver.ts';
import { runCalibrationOf } from '../../../engine/risk/pricing/results.ts';
import type { RunCalibration, RunInputs, RunOutputs } from '../../../engine/risk/run.ts';
import { admit, type CellAdmission } from '../../../engine/risk/verdict/admission.ts';
import type { Greeks } from '../../../engine/simulation/request.ts';
import type { CellPrice, LabelledCell } from '../../../presentation/run-views.ts';
import { transact } from '../../store/file/database.ts';
import { calibrateOrReuse } from '../calibration/calibrate.ts';
import type { Context } from '../context.ts';
import { computeRun } from '../recompute.ts';
import { labelled, tradeViewOf } from '../runs/cell-prices.ts';
import { gatherRunInputs } from '../runs/inputs.ts';
import { tradeFromCells } from './edits.ts';
import { type Outlook, outlookOf, withForecasts } from './outlook.ts';
import { valuationDayOf } from './valuation-day.ts';

export interface PricingRequest {
  cells: TradeCells;
  /** By default, the last day that all its underlyings have. */
  date?: IsoDate;
  overrides?: Overrides;
}

interface JudgedCell extends LabelledCell, CellAdmission {
  /** The functional, and the procedure unless it is the plain one. */
  fitLabel: string;
}

export interface CellGreeks extends JudgedCell {
  greeks: Greeks | null;
}

export interface TradePricing extends TradeAssessment {
  date: IsoDate;
  /** Null for a basket, which has a performance while it is live. */
  spot: number | null;
  performance: number | null;
  synthetic: boolean;
  policyVersion: number;
  paths: number;
  /** Empty for a trade whose terms or past leave it unpriced. */
  cells: (JudgedCell & CellPrice)[];
  axes: SweepAxis[];
  outlook: Outlook | null;
}

/** A trade needs no id to be priced. */
export function tradeOf(context: Context, { cells }: PricingRequest): Trade {
  return tradeFromCells(context, { ...cells, trade_id: cells.trade_id?.trim() || 'New trade' });
}

/** The inputs of a run that is never stored, so that these trades get the very prices of a validation. */
export function draftInputs(context: Context, trades: Trade[], { date, overrides = {} }: PricingRequest): RunInputs {
  const day = valuationDayOf(context, trades[0], date);
  const book = { name: '', synthetic: false, trades, rejected: [], warnings: [], version: 1, sources: [] };
  return transact(context.db, () => gatherRunInputs(context, book, day, overrides));
}

export function priceDraft(context: Context, inputs: RunInputs): Promise<RunOutputs> {
  return computeRun(context, inputs, {
    calibrations: new Map(),
    cells: [],
    calibrate: ({ underlying, calibration }, onProgress) =>
      calibrateOrReuse(context, underlying, calibration, onProgress),
  });
}

export async function priceTrade(context: Context, request: PricingRequest): Promise<TradePricing> {
  const trade = tradeOf(context, request);
  const inputs = withForecasts(draftInputs(context, [trade], request));
  const outputs = await priceDraft(context, inputs);
  const { markets, joints } = outputs.assessment;
  const [{ date, spot }] = [...joints, ...markets];
  const { cells: prices, ...assessed } = tradeViewOf(outputs, outputs.results.cells.map(labelled), 0);
  const { synthetic, policyVersion, policy } = inputs;
  return {
    ...assessed,
    ...(trade.terms.basket ? { spot: null, performance: performanceOf(trade, inputs) } : { spot, performance: null }),
    ...{ date, synthetic, policyVersion, paths: policy.simulation.paths },
    cells: prices.map((cell) => ({ ...cell, fitLabel: fitLabel(cell) })),
    axes: sweepAxesOf(trade, date),
    outlook: await outlookOf(context, inputs, outputs),
  };
}

function performanceOf(trade: Trade, { markets, missingMarkets }: RunInputs): number | null {
  const resolution = missingMarkets.length === 0 ? resolverOf(markets, null)(trade) : null;
  return resolution?.status === 'live' && resolution.contract.basket ? basketLevel(resolution.contract.basket) : null;
}

/** In the order of `priceTrade`'s cells, without the variants. Empty for a trade that is unpriced or whose value is known. */
export async function tradeGreeks(context: Context, request: PricingRequest): Promise<CellGreeks[]> {
  const inputs = draftInputs(context, [tradeOf(context, request)], request);
  const calibrations: RunCalibration[] = [];
  for (const { underlying, calibration } of inputs.markets)
    calibrations.push(runCalibrationOf(await calibrateOrReuse(context, underlying, calibration)));
  const cells = await context.compute(
    'tradeGreeks',
    { inputs, calibrations },
    { onProgress: (fraction) => context.progress(fraction, 'Bumping the spot and the volatility') },
  );
  const admission = admit(cells, inputs.policy.admission);
  return cells.map(({ greeks, ...cell }, index): CellGreeks => {
    const standing = greeks.ok ? admission.cells[index] : { admitted: false, reason: greeks.reason };
    return { ...labelled(cell), fitLabel: fitLabel(cell), ...standing, greeks: greeks.ok ? greeks.value : null };
  });
}
