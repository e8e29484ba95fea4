import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { formatCount } from '../../../../common/format.ts';
import { writeWhole } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { integerFlag } from '../input/flag-values.ts';

interface SampleFlags {
  days?: number;
  examples?: string;
}

export function sampleCommand(): Command {
  const examples = new Option('--examples <folder>', 'write its last day and its book as files, and load nothing');
  return new Command('sample')
    .description("load the synthetic sample: three underlyings, a volatility index and a desk's book")
    .option('--days <n>', 'only so many of the latest surfaces', integerFlag(1))
    .addOption(examples.conflicts('days'))
    .action(action(sample));
}

async function sample(cli: Cli, { days, examples }: SampleFlags): Promise<void> {
  if (examples !== undefined) return writeExamples(cli, resolve(examples));
  const loaded = await cli.call('sample.load', { days });
  cli.output(loaded, () =>
    [
      'Loaded the synthetic sample. It is made up: not market data, and not a real book.',
      `  ${loaded.underlying}: ${formatCount(loaded.days, 'day')}, ${loaded.from} to ${loaded.date}`,
      `  ${loaded.volatilityIndex}: its volatility index, with options and five more years of closes`,
      `  ${loaded.otherUnderlyings.join(', ')}: their latest days, with dividends and correlations`,
      `  ${loaded.book}: ${formatCount(loaded.trades, 'trade')}`,
      `Next: plumbline validate --book "${loaded.book}"`,
    ].join('\n'),
  );
}

async function writeExamples(cli: Cli, folder: string): Promise<void> {
  const files = (await cli.call('sample.examples', {})).map(({ name, bytes }) => {
    writeWhole(join(folder, name), bytes);
    return join(folder, name);
  });
  cli.output({ synthetic: true, files }, () => files.map((file) => `Wrote ${file}`).join('\n'));
}
