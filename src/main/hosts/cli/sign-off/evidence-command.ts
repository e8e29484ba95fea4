import { Command } from 'commander';
import { readNamedFile, writeWhole } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { checkOutputPath } from '../output/output-file.ts';
import { optionalRun } from '../runs/run-argument.ts';
import { signOffText } from './text.ts';

const ROUND_TRIP = `
Approval on another machine:
  there  plumbline key create "Approver B"
  there  plumbline key export "Approver B" --out b.public-key.json
  here   plumbline register add --file b.public-key.json --roles approve --key "Preparer A"
  here   plumbline sign-off prepare RUN --key "Preparer A"
  here   plumbline export RUN --out prepared.json
  there  plumbline open prepared.json
  there  plumbline sign-off approve RUN --key "Approver B"
  there  plumbline export RUN --out approved.json
  here   plumbline open approved.json`;

export function exportCommand(): Command {
  return new Command('export')
    .description("write a run's evidence as one file: sources, policy, seeds, version, results and signatures")
    .addArgument(optionalRun())
    .requiredOption('--out <file>', 'the file to write')
    .addHelpText('after', ROUND_TRIP)
    .action(action(exportEvidence));
}

export function openCommand(): Command {
  return new Command('open')
    .description('check an evidence file and take in its run, or bring back the signatures that it has gained')
    .argument('<bundle>', 'a file written by "export"')
    .addHelpText('after', ROUND_TRIP)
    .action(action(openEvidence));
}

async function exportEvidence(cli: Cli, { out }: { out: string }, run?: string): Promise<void> {
  checkOutputPath(cli, out);
  const { file, ...evidence } = await cli.call('evidence.export', { run });
  writeWhole(out, file.bytes);
  const { runId, status, sha256 } = evidence;
  cli.output({ ...evidence, file: out }, () => `Wrote run ${runId} (${status}) to ${out}\nSHA-256 ${sha256}`);
}

async function openEvidence(cli: Cli, _flags: unknown, path: string): Promise<void> {
  const opened = await cli.call('evidence.open', { file: readNamedFile(path) });
  cli.output(opened, () => `${opened.message}\n\n${signOffText(opened)}`);
}
