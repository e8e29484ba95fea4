import { resolve } from 'node:path';
import type { Command } from 'commander';
import { Service } from '../../api/service.ts';
import { forkChild } from '../../compute/fork-child.ts';
import { defaultWorkspaceFile } from '../data-folder.ts';
import { showProgress } from './progress-bar.ts';
import { printable } from './terminal.ts';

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

const EXIT_INTERRUPTED = 130;
const GRACE_MILLISECONDS = 2000;

/** Wraps a command's body for commander's `.action`: the body gets the API, its flags and then its arguments. */
export function action<Flags, Arguments extends unknown[]>(
  body: (cli: Cli, flags: Flags, ...args: Arguments) => Promise<void>,
): (this: Command) => Promise<void> {
  return async function (this: Command): Promise<void> {
    const flags = this.optsWithGlobals<CommonFlags>();
    const workspaceFile = resolve(flags.workspace ?? defaultWorkspaceFile());
    const service = new Service({ workspaceFile, threads: flags.threads, fork: forkChild });
    const hideProgress = showProgress(service);
    cancelOnInterrupt(service);
    const output: Cli['output'] = (json, text) =>
      process.stdout.write(`${flags.json ? JSON.stringify(json, null, 2) : printable(text())}\n`);
    try {
      const cli = { service, call: service.call.bind(service), commonFlags: flags, hideProgress, output };
      // Only the command's own flags, so that they can be spread into an operation's input.
      await body(cli, this.opts() as Flags, ...(this.processedArgs as Arguments));
    } finally {
      service.close();
    }
  };
}

/** Ctrl+C cancels in good order. A terminal and the launcher each deliver it, so a second one must not kill. */
function cancelOnInterrupt(service: Service): void {
  process.on('SIGINT', () => {
    service.cancelAll();
    setTimeout(() => process.exit(EXIT_INTERRUPTED), GRACE_MILLISECONDS).unref();
  });
}
