import { existsSync } from 'node:fs';
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { formatCount } from '../../../../common/format.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { presets } from '../../../../engine/studies/presets/index.ts';
import { SAMPLING_FREQUENCIES, type SamplingFrequency, samplingSchema } from '../../../../engine/studies/schedule.ts';
import type { BookRequest } from '../../../import/book/options.ts';
import { action, type Cli } from '../action.ts';
import { bookRequestOf } from '../book/flags.ts';
import { addCalibrationFlags, type CalibrationFlags, calibrationOverridesOf } from '../calibration/flags.ts';
import { dateFlag, integerFlag, repeatedFlag } from '../input/flag-values.ts';
import { readJsonObject } from '../input/json-file.ts';
import { warn } from '../output/terminal.ts';
import { addSimulationFlags, type SimulationFlags, simulationSettingsOf } from '../runs/simulation-flags.ts';
import { addOutputFlags, exportFormatOf, type OutputFlags, printStudy } from './output.ts';

interface StudyFlags extends CalibrationFlags, SimulationFlags, OutputFlags {
  underlying: string;
  from?: IsoDate;
  to?: IsoDate;
  days?: SamplingFrequency;
  rebalance?: SamplingFrequency;
  pricingDays?: SamplingFrequency;
  starts?: SamplingFrequency;
  deltaOnlyMonths?: number;
  definition?: string;
  showDefinition?: boolean;
  book?: string;
  product?: string[];
  products: boolean;
}

const SAMPLING_HELP = `${SAMPLING_FREQUENCIES.join(', ')} or a number of market days`;

export function studyCommand(): Command {
  const questions = presets.all.map(({ id, question }) => `  ${id.padEnd(21)}${question}`);
  const command = new Command('study')
    .description("run one of the papers' studies on a history; run it again to resume it")
    .addArgument(new Argument('<preset>', 'which study').choices(presets.ids))
    .addHelpText('after', `\nPresets:\n${questions.join('\n')}`);
  return addStudyFlags(command).action(action(study));
}

export function hedgeCommand(): Command {
  const command = new Command('hedge').description('back-test hedges of exotic options: the same as "study hedging"');
  return addStudyFlags(command).action(action((cli, flags: StudyFlags) => study(cli, flags, 'hedging')));
}

function addStudyFlags(command: Command): Command {
  command
    .requiredOption('--underlying <name>', 'whose history to use')
    .option('--from <date>', 'the first day (default: the earliest)', dateFlag)
    .option('--to <date>', 'the last day (default: the latest)', dateFlag)
    .option('--days <frequency>', `the days to calibrate: ${SAMPLING_HELP}`, samplingFlag)
    .option('--pricing-days <frequency>', 'those of them on which the products are priced', samplingFlag)
    .option(
      '--book <file>',
      "a book file, or a stored book's name: its trades are struck anew each day, as the products",
    )
    .option('--product <id>', 'keep only this product or trade; may be repeated', repeatedFlag)
    .option('--no-products', 'calibrate only')
    .addOption(
      new Option('--rebalance <frequency>', 'when a back-test rebalances: the same as --days')
        .argParser(samplingFlag)
        .conflicts('days'),
    )
    .option('--starts <frequency>', 'when a back-test sells one of each product', samplingFlag)
    .option('--delta-only-months <n>', 'drop the vega hedge this long before maturity', integerFlag(0, 120))
    .option('--definition <file>', 'JSON to lay over the preset; flags win over it')
    .option('--show-definition', 'print the whole definition as JSON, to edit, and run nothing');
  return addCalibrationFlags(addSimulationFlags(addOutputFlags(command)), 'study');
}

async function study(cli: Cli, flags: StudyFlags, preset: string): Promise<void> {
  const { underlying, from, to, product: only } = flags;
  for (const path of flags.report ?? []) exportFormatOf(cli, path);
  const file = flags.definition === undefined ? {} : readJsonObject(flags.definition, 'a study’s definition');
  const request = { preset, underlying, from, to, only, changes: [file, changesOf(flags)] };
  const { definition, leftOut } = await cli.call('studies.define', { ...request, book: bookOf(flags) });
  for (const sentence of leftOut) warn(sentence);
  if (flags.showDefinition) return cli.output(definition, () => JSON.stringify(definition, null, 2));
  const { id, ...counts } = await cli.call('studies.run', definition);
  cli.hideProgress();
  if (counts.reusedDays > 0)
    warn(`${formatCount(counts.reusedDays, 'stored day')} reused, ${counts.computedDays} computed.`);
  await printStudy(cli, { study: id }, flags, counts);
}

function changesOf(flags: StudyFlags): Record<string, unknown> {
  const { starts, deltaOnlyMonths } = flags;
  return {
    days: flags.rebalance ?? flags.days,
    pricingDays: flags.pricingDays,
    calibration: calibrationOverridesOf(flags),
    simulation: simulationSettingsOf(flags),
    products: flags.products ? undefined : [],
    hedging: starts === undefined && deltaOnlyMonths === undefined ? undefined : { starts, deltaOnlyMonths },
  };
}

function bookOf({ book, underlying }: StudyFlags): BookRequest | string | undefined {
  return book !== undefined && existsSync(book) ? bookRequestOf(book, { underlying }) : book;
}

function samplingFlag(text: string): SamplingFrequency {
  const frequency = samplingSchema.safeParse(/^\d+$/.test(text) ? Number(text) : text);
  if (!frequency.success) throw new InvalidArgumentError(`Expected ${SAMPLING_HELP}.`);
  return frequency.data;
}
