import { fitSurface } from '../../../engine/calibration/calibrate.ts';
import { mapLeverage } from '../../../engine/calibration/maps/leverage-map.ts';
import { compareSmiles, impliedDensity, modelCurves } from '../../../engine/calibration/smiles.ts';
import { positionsOn } from '../../../engine/hedging/positions.ts';
import { smoothSurface } from '../../../engine/market/arbitrage/smoothing.ts';
import { simulationTasks } from '../../../engine/simulation/batch/runner.ts';
import { scoreOutOfSample } from '../../../engine/studies/scoring.ts';
import { renderDocument } from '../../report/document/render.ts';
import { calibrateFamily } from './calibration.ts';
import { supportsSimd } from './self-test.ts';

/** Every worker loads the rest of this list before its first task. */
function loadedAtFirstUse<Input, Output>(
  load: () => Promise<(input: Input) => Output>,
): (input: Input) => Promise<Awaited<Output>> {
  return async (input): Promise<Awaited<Output>> => await (await load())(input);
}

/** What a worker thread can do: functions from one plain value to another. */
export const tasks = {
  calibrateFamily,
  fitSurface,
  mapLeverage,
  compareSmiles,
  modelCurves,
  impliedDensity,
  supportsSimd,
  ...simulationTasks,
  renderDocument,
  smoothSurface,
  renderRunReport: loadedAtFirstUse(async () => (await import('../../report/run/render.ts')).renderRunReport),
  positionsOn,
  scoreOutOfSample,
  sampleFiles: loadedAtFirstUse(async () => (await import('../../report/sample-files.ts')).sampleFiles),
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
