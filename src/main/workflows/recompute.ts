import { fewAtOnce } from '../../common/few-at-once.ts';
import type { CalibrationResult } from '../../engine/calibration/request.ts';
import { InputError, NumericalError } from '../../engine/errors.ts';
import { mean } from '../../engine/math/statistics.ts';
import type { FinishedCell } from '../../engine/risk/pricing/plan.ts';
import { failedCalibration, runCalibrationOf } from '../../engine/risk/pricing/results.ts';
import type { MovedBarriersByTrade } from '../../engine/risk/repricing/moved-barriers.ts';
import type { MarketInputs, RunCalibration, RunInputs, RunOutputs } from '../../engine/risk/run.ts';
import type { JobOutput } from '../compute/jobs/index.ts';
import type { Context } from './context.ts';

/** Of the progress bar: a guess that suits a book of a few hundred trades. */
const CALIBRATION_SHARE = 0.4;
/** One market has a few tasks of unequal length, which alone would leave threads idle. */
const MARKETS_AT_ONCE = 3;

/** What a run has computed already, and where the rest goes as it is computed. */
export interface RunCheckpoint {
  /** By market. */
  calibrations: ReadonlyMap<number, RunCalibration>;
  cells: FinishedCell[];
  movedBarriers?: MovedBarriersByTrade;
  calibrate(market: MarketInputs, onProgress: (fraction: number) => void): Promise<CalibrationResult>;
  onCalibration?(market: number, calibration: RunCalibration): void;
  onCell?(cell: FinishedCell): void;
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
  const { results, assessment } = await computeRunAs('priceRun', context, inputs, checkpoint);
  return { results, assessment };
}

export async function computeRunAs<Job extends 'priceRun' | 'priceRunForStore'>(
  job: Job,
  context: Context,
  inputs: RunInputs,
  checkpoint: RunCheckpoint,
): Promise<JobOutput<Job>> {
  const calibrations = await calibrateMarkets(context, inputs, checkpoint);
  const onProgress = (fraction: number): void =>
    context.progress(CALIBRATION_SHARE + (1 - CALIBRATION_SHARE) * fraction, fraction < 1 ? 'Pricing' : 'Assessing');
  onProgress(0);
  const request = { inputs, calibrations, finished: checkpoint.cells, movedBarriers: checkpoint.movedBarriers };
  const output = context.compute<'priceRun' | 'priceRunForStore'>(job, request, {
    onProgress,
    onPart: checkpoint.onCell,
  });
  return output as Promise<JobOutput<Job>>;
}

/** By market. */
async function calibrateMarkets(
  context: Context,
  { markets, policy }: RunInputs,
  checkpoint: RunCheckpoint,
): Promise<RunCalibration[]> {
  const fractions = markets.map((_, index) => Number(checkpoint.calibrations.has(index)));
  const calibrate = async (market: MarketInputs, index: number): Promise<RunCalibration> => {
    const onProgress = (fraction: number): void => {
      fractions[index] = fraction;
      context.progress(CALIBRATION_SHARE * mean(fractions), `Calibrating ${market.underlying}`);
    };
    onProgress(0);
    const calibration = await checkpoint.calibrate(market, onProgress).then(runCalibrationOf, (error: unknown) => {
      if (error instanceof InputError || error instanceof NumericalError)
        return failedCalibration(policy, error.message);
      throw error;
    });
    fractions[index] = 1;
    checkpoint.onCalibration?.(index, calibration);
    return calibration;
  };
  const calibrations: RunCalibration[] = [];
  await fewAtOnce(markets, MARKETS_AT_ONCE, async (market, index) => {
    calibrations[index] = checkpoint.calibrations.get(index) ?? (await calibrate(market, index));
  });
  return calibrations;
}
