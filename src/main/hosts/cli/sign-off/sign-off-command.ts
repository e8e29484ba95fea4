import { Command, Option } from 'commander';
import { formatCount } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import {
  ADJUSTMENT_COLUMNS,
  describeEffect,
  EFFECT_COLUMNS,
  EFFECT_TITLE,
  effectRows,
} from '../../../../presentation/decision-effect.ts';
import { describeUndecided } from '../../../../presentation/sign-off-words.ts';
import { EXCEPTION_COLUMNS } from '../../../../presentation/tables/sign-off.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { DECISION_KINDS, type Decision } from '../../../signing/decision.ts';
import type { SignOffStatus } from '../../../signing/sign-off.ts';
import type { RunStep } from '../../../signing/statement.ts';
import { action, type Cli } from '../action.ts';
import { editsText } from '../book/repair-commands.ts';
import { paragraphs } from '../book/text.ts';
import { numberFlag, repeatedFlag } from '../input/flag-values.ts';
import { renderTable, warn, warnOf, wrapped } from '../output/terminal.ts';
import { optionalRun } from '../runs/run-argument.ts';
import { earlierText, reconfirmationText } from './history-text.ts';
import { addKeyFlags, credentialsOf, type KeyFlags } from './passphrase.ts';
import { signOffText } from './text.ts';

type View = OperationOutput<'signOff.view'>;

interface DecideFlags extends Pick<Decision, 'decision' | 'comment' | 'owner'> {
  trade?: string[];
  all?: boolean;
  mark?: number;
}

const OWNER_HELP = 'who is to resolve it (default: as before, at first the trader)';

const WALKTHROUGH = `
From a finished run to a report signed by two people:
  plumbline key create "Preparer A"
  plumbline key create "Approver B"
  plumbline register init --key "Preparer A"
  plumbline register add "Approver B" --roles approve --key "Preparer A"
  plumbline sign-off decide RUN --all --decision escalate --comment "Sent to the desk"
  plumbline sign-off prepare RUN --key "Preparer A"
  plumbline sign-off approve RUN --key "Approver B"
  plumbline report RUN --out report.pdf

The passphrase of the key that is made, or that --key names, comes from --passphrase-file,
from $PLUMBLINE_PASSPHRASE or from a hidden prompt.
For an approver on another machine, see: plumbline export --help`;

export function signOffCommand(): Command {
  const command = new Command('sign-off')
    .description("settle a run's exceptions, then prepare it and have another person approve it")
    .addHelpText('after', WALKTHROUGH);
  const onRun = (name: string, description: string): Command =>
    command
      .command(name, { isDefault: name === 'status' })
      .description(description)
      .addArgument(optionalRun());
  const signing = (step: RunStep, description: string, whose: string): Command =>
    addKeyFlags(onRun(step, description), whose).action(action(signAs(step)));

  onRun('status', 'show who has signed, the exceptions with their decisions, and the effect of those').action(
    action(status),
  );
  onRun('decide', 'settle exceptions, or other trades, with a decision and a comment')
    .addOption(tradeOption().conflicts('all'))
    .option('--all', 'every breach, and every large unchecked trade, that has no decision yet')
    .addOption(new Option('--decision <decision>', 'what is to be done').choices(DECISION_KINDS).makeOptionMandatory())
    .requiredOption('--comment <text>', 'why')
    .option('--mark <value>', "one adjusted trade's new mark (default: the independent price)", numberFlag)
    .option('--owner <name>', OWNER_HELP)
    .action(action(decide));
  onRun('reconfirm', "repeat exceptions' last decisions, from the book's earlier runs")
    .addOption(tradeOption().conflicts('all'))
    .option('--all', 'every exception that has an earlier decision and none yet')
    .option('--comment <text>', 'why (default: the earlier comment)')
    .option('--owner <name>', OWNER_HELP)
    .action(action(reconfirm));
  onRun('undecide', 'withdraw decisions').addOption(tradeOption().makeOptionMandatory()).action(action(undecide));
  signing('prepare', 'sign the run and its decisions, which freezes them', "a preparer's").option(
    '--comment <text>',
    'a remark',
  );
  signing('approve', 'approve a run that another person prepared', "an approver's").option(
    '--comment <text>',
    'a remark',
  );
  signing('reject', 'reject a run that another person prepared', "an approver's").requiredOption(
    '--comment <text>',
    'why',
  );
  signing('supersede', 'mark a signed run as replaced by another', "a preparer's")
    .requiredOption('--by <run>', 'the run that replaces it')
    .requiredOption('--comment <text>', 'why');
  return command;
}

function tradeOption(): Option {
  return new Option('--trade <id>', 'a trade; may be repeated').argParser(repeatedFlag);
}

async function status(cli: Cli, _flags: unknown, run?: string): Promise<void> {
  const { keys: _keys, ...view } = await cli.call('signOff.view', { run });
  const table = view.exceptions.length > 0 ? renderTable(EXCEPTION_COLUMNS, view.exceptions) : '';
  const parts = [
    signOffText(view),
    view.problems.join('\n'),
    table,
    earlierText(view.exceptions),
    effectText(view),
    editsText(view.edits),
    nextStep(view.status, view),
  ];
  warnOf(view.warnings);
  cli.output(view, () => paragraphs(...parts));
}

async function decide(cli: Cli, { trade, all, mark, ...decision }: DecideFlags, run?: string): Promise<void> {
  const trades = chosenTrades({ trade, all });
  const count = await cli.call('signOff.decide', { run, trades, adjustedMark: mark, ...decision });
  warnOf(count.warnings);
  cli.output(count, () => `Recorded ${formatCount(count.changed, 'decision')}.\n${nextStep('draft', count)}`);
}

async function reconfirm(
  cli: Cli,
  { trade, all, ...words }: Partial<Omit<DecideFlags, 'decision' | 'mark'>>,
  run?: string,
): Promise<void> {
  const trades = chosenTrades({ trade, all });
  const done = await cli.call('signOff.reconfirm', { run, trades, ...words });
  warnOf(done.warnings);
  cli.output(done, () => [...reconfirmationText(done), nextStep('draft', done)].join('\n\n'));
}

async function undecide(cli: Cli, flags: { trade: string[] }, run?: string): Promise<void> {
  const count = await cli.call('signOff.undecide', { run, trades: flags.trade });
  cli.output(count, () => `Withdrew ${formatCount(count.changed, 'decision')}.\n${nextStep('draft', count)}`);
}

function signAs(
  step: RunStep,
): (cli: Cli, flags: KeyFlags & { comment?: string; by?: string }, run?: string) => Promise<void> {
  return async (cli, flags, wanted) => {
    // Pinned before the prompt: "latest" could be another run by the time the passphrase is typed.
    const view = await cli.call('signOff.view', { run: wanted });
    const { runId: run, hashes } = view;
    if (step === 'prepare' || step === 'approve') warnOf(warningsBeforeSigning(view));
    if (step === 'approve' && view.edits.length > 0) warn(editsText(view.edits));
    if (process.stdin.isTTY)
      warn(`About to ${step} run ${run}, with ${formatCount(view.decisions.length, 'decision')}.`);
    const input = { run, step, comment: flags.comment, successor: flags.by, shown: hashes ?? undefined };
    const signOff = await cli.call('signOff.sign', { ...input, ...(await credentialsOf(flags)) });
    cli.output(signOff, () =>
      `${signOffText(signOff)}\n\n${nextStep(signOff.status, { runId: run, openExceptions: 0 })}`.trim(),
    );
  };
}

function chosenTrades({ trade, all }: Partial<Pick<DecideFlags, 'trade' | 'all'>>): string[] | 'open-exceptions' {
  if (all) return 'open-exceptions';
  if (trade) return trade;
  throw new InputError('Name the trades with --trade, or give --all for every exception without a decision.');
}

function warningsBeforeSigning({ status, exceptions, warnings }: View): string[] {
  const open = exceptions.filter(({ needsDecision, decision }) => needsDecision && !decision);
  const undecided = status === 'draft' ? describeUndecided(open) : null;
  return undecided ? [...warnings, undecided] : warnings;
}

function effectText({ effect }: Pick<View, 'effect'>): string {
  if (!effect || effect.adjustments.length === 0) return '';
  const tables = [renderTable(ADJUSTMENT_COLUMNS, effect.adjustments), renderTable(EFFECT_COLUMNS, effectRows(effect))];
  return [wrapped(`${EFFECT_TITLE}. ${describeEffect(effect)}`), ...tables].join('\n\n');
}

function nextStep(status: SignOffStatus, { runId, openExceptions }: Pick<View, 'runId' | 'openExceptions'>): string {
  const open = formatCount(openExceptions, 'exception');
  return {
    draft:
      openExceptions > 0
        ? `Next, settle ${open}: plumbline sign-off decide ${runId} --all --decision DECISION --comment TEXT`
        : `Next: plumbline sign-off prepare ${runId} --key NAME`,
    prepared: `Next, another person: plumbline sign-off approve ${runId} --key NAME`,
    approved: `Next: plumbline report ${runId} --out report.pdf`,
    rejected: `Next, validate again, then: plumbline sign-off supersede ${runId} --by RUN --key NAME --comment TEXT`,
    superseded: '',
    altered: 'Its signatures no longer hold. Run "plumbline verify", and restore a backup.',
  }[status];
}
