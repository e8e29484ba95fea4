import { Command } from 'commander';
import { cellKey } from '../../../../engine/calibration/cell.ts';
import type { CellFit } from '../../../../engine/calibration/fit.ts';
import type { VolMap } from '../../../../engine/calibration/maps/vol-map.ts';
import { InputError, type Outcome } from '../../../../engine/errors.ts';
import type { SurfaceFit } from '../../../../engine/local-vol/fit-report.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { derivedModels, hasLeverage } from '../../../../engine/models/derived.ts';
import { action, type Cli } from '../action.ts';
import { dateFlag, integerFlag } from '../input/flag-values.ts';
import { warn } from '../output/terminal.ts';
import { addCalibrationFlags, type CalibrationFlags, calibrationOverridesOf } from './flags.ts';
import { describeLeverage, describeLocalVol, describeSurfaceFit } from './surface-text.ts';
import { describeCalibration, describeStability, type Stability } from './text.ts';

interface CalibrateFlags extends CalibrationFlags {
  underlying: string;
  date?: IsoDate;
  seed?: number;
  stability?: boolean;
  localVol?: boolean;
  leverage?: boolean;
}

export function calibrateCommand(): Command {
  const command = new Command('calibrate')
    .description("fit a grid of models, functionals and procedures to one day's surface")
    .requiredOption('--underlying <name>', 'whose surface to fit')
    .option('--date <date>', 'the day (default: the latest)', dateFlag)
    .option('--seed <n>', 'the same as --search-seed', integerFlag(0))
    .option('--stability', 'also raise the surface by 1 to 5 vol points and refit each fitted cell')
    .option('--local-vol', "also give the market surface's fit by expiry, and its local vol under each extrapolation")
    .option('--leverage', 'also give the leverage of each heston-lsv model in the grid');
  return addCalibrationFlags(command, 'calibration').action(action(calibrate));
}

async function calibrate(cli: Cli, flags: CalibrateFlags): Promise<void> {
  const { underlying, date, seed } = flags;
  const overrides = calibrationOverridesOf({ searchSeed: seed, ...flags });
  if (flags.leverage) requireLeverage(overrides.models ?? (await cli.call('calibration.defaults', {})).models);
  const receipt = await cli.call('calibration.run', { underlying, date, overrides });
  const stability: Stability[] = [];
  for (const { outcome, ...cell } of flags.stability ? receipt.cells : []) {
    if (outcome.ok && !derivedModels.has(cell.model))
      stability.push({ ...cell, fits: await cli.call('calibration.stability', { id: receipt.id, cell }) });
  }
  const surface = flags.localVol || flags.leverage ? await cli.call('calibration.surface', { id: receipt.id }) : null;
  const leverage = flags.leverage ? await cli.call('calibration.leverage', { id: receipt.id }) : [];
  const surfaceFit = surface?.fit ?? centralFitOf(receipt.cells);
  cli.hideProgress();
  if (flags.stability && receipt.settings.models.some(derivedModels.has))
    warn('The stability test leaves out the derived models, which have no search of their own.');
  for (const notice of receipt.sample.notices) warn(notice);
  for (const cell of receipt.cells)
    if (!cell.outcome.ok) warn(`${cellKey(cell)} was not fitted. ${cell.outcome.reason}`);
  const json = {
    ...receipt,
    cells: receipt.cells.map(({ outcome, ...cell }) => ({ ...cell, ...flatten(outcome) })),
    stability: flags.stability
      ? stability.map(({ fits, ...cell }) => ({
          ...cell,
          fits: fits.map(({ shift, outcome }) => ({ shift, ...flatten(outcome) })),
        }))
      : undefined,
    marketSurface: surfaceFit && {
      fit: surfaceFit,
      periods: surface?.periods,
      strikes: surface?.strikes,
      localVol: flags.localVol ? surface?.localVol.map(flattenMap) : undefined,
      leverage: flags.leverage ? leverage.map(flattenMap) : undefined,
    },
  };
  cli.output(json, () =>
    [
      describeCalibration(receipt),
      ...stability.map(describeStability),
      ...(surfaceFit ? [describeSurfaceFit(surfaceFit)] : []),
      ...(surface && flags.localVol ? describeLocalVol(surface) : []),
      ...(surface ? describeLeverage(surface, leverage) : []),
    ].join('\n\n'),
  );
}

function requireLeverage(models: readonly string[]): void {
  if (!models.some(hasLeverage))
    throw new InputError('--leverage needs a model that has one. Add one to --models, such as heston-lsv-100.');
}

function centralFitOf(cells: readonly CellFit[]): SurfaceFit | undefined {
  const surfaces = cells.map(({ outcome }) => (outcome.ok ? outcome.value.surface : undefined));
  return surfaces.find((surface) => surface?.wings === 'central')?.fit;
}

function flattenMap({ outcome, ...names }: { outcome: Outcome<VolMap> }): object {
  return { ...names, values: outcome.ok ? outcome.value : null, failure: outcome.ok ? null : outcome.reason };
}

/** Without a derived cell's grid of local vols, which is thousands of numbers. */
function flatten(outcome: CellFit['outcome']): object {
  return outcome.ok
    ? { ...outcome.value, surface: undefined, failure: null }
    : { parameters: null, errors: null, failure: outcome.reason };
}
