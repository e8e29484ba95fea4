import { Command, CommanderError } from 'commander';
import { failureOf } from '../../support/failure.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import { logFailure } from '../log-file.ts';
import { commands } from './commands.ts';
import { integerFlag, textFlag } from './input/flag-values.ts';
import { endWithFailure } from './output/failure-output.ts';
import { warn } from './output/terminal.ts';

const EPILOGUE = `
Dates are YYYY-MM-DD. Rates and vols are decimals.

Exit codes:
  0  done, whatever the verdicts
  1  failed, cancelled, or not verified
  2  bad input or usage
  3  a verdict that --fail-on names`;

function createProgram(): Command {
  const program = new Command('plumbline')
    .description("Checks traders' marks of exotic options against many models and calibrations.")
    .version(PRODUCT_VERSION, '-V, --version', 'print the version')
    .addHelpText('after', EPILOGUE)
    .option('--workspace <file>', 'the workspace to use (default: the one in your data folder)', textFlag)
    .option('--threads <n>', 'worker threads (default: one a core)', integerFlag(1, 256))
    .option('--json', 'print one JSON document');
  for (const [heading, group] of Object.entries(commands)) {
    program.commandsGroup(heading);
    for (const createCommand of group) program.addCommand(createCommand());
  }
  program.commandsGroup('Help:').helpCommand('help [command]', "show a command's flags");
  configure(program);
  return program;
}

function configure(command: Command): void {
  command.exitOverride().helpOption('-h, --help', 'show this help').configureHelp({ showGlobalOptions: true });
  command.commands.forEach(configure);
}

function usageMessage({ code, message }: CommanderError): string {
  return code === 'commander.help' ? 'Name a command.' : message.replace(/^error: /, '');
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// Under the launcher: end when it does, without keeping this process alive.
process.on('disconnect', () => process.exit(1));
process.channel?.unref();

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has already printed the help or its complaint.
    if (error.exitCode !== 0) endWithFailure({ kind: 'input', message: usageMessage(error) });
  } else {
    const failure = failureOf(error);
    if (failure.kind === 'internal') logFailure('The command', failure);
    warn(`error: ${failure.message}`);
    endWithFailure(failure);
  }
}
