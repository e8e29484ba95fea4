import { Command, Option } from 'commander';
import { REPORT_FORMAT_IDS, type ReportFormat } from '../../../../common/report-formats.ts';
import { STATUS_LABELS } from '../../../../presentation/sign-off-words.ts';
import { action, type Cli } from '../action.ts';
import { writeReport } from './report-file.ts';
import { optionalRun } from './run-argument.ts';

export function reportCommand(): Command {
  return new Command('report')
    .description("write a run's report as a PDF, a workbook, CSV or JSON")
    .addArgument(optionalRun())
    .requiredOption('--out <file>', 'where to write it; the extension gives the format')
    .addOption(new Option('--format <format>', 'in place of the extension').choices(REPORT_FORMAT_IDS))
    .action(action(report, { isOneTask: true }));
}

async function report(cli: Cli, flags: { out: string; format?: ReportFormat }, run = 'latest'): Promise<void> {
  const written = await writeReport(cli, run, flags.out, flags.format);
  const status = STATUS_LABELS[written.status].toLowerCase();
  cli.output(written, () => `Wrote ${written.file}: run ${written.runId}, ${status}.`);
}
