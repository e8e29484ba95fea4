import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { ZodError } from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { Service } from '../../api/service.ts';
import { forkChild } from '../../compute/fork-child.ts';
import { describeIssues } from '../../support/failure.ts';
import { defaultWorkspaceFile } from '../data-folder.ts';
import { endWithFailure } from './output/failure-output.ts';
import { showProgress } from './output/progress-bar.ts';
import { printable, warn } from './output/terminal.ts';

export interface CommonFlags {
  workspace?: string;
  threads?: number;
  json?: boolean;
}

export interface Cli {
  service: Service;
  call: Service['call'];
  commonFlags: CommonFlags;
  hideProgress(): void;
  /** Call it once: prints `json` under --json, and otherwise the text. */
  output(json: unknown, text: () => string): void;
}

const GRACE_MILLISECONDS = 2000;

/** Wraps a command's body for commander's `.action`: the body gets the API, its flags and then its arguments. */
export function action<Flags, Arguments extends unknown[]>(
  body: (cli: Cli, flags: Flags, ...args: Arguments) => Promise<void>,
  { isOneTask = false } = {},
): (this: Command) => Promise<void> {
  return async function (this: Command): Promise<void> {
    const flags = this.optsWithGlobals<CommonFlags>();
    const workspaceFile = resolve(flags.workspace ?? defaultWorkspaceFile());
    // Idle worker threads would only take memory.
    const service = new Service({ workspaceFile, threads: isOneTask ? 1 : flags.threads, fork: forkChild });
    const hideProgress = showProgress(service);
    cancelOnInterrupt(service);
    const output: Cli['output'] = (json, text) =>
      process.stdout.write(`${flags.json ? JSON.stringify(json, null, 2) : printable(text())}\n`);
    const hadWorkspace = existsSync(workspaceFile);
    try {
      const cli = { service, call: service.call.bind(service), commonFlags: flags, hideProgress, output };
      // Only the command's own flags, so that they can be spread into an operation's input.
      await body(cli, this.opts() as Flags, ...(this.processedArgs as Arguments));
    } catch (error) {
      // A mistyped --workspace would otherwise read as missing data.
      if (!hadWorkspace && existsSync(workspaceFile)) warn(`note: ${workspaceFile} is a new workspace.`);
      throw error instanceof ZodError ? new InputError(describeIssues(error, (field) => flagFor(this, field))) : error;
    } finally {
      service.close();
    }
  };
}

/** The flag that the user typed for a setting, if there is one. */
function flagFor(command: Command, setting: string): string | undefined {
  const isTyped = command.getOptionValueSource(setting) === 'cli';
  return isTyped ? command.options.find((option) => option.attributeName() === setting)?.long : undefined;
}

/** For a command that would succeed, and mislead, on the empty workspace that opening a missing one makes. */
export function requireWorkspace({ service: { workspaceFile } }: Cli): void {
  if (!existsSync(workspaceFile)) throw new InputError(`There is no workspace at ${workspaceFile}.`);
}

/** Ctrl+C cancels in good order. A terminal and the launcher each deliver it, so a second one must not kill. */
function cancelOnInterrupt(service: Service): void {
  const giveUp = (): void => {
    if (process.exitCode === undefined) endWithFailure({ kind: 'cancelled', message: 'Cancelled.' });
    process.exit();
  };
  process.on('SIGINT', () => {
    service.cancelAll();
    setTimeout(giveUp, GRACE_MILLISECONDS).unref();
  });
}
