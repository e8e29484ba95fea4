import { extname, resolve } from 'node:path';
import { Command } from 'commander';
import { formatCount } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { TradeChange } from '../../../../engine/risk/day-change/split.ts';
import {
  changeColumns,
  changeLineColumns,
  changeLines,
  changeRows,
  changeTotals,
  type DayChange,
  describeInterval,
  describeMethod,
} from '../../../../presentation/over-time/day-change.ts';
import { describeAge } from '../../../../presentation/over-time/exception-history.ts';
import { TIMELINE_COLUMNS, type Timeline } from '../../../../presentation/over-time/timeline.ts';
import { writeWhole } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { repeatedFlag } from '../input/flag-values.ts';
import { checkOutputPath } from '../output/output-file.ts';
import { renderTable, wrapped } from '../output/terminal.ts';
import { optionalRun } from '../runs/run-argument.ts';

const MOST_TRADES_IN_DETAIL = 3;

export function timelineCommand(): Command {
  return new Command('timeline')
    .description("one trade's mark against its range, day by day")
    .addArgument(optionalRun())
    .requiredOption('--trade <id>', 'the trade')
    .option('--from <date>', 'the first day (default: three months before the run, or one for a large book)')
    .action(action(timeline));
}

export function changeCommand(): Command {
  return new Command('change')
    .description("split the day's change in the independent prices into spot, vol, time and the rest")
    .addArgument(optionalRun())
    .option('--trade <id>', 'a trade; may be repeated (default: all)', repeatedFlag)
    .option('--since <run>', "the run to compare with (default: that of the book's day before)")
    .action(action(change));
}

export function queryCommand(): Command {
  return new Command('query')
    .description('write one page for a trader: the terms, the mark, the range and what would justify it')
    .addArgument(optionalRun())
    .requiredOption('--trade <id>', 'the trade')
    .requiredOption('--out <file>', 'the PDF to write')
    .option('--note <text>', 'your own words to the trader')
    .action(action(query));
}

async function timeline(cli: Cli, flags: { trade: string; from?: string }, run?: string): Promise<void> {
  const found = await cli.call('overTime.timeline', { run, ...flags });
  cli.output(found, () => timelineText(found));
}

function timelineText({ id, description, synthetic, history, days }: Timeline): string {
  const exception = history ? `\n${describeAge(history)}.${history.owner ? ` Owner: ${history.owner}.` : ''}` : '';
  return `${id}: ${description}${synthetic ? ' (synthetic)' : ''}${exception}\n\n${renderTable(TIMELINE_COLUMNS, days)}`;
}

async function change(cli: Cli, { trade, since }: { trade?: string[]; since?: string }, run?: string): Promise<void> {
  const found = await cli.call('overTime.change', { run, since, trades: trade });
  cli.output(found, () => changeText(found, trade !== undefined && trade.length <= MOST_TRADES_IN_DETAIL));
}

function changeText(found: DayChange, inDetail: boolean): string {
  const { trades, notes, synthetic } = found;
  const heading = [describeInterval(found), ...notes, ...(synthetic ? ['The data is synthetic.'] : [])];
  const rows = changeRows(trades);
  const body = inDetail
    ? trades.map(tradeChangeText)
    : [
        `The change in the value of ${formatCount(trades.length, 'position')}:\n${renderTable(changeColumns(rows), [...rows, ...changeTotals(rows)])}`,
        wrapped(
          'The rest holds rates and carry, correlation, what was paid out, changed terms, and models and noise: see --trade or --json.',
        ),
      ];
  return [heading.map((line) => wrapped(line)).join('\n'), ...body].join('\n\n');
}

function tradeChangeText(trade: TradeChange): string {
  const table = renderTable(changeLineColumns(trade), changeLines(trade));
  return [`${trade.id}: ${trade.description}`, table, wrapped(describeMethod(trade))].join('\n');
}

async function query(
  cli: Cli,
  { out, ...flags }: { trade: string; out: string; note?: string },
  run?: string,
): Promise<void> {
  if (extname(out).toLowerCase() !== '.pdf') throw new InputError(`A query is a PDF: end the name ${out} in .pdf.`);
  checkOutputPath(cli, out);
  const file = resolve(out);
  const { bytes, runId } = await cli.call('reports.query', { run, ...flags });
  writeWhole(file, bytes);
  cli.output({ file, runId, tradeId: flags.trade }, () => `Wrote ${file}: a query on ${flags.trade} of run ${runId}.`);
}
