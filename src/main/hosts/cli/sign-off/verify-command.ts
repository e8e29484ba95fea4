import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import { formatCount } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { readNamedFile } from '../../disk.ts';
import { action, type Cli, requireWorkspace } from '../action.ts';
import { listFlag } from '../input/flag-values.ts';
import { signOffText } from './text.ts';

type WorkspaceVerification = OperationOutput<'verify.workspace'>;

interface VerifyFlags {
  anchor?: string[];
  run?: string;
  recompute: boolean;
}

const EXIT_ALTERED = 1;
const MOST_PROBLEMS_SHOWN = 20;

export function verifyCommand(): Command {
  return new Command('verify')
    .description("find edits made behind the product's back; exits 0 only if all holds, and 1 otherwise")
    .argument('[bundle]', 'an evidence file, whose prices are recomputed (default: the workspace)')
    .option('--anchor <anchor>', 'a log anchor from a report or an earlier verify, which the log must hold', listFlag)
    .addOption(
      new Option('--run <run>', 'check one run of the workspace, and recompute its prices').conflicts([
        'anchor',
        'recompute',
      ]),
    )
    .option('--no-recompute', "check only an evidence file's hashes and signatures")
    .action(action(verify));
}

async function verify(cli: Cli, flags: VerifyFlags, path?: string): Promise<void> {
  const verification = await check(cli, flags, path);
  cli.output(verification, () => verificationText(verification));
  if (!verification.ok) process.exitCode = EXIT_ALTERED;
}

function check(cli: Cli, { anchor, run, recompute }: VerifyFlags, path?: string): Promise<WorkspaceVerification> {
  if (path !== undefined) {
    if (anchor || run) throw new InputError('--anchor and --run check the workspace, so they take no evidence file.');
    const compare = existsSync(cli.service.workspaceFile);
    return cli.call('verify.evidence', { file: readNamedFile(path), recompute, compare });
  }
  requireWorkspace(cli);
  return run === undefined ? cli.call('verify.workspace', { anchors: anchor }) : cli.call('verify.run', { run });
}

function verificationText({ ok, checks, problems, notes, runs, logAnchor }: WorkspaceVerification): string {
  const verdict = ok ? 'All holds.' : `NOT VERIFIED: ${formatCount(problems.length, 'problem')}.`;
  return [
    checks.flatMap(checkLines).join('\n'),
    ...runs.map(signOffText),
    ...notes.map((note) => `Note: ${note}`),
    ok && logAnchor ? `${verdict} Log anchor: ${logAnchor}` : verdict,
  ].join('\n\n');
}

function checkLines({ name, summary, problems }: WorkspaceVerification['checks'][number]): string[] {
  if (problems.length === 0) return [`ok      ${name}: ${summary}`];
  const hidden = problems.length - MOST_PROBLEMS_SHOWN;
  const shown = [...problems.slice(0, MOST_PROBLEMS_SHOWN), ...(hidden > 0 ? [`and ${hidden} more; see --json`] : [])];
  return [`FAILED  ${name}`, ...shown.map((problem) => `        - ${problem}`)];
}
