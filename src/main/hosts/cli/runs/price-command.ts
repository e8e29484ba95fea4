import { Command } from 'commander';
import { formatFixed, formatNumber, formatPercent } from '../../../../common/format.ts';
import type { GreekName } from '../../../../engine/simulation/request.ts';
import { type Column, numberColumn, textColumn } from '../../../../presentation/tables/column.ts';
import { GREEKS } from '../../../../presentation/trade-words.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { readNamedFile } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { renderTable, warn, wrapped } from '../output/terminal.ts';
import { addSimulationFlags, type SimulationFlags, simulationSettingsOf } from './simulation-flags.ts';

interface PriceFlags extends SimulationFlags {
  simulate?: boolean;
  greeks?: boolean;
}

type Result = OperationOutput<'cases.price'>['results'][number];

const PRICE_COLUMNS: Column<Result>[] = [
  textColumn('Case', ({ id }) => String(id)),
  numberColumn('Value', ({ value }) => value, 7),
  numberColumn('Standard error', ({ standardError }) => (standardError === 0 ? 'exact' : standardError), 7),
];

const GREEK_COLUMNS = GREEKS.map(({ key, label }) => numberColumn<Result>(label, (result) => greekText(result, key)));

export function priceCommand(): Command {
  const command = new Command('price')
    .description('price cases with given model parameters; needs no market data')
    .argument('<cases>', 'a JSON file of cases');
  return addSimulationFlags(command)
    .option('--simulate', "simulate Europeans and digitals too, instead of using the model's transform")
    .option('--greeks', 'add delta, gamma, vegas and the minimum-variance delta')
    .action(action(price));
}

async function price(cli: Cli, flags: PriceFlags, path: string): Promise<void> {
  const { results } = await cli.call('cases.price', {
    file: readNamedFile(path),
    settings: simulationSettingsOf(flags),
    simulateVanillas: flags.simulate,
    withGreeks: flags.greeks,
  });
  cli.output({ results }, () =>
    [
      renderTable(flags.greeks ? [...PRICE_COLUMNS, ...GREEK_COLUMNS] : PRICE_COLUMNS, results),
      ...results.flatMap(outlookText),
    ].join('\n\n'),
  );
  for (const result of results) {
    if (result.value === null) {
      warn(`Case "${result.id}" has no price. ${result.reason}`);
      process.exitCode = 1;
    } else if (flags.targetError && result.standardError > flags.targetError * Math.abs(result.value)) {
      warn(
        `Case "${result.id}" did not reach the target error in ${formatFixed(result.paths, 0)} paths. Raise --paths.`,
      );
    }
  }
}

function outlookText({ id, outlook }: Result): string[] {
  if (!outlook) return [];
  const { expectedLife, lossChance, callChances } = outlook;
  const calls = callChances.map((chance) => formatPercent(chance, 1)).join(', ');
  return [
    wrapped(
      `Case ${id}: expected life ${formatFixed(expectedLife.value, 2)} years, chance of a loss ` +
        `${formatPercent(lossChance.value, 1)}. Chance of a call at each observation: ${calls}.`,
    ),
  ];
}

function greekText(result: Result, name: GreekName): string {
  const greek = result.value === null ? null : result.greeks?.[name];
  const error = greek?.standardError ? ` ± ${formatNumber(greek.standardError, 2)}` : '';
  return formatNumber(greek?.value, 4) + error;
}
