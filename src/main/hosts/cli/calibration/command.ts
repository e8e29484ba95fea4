import { Command } from 'commander';
import { cellKey } from '../../../../engine/calibration/cell.ts';
import type { CellFit } from '../../../../engine/calibration/fit.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { derivedModels } from '../../../../engine/models/derived.ts';
import { action, type Cli } from '../action.ts';
import { dateFlag, integerFlag } from '../input/flag-values.ts';
import { warn } from '../output/terminal.ts';
import { addCalibrationFlags, type CalibrationFlags, calibrationOverridesOf } from './flags.ts';
import { describeCalibration, describeStability, type Stability } from './text.ts';

interface CalibrateFlags extends CalibrationFlags {
  underlying: string;
  date?: IsoDate;
  seed?: number;
  stability?: boolean;
}

export function calibrateCommand(): Command {
  const command = new Command('calibrate')
    .description("fit a grid of models, functionals and procedures to one day's surface")
    .requiredOption('--underlying <name>', 'whose surface to fit')
    .option('--date <date>', 'the day (default: the latest)', dateFlag)
    .option('--seed <n>', 'the same as --search-seed', integerFlag(0))
    .option('--stability', 'also raise the surface by 1 to 5 vol points and refit each fitted cell');
  return addCalibrationFlags(command, 'calibration').action(action(calibrate));
}

async function calibrate(cli: Cli, flags: CalibrateFlags): Promise<void> {
  const { underlying, date, seed } = flags;
  const overrides = calibrationOverridesOf({ searchSeed: seed, ...flags });
  const receipt = await cli.call('calibration.run', { underlying, date, overrides });
  const stability: Stability[] = [];
  for (const { outcome, ...cell } of flags.stability ? receipt.cells : []) {
    if (outcome.ok && !derivedModels.has(cell.model))
      stability.push({ ...cell, fits: await cli.call('calibration.stability', { id: receipt.id, cell }) });
  }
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
  };
  cli.output(json, () => [describeCalibration(receipt), ...stability.map(describeStability)].join('\n\n'));
}

/** Without a derived cell's grid of local vols, which is thousands of numbers. */
function flatten(outcome: CellFit['outcome']): object {
  return outcome.ok
    ? { ...outcome.value, surface: undefined, failure: null }
    : { parameters: null, errors: null, failure: outcome.reason };
}
