import { Command, Option } from 'commander';
import { formatMoment } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { Dimension } from '../../../../engine/risk/assessment.ts';
import { PRICE_KINDS, type PriceKind } from '../../../../presentation/basis-words.ts';
import { DIMENSION_LABELS } from '../../../../presentation/risk-glossary.ts';
import { STATUS_LABELS } from '../../../../presentation/sign-off-words.ts';
import { countColumn, serialColumn, textColumn } from '../../../../presentation/tables/column.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { tradeJson } from '../../../report/run/json.ts';
import { action, type Cli } from '../action.ts';
import { renderTable } from '../output/terminal.ts';
import { optionalRun, requiredRun } from './run-argument.ts';
import { gridText } from './run-grid-text.ts';
import { outputRun } from './run-json.ts';
import { addOutcomeFlags, checkOutcomeFlags, type OutcomeFlags, presentRun } from './run-outcome.ts';
import { groupText, reserveText, runText, titleOf } from './run-text.ts';
import { tradeText } from './run-trade-text.ts';

type RunListRow = OperationOutput<'runs.list'>[number];

interface ShowFlags {
  all?: boolean;
  trade?: string;
  by?: Dimension;
  reserves?: boolean;
  grid?: true | PriceKind;
}

export function runsCommand(): Command {
  const runs = new Command('runs').description('list, show, resume and discard validation runs');
  runs.command('list', { isDefault: true }).description('every run, newest first').action(action(list));
  runs
    .command('show')
    .description('verdicts, alerts, measures and reserves of a run')
    .addArgument(optionalRun())
    .option('--all', 'every trade and alert, however many')
    .addOption(new Option('--trade <id>', 'one trade: its measures and its price in each cell').conflicts('by'))
    .addOption(new Option('--by <group>', 'the measures, summed').choices(Object.keys(DIMENSION_LABELS)))
    .addOption(new Option('--reserves', 'prudent values and the lines of the reserve').conflicts(['trade', 'by']))
    .addOption(
      new Option('--grid [prices]', "every trade's price in every cell (default: those of the run's basis)")
        .choices(Object.keys(PRICE_KINDS))
        .conflicts(['trade', 'by', 'reserves']),
    )
    .action(action(show));
  addOutcomeFlags(runs.command('resume'))
    .description('finish a run that was cancelled or interrupted')
    .addArgument(optionalRun('the latest that is unfinished'))
    .action(action(resume));
  runs
    .command('discard')
    .description('delete a run that nobody has signed')
    .addArgument(requiredRun())
    .action(action(discard));
  return runs;
}

async function list(cli: Cli): Promise<void> {
  const runs = await cli.call('runs.list', {});
  const table = (): string =>
    renderTable<RunListRow>(
      [
        textColumn('Run', ({ id }) => id),
        textColumn('Book', ({ bookName, synthetic }) => `${bookName}${synthetic ? ' (synthetic)' : ''}`),
        textColumn('Date', ({ date }) => date),
        countColumn('Trades', ({ tradeCount }) => tradeCount),
        countColumn('Breaches', ({ headline }) => headline?.verdicts.breach),
        countColumn('Unpriced', ({ headline }) => headline?.verdicts.unpriced),
        serialColumn('Policy', ({ policyVersion }) => policyVersion),
        textColumn('State', ({ headline, signOff }) => (headline ? STATUS_LABELS[signOff] : 'Unfinished')),
        textColumn('Started', ({ createdAt }) => formatMoment(createdAt)),
      ],
      runs,
    );
  cli.output({ runs }, () => (runs.length > 0 ? table() : 'No runs yet. Start one with: plumbline validate'));
}

async function show(cli: Cli, { all, trade, by, reserves, grid }: ShowFlags, run?: string): Promise<void> {
  const statement = await cli.call('runs.statement', { run });
  if (trade !== undefined) {
    const view = statement.trades.find(({ id }) => id === trade);
    if (!view) throw new InputError(`Run ${statement.header.id} has no trade "${trade}".`);
    cli.output(tradeJson(view), () => tradeText(view, statement.policy.prudence.method));
    return;
  }
  const prices = grid && (await cli.call('runs.grid', { run: statement.header.id }));
  await outputRun(cli, statement, () => {
    if (prices) return `${titleOf(statement)}\n${gridText(prices, grid === true ? undefined : grid)}`;
    if (by) return groupText(statement, by);
    return reserves ? reserveText(statement) : runText(statement, all);
  });
}

async function resume(cli: Cli, flags: OutcomeFlags, run?: string): Promise<void> {
  checkOutcomeFlags(cli, flags);
  const { id } = await cli.call('runs.resume', { run });
  await presentRun(cli, id, flags);
}

async function discard(cli: Cli, _flags: object, run: string): Promise<void> {
  const { id } = await cli.call('runs.discard', { run });
  cli.output({ discarded: id }, () => `Discarded run ${id}.`);
}
