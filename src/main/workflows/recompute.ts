import type { CalibrationResult } from '../../engine/calibration/request.ts';
import { InputError, NumericalError } from '../../engine/errors.ts';
import type { FinishedCell } from '../../engine/risk/pricing/plan.ts';
import { failedCalibration, runCalibrationOf } from '../../engine/risk/pricing/results.ts';
import type { MovedBarriersByTrade } from '../../engine/risk/repricing/moved-barriers.ts';
import type { MarketInputs, RunCalibration, RunInputs, RunOutputs } from '../../engine/risk/run.ts';
import type { Context } from './context.ts';

/** Of the progress bar: a guess that suits a book of a few hundred trades. */
const CALIBRATION_SHARE = 0.4;

/** What a run has computed already, and where the rest goes as it is computed. */
export interface RunCheckpoint {
  /** By market. */
  calibrations: ReadonlyMap<number, RunCalibration>;
  cells: FinishedCell[];
  movedBarriers?: MovedBarriersByTrade;
  calibrate(market: MarketInputs, onProgress: (fraction: number) => void): Promise<CalibrationResult>;
  onCalibration?(market: number, calibration: RunCalibration): void;
  onCell?(cell: FinishedCell): void;
  onMovedBarriers?(all: MovedBarriersByTrade): void;
}

/** From the inputs alone, touching no workspace. Given a run's `results.markets`, it reprices from those fits. */
export function recomputeRun(
  context: Context,
  inputs: RunInputs,
  calibrations: readonly RunCalibration[] = [],
  onCell?: RunCheckpoint['onCell'],
): Promise<RunOutputs> {
  return computeRun(context, inputs, {
    calibrations: new Map(calibrations.entries()),
    cells: [],
    calibrate: ({ calibration }, onProgress) => context.compute('calibrate', calibration, { onProgress }),
    onCell,
  });
}

export async function computeRun(context: Context, inputs: RunInputs, checkpoint: RunCheckpoint): Promise<RunOutputs> {
  const calibrations: RunCalibration[] = [];
  for (const index of inputs.markets.keys()) {
    calibrations.push(
      checkpoint.calibrations.get(index) ?? (await calibrateMarket(context, inputs, index, checkpoint)),
    );
  }
  const onProgress = (fraction: number): void =>
    context.progress(CALIBRATION_SHARE + (1 - CALIBRATION_SHARE) * fraction, fraction < 1 ? 'Pricing' : 'Assessing');
  onProgress(0);
  const request = { inputs, calibrations, finished: checkpoint.cells, movedBarriers: checkpoint.movedBarriers };
  const { movedBarriers, ...outputs } = await context.compute('priceRun', request, {
    onProgress,
    onPart: checkpoint.onCell,
  });
  checkpoint.onMovedBarriers?.(movedBarriers);
  return outputs;
}

async function calibrateMarket(
  context: Context,
  { markets, policy }: RunInputs,
  index: number,
  checkpoint: RunCheckpoint,
): Promise<RunCalibration> {
  const market = markets[index];
  const onProgress = (fraction: number): void =>
    context.progress((CALIBRATION_SHARE * (index + fraction)) / markets.length, `Calibrating ${market.underlying}`);
  onProgress(0);
  const calibration = await checkpoint.calibrate(market, onProgress).then(runCalibrationOf, (error: unknown) => {
    if (error instanceof InputError || error instanceof NumericalError) return failedCalibration(policy, error.message);
    throw error;
  });
  checkpoint.onCalibration?.(index, calibration);
  return calibration;
}
