import { once } from 'node:events';
import { Command } from 'commander';
import { startBrowserHost } from '../../browser/server.ts';
import { action, type Cli } from '../action.ts';
import { integerFlag } from '../flag-values.ts';

interface AppFlags {
  browser?: boolean;
  port?: number;
  open: boolean;
}

export function appCommand(): Command {
  return new Command('app')
    .description('open the application')
    .option('--browser', 'serve it to a browser on this machine instead of opening a window')
    .option('--port <number>', "the browser host's port (default: any free one)", integerFlag(0, 65535))
    .option('--no-open', 'only print the address')
    .action(action(serveBrowser));
}

async function serveBrowser(cli: Cli, flags: AppFlags): Promise<void> {
  const host = await startBrowserHost(cli.service, flags.port ?? 0);
  cli.output({ url: host.url }, () => `Plumbline is at ${host.url}\nPress Ctrl+C to stop it.`);
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  host.close();
}
