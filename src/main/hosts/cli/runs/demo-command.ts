import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { Command } from 'commander';
import { action, type Cli } from '../action.ts';
import { warn } from '../output/terminal.ts';
import { checkOutcomeFlags, presentRun } from './run-outcome.ts';
import { addSimulationFlags, type SimulationFlags, simulationSettingsOf } from './simulation-flags.ts';

const DEFAULT_REPORT = join('out', 'demo-report.pdf');

type DemoFlags = { report?: string } & SimulationFlags;

export function demoCommand(): Command {
  const command = new Command('demo')
    .description('validate the synthetic sample and write its report; nothing is kept unless --workspace is given')
    .option('--report <file>', `where to write it: .pdf, .xlsx, .csv or .json (default: ${DEFAULT_REPORT})`);
  addSimulationFlags(command);
  return command.action(inNamedOrThrowawayWorkspace);
}

async function inNamedOrThrowawayWorkspace(this: Command): Promise<void> {
  if (this.optsWithGlobals().workspace !== undefined) return action(demo).call(this);
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-demo-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  this.parent?.setOptionValue('workspace', join(folder, 'demo.plumbline'));
  // Nobody will look at the earlier days of a workspace that is thrown away.
  return action((cli, flags: DemoFlags) => demo(cli, flags, 1)).call(this);
}

async function demo(cli: Cli, flags: DemoFlags, days?: number): Promise<void> {
  const report = flags.report ?? DEFAULT_REPORT;
  if (flags.report === undefined) mkdirSync(dirname(report), { recursive: true });
  checkOutcomeFlags(cli, { report });
  const { book, date } = await cli.call('sample.load', { days });
  const { id } = await cli.call('runs.validate', {
    book,
    date,
    overrides: { simulation: simulationSettingsOf(flags) },
  });
  await presentRun(cli, id, { report });
  warn(`The data is synthetic. The report is in ${resolve(report)}`);
}
