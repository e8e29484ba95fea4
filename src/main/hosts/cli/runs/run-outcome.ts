import { type Command, Option } from 'commander';
import type { Verdict } from '../../../../engine/risk/assessment.ts';
import type { RunStatement } from '../../../../presentation/run-views.ts';
import type { Cli } from '../action.ts';
import { warnOf } from '../output/terminal.ts';
import { checkReportPath, writeReport } from './report-file.ts';
import { outputRun } from './run-json.ts';
import { runText } from './run-text.ts';

const EXIT_VERDICT = 3;

const FAILING_VERDICTS = {
  breach: ['breach'],
  unpriced: ['breach', 'unpriced'],
  review: ['breach', 'unpriced', 'review'],
} as const satisfies Record<string, readonly Verdict[]>;

/** What to do with a run once it has finished. */
export interface OutcomeFlags {
  report?: string;
  failOn?: keyof typeof FAILING_VERDICTS;
}

export function addOutcomeFlags(command: Command): Command {
  const failOn = new Option('--fail-on <verdict>', 'exit with 3 if a trade has this verdict or one listed before it');
  return command
    .option('--report <file>', 'write the report: .pdf, .xlsx, .csv or .json')
    .addOption(failOn.choices(Object.keys(FAILING_VERDICTS)));
}

/** Before the run, so that a mistyped path costs nothing. */
export function checkOutcomeFlags(cli: Cli, { report }: OutcomeFlags): void {
  if (report !== undefined) checkReportPath(cli, report);
}

export async function presentRun(cli: Cli, run: string, flags: OutcomeFlags): Promise<void> {
  // After a large book it holds as much memory as reading the run back will take.
  cli.service.stopEngine();
  const statement = await cli.call('runs.statement', { run });
  warnOfRun(statement);
  if (flags.report !== undefined) await writeReport(cli, run, flags.report);
  await outputRun(cli, statement, () => runText(statement));
  failOnVerdicts(statement, flags);
}

export function warnOfRun({ warnings, alerts }: RunStatement): void {
  const alerted = alerts.filter(({ kind }) => kind === 'external-price' || kind === 'hand-edit');
  warnOf([...warnings, ...alerted.map(({ message }) => message)]);
}

export function failOnVerdicts({ headline }: RunStatement, { failOn }: OutcomeFlags): void {
  const failing: readonly Verdict[] = failOn ? FAILING_VERDICTS[failOn] : [];
  if (failing.some((verdict) => headline.verdicts[verdict] > 0)) process.exitCode = EXIT_VERDICT;
}
