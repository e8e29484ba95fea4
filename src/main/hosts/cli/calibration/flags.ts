import { type Command, InvalidArgumentError, Option } from 'commander';
import { FULL_PROCEDURE } from '../../../../engine/calibration/cell.ts';
import { functionals } from '../../../../engine/calibration/functionals/index.ts';
import { optimisers } from '../../../../engine/calibration/optimisers/index.ts';
import { procedureSteps } from '../../../../engine/calibration/procedures/index.ts';
import { regions } from '../../../../engine/calibration/regions.ts';
import { type CalibrationSettings, calibrationSettingsSchema } from '../../../../engine/calibration/settings.ts';
import { derivedModels } from '../../../../engine/models/derived.ts';
import { gridModels, models } from '../../../../engine/models/index.ts';
import { type DensityPoints, parseDensity } from '../../../../presentation/calibration-format.ts';
import { integerFlag, listFlag, numberFlag } from '../input/flag-values.ts';

type ParameterBounds = CalibrationSettings['bounds'];

const PLAIN_SETTINGS = [
  'region',
  'smooth',
  'feller',
  'quoteSet',
  'volumeRegion',
  'optimiser',
  'cooling',
  'previousDayPenalty',
  'additivePenalty',
  'scaledPenalty',
  'sv3Start',
] as const;
const REGION_LIMITS = ['minYears', 'maxYears', 'minMoneyness', 'maxMoneyness', 'maxDeviations', 'minPrice'] as const;

export interface CalibrationFlags
  extends Partial<Pick<CalibrationSettings, (typeof PLAIN_SETTINGS)[number] | 'models' | 'functionals' | 'procedures'>>,
    Partial<Record<(typeof REGION_LIMITS)[number], number>> {
  fix?: ParameterBounds;
  bound?: ParameterBounds;
  maturityDensity?: DensityPoints;
  moneynessDensity?: DensityPoints;
  searchSeed?: number;
}

/** A flag that only makes sense with a procedure step brings that step along. */
const STEP_OF_FLAG = {
  fix: 'constrained',
  bound: 'constrained',
  previousDayPenalty: 'previous-day',
  additivePenalty: 'penalty-additive',
  scaledPenalty: 'penalty-scaled',
} as const;

/** By the kind of command: the models that its help offers, and those that `--models all` means. */
const MODELS_OF = {
  pricing: { offered: gridModels.ids, all: gridModels.ids, help: 'all, fitted, derived' },
  calibration: { offered: gridModels.ids, all: models.ids, help: 'all or fitted (the same here), derived' },
  study: { offered: models.ids, all: models.ids, help: 'all' },
};

/** None has a default, so that what is not typed comes from the policy or the preset. */
export function addCalibrationFlags(command: Command, kind: keyof typeof MODELS_OF = 'pricing'): Command {
  const { offered, all, help } = MODELS_OF[kind];
  const groups = new Map([
    ['all', all],
    ['fitted', models.ids],
    ['derived', derivedModels.ids],
  ]);
  const modelsFlag = (text: string, earlier?: string[]): string[] => [
    ...new Set(listFlag(text, earlier).flatMap((name) => groups.get(name) ?? name)),
  ];
  const { quoteSet, volumeRegion, sv3Start } = calibrationSettingsSchema.shape;
  const choice = (flags: string, help: string, choices: readonly string[]): Option =>
    new Option(flags, help).choices(choices);
  return command
    .optionsGroup('Calibration:')
    .option('--models <a,b>', `${help}, or any of: ${offered.join(', ')}`, modelsFlag)
    .option('--functionals <a,b>', `all, or any of: ${functionals.ids.join(', ')}`, listFlag)
    .option('--procedures <a,b+c>', `steps, joined by + to combine them: ${procedureSteps.ids.join(', ')}`, listFlag)
    .option('--region <name>', `which quotes to fit: ${regions.ids.join(', ')}`)
    .option('--min-years <years>', "replace the region's shortest maturity", numberFlag)
    .option('--max-years <years>', "replace the region's longest maturity", numberFlag)
    .option('--min-moneyness <ratio>', 'lowest strike over spot', numberFlag)
    .option('--max-moneyness <ratio>', 'highest strike over spot', numberFlag)
    .option('--max-deviations <n>', 'furthest strike, in at-the-money standard deviations', numberFlag)
    .option('--min-price <price>', 'leave out cheaper options', numberFlag)
    .option('--smooth', 'fit the arbitrage-free smoothing of the surface')
    .option('--no-smooth', 'fit the quotes as imported')
    .option('--feller', "impose Feller's condition on square-root variances")
    .option('--no-feller', "do not impose Feller's condition")
    .option('--fix <name=value>', 'fix a parameter, as kappa=2 or heston.kappa=2; may be repeated', fixFlag)
    .option('--bound <name=low:high>', 'bound a parameter, as rho=-0.9:0; may be repeated', boundFlag)
    .option('--previous-day-penalty <weight>', "start from the previous day's fit and penalise moves", numberFlag)
    .option('--additive-penalty <g>', 'add g times the probability of negative volatility', numberFlag)
    .option('--scaled-penalty <f>', 'multiply by 1 + f times the probability of negative volatility', numberFlag)
    .addOption(choice('--quote-set <set>', 'the options that ape and arpe divide by', quoteSet.unwrap().options))
    .addOption(choice('--volume-region <area>', 'the area of the volume errors', volumeRegion.unwrap().options))
    .option('--maturity-density <years:weight,...>', 'weigh the volume errors by maturity', densityFlag)
    .option('--moneyness-density <ratio:weight,...>', 'weigh the volume errors by strike over spot', densityFlag)
    .addOption(choice('--sv3-start <model>', "the source of SV3's starting volatility", sv3Start.unwrap().options))
    .option('--optimiser <name>', optimisers.ids.join(', '))
    .option('--cooling <fraction>', 'how much annealing cools at each stage', numberFlag)
    .option('--search-seed <n>', "the seed of the optimiser's random numbers", integerFlag(0))
    .optionsGroup('Options:');
}

/** Only the settings that were typed. */
export function calibrationOverridesOf(flags: CalibrationFlags): Partial<CalibrationSettings> {
  const { fix, bound, maturityDensity, moneynessDensity } = flags;
  const regionLimits = typedOf(Object.fromEntries(REGION_LIMITS.map((name) => [name, flags[name]])));
  const replacesRegion = flags.region !== undefined || Object.keys(regionLimits).length > 0;
  return typedOf({
    ...Object.fromEntries(PLAIN_SETTINGS.map((name) => [name, flags[name]])),
    models: flags.models,
    functionals: flags.functionals?.includes('all') ? [...functionals.ids] : flags.functionals,
    procedures: proceduresOf(flags),
    regionLimits: replacesRegion ? regionLimits : undefined,
    smooth: flags.smooth ?? (flags.region === 'all' ? false : undefined),
    bounds: fix || bound ? { ...bound, ...fix } : undefined,
    volumeDensity:
      maturityDensity || moneynessDensity
        ? { years: maturityDensity ?? [], moneyness: moneynessDensity ?? [] }
        : undefined,
    seed: flags.searchSeed,
  });
}

function typedOf<Values extends object>(values: Values): Partial<Values> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<Values>;
}

function proceduresOf(flags: CalibrationFlags): string[] | undefined {
  const named = flags.procedures?.flatMap((procedure) => procedure.split('+')) ?? [];
  const implied = Object.entries(STEP_OF_FLAG)
    .filter(([flag, step]) => flags[flag as keyof typeof STEP_OF_FLAG] !== undefined && !named.includes(step))
    .map(([, step]) => step);
  if (implied.length === 0) return flags.procedures;
  return (flags.procedures ?? [FULL_PROCEDURE]).map((procedure) =>
    [...new Set([procedure, ...implied])].filter((step) => step !== FULL_PROCEDURE).join('+'),
  );
}

function fixFlag(text: string, earlier: ParameterBounds = {}): ParameterBounds {
  return withAssignments(text, earlier, 'name=value, such as kappa=2', (value) => [value, value]);
}

function boundFlag(text: string, earlier: ParameterBounds = {}): ParameterBounds {
  return withAssignments(text, earlier, 'name=low:high, such as rho=-0.9:0', (range) => range.split(':'));
}

function withAssignments(
  text: string,
  earlier: ParameterBounds,
  form: string,
  endsOf: (value: string) => string[],
): ParameterBounds {
  const entries = text.split(',').map((assignment) => {
    const [name, value, ...rest] = assignment.split('=');
    const ends = endsOf(value ?? '');
    if (!name.trim() || !value || rest.length > 0 || ends.length !== 2)
      throw new InvalidArgumentError(`Expected ${form}.`);
    return [name.trim(), ends.map(numberFlag)];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}

function densityFlag(text: string): DensityPoints {
  const points = parseDensity(text);
  if (!points) throw new InvalidArgumentError('Expected points with their weights, such as 1:2,3:1.');
  return points;
}
