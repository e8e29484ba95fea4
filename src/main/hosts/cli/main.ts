import { Command, CommanderError } from 'commander';
import { type Failure, failureOf } from '../../support/failure.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import { logFailure } from '../log-file.ts';
import { commands } from './commands/index.ts';
import { integerFlag } from './flag-values.ts';
import { warn } from './terminal.ts';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

function createProgram(): Command {
  const program = new Command('plumbline')
    .description("Checks traders' marks of exotic options against many models and calibrations.")
    .version(PRODUCT_VERSION)
    .option('--workspace <file>', 'the workspace to use (default: the one in your data folder)')
    .option('--threads <count>', 'worker threads (default: one a core)', integerFlag(1, 256))
    .option('--json', 'print one JSON document');
  for (const createCommand of commands) program.addCommand(createCommand());
  configure(program);
  return program;
}

function configure(command: Command): void {
  command.exitOverride().configureHelp({ showGlobalOptions: true });
  command.commands.forEach(configure);
}

function fail({ kind, message }: Failure): void {
  if (process.argv.includes('--json')) console.log(JSON.stringify({ error: { kind, message } }, null, 2));
  process.exitCode = kind === 'input' ? EXIT_BAD_INPUT : EXIT_FAILED;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// Under the launcher: end when it does, without keeping this process alive.
process.on('disconnect', () => process.exit(EXIT_FAILED));
process.channel?.unref();

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has already printed the help or its complaint.
    if (error.exitCode !== 0) fail({ kind: 'input', message: error.message });
  } else {
    const failure = failureOf(error);
    if (failure.kind === 'internal') logFailure('The command', failure);
    warn(`error: ${failure.message}`);
    fail(failure);
  }
}
