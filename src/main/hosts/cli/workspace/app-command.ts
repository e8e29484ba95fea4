import { once } from 'node:events';
import { Command } from 'commander';
import { action, type Cli } from '../action.ts';
import { integerFlag } from '../input/flag-values.ts';
import { warn } from '../output/terminal.ts';
import { hasDisplay, openInBrowser, runElectron } from './desktop-launch.ts';

interface AppFlags {
  browser?: boolean;
  port?: number;
  open: boolean;
}

export function appCommand(): Command {
  return new Command('app')
    .description('open the application: a window, or a browser where Electron cannot run')
    .option('--browser', 'serve it to a browser on this machine instead of opening a window')
    .option('--port <n>', "the browser host's port (default: any free one)", integerFlag(0, 65535))
    .option('--no-open', 'start the browser host and only print its address')
    .action(action(openApp));
}

async function openApp(cli: Cli, flags: AppFlags): Promise<void> {
  if (!flags.browser && flags.open && flags.port === undefined) {
    const { workspace, threads } = cli.commonFlags;
    const obstacle = await runElectron([
      ...(workspace ? [`--workspace=${cli.service.workspaceFile}`] : []),
      ...(threads ? [`--threads=${threads}`] : []),
    ]);
    if (!obstacle) return;
    warn(`${obstacle}, so Plumbline runs in a browser.`);
  }
  // Progress belongs to the page from here on.
  cli.hideProgress();
  const { startBrowserHost } = await import('../../browser/server.ts');
  const host = await startBrowserHost(cli.service, flags.port ?? 0);
  cli.output({ url: host.url }, () => `Plumbline is at ${host.url}\nPress Ctrl+C to stop it.`);
  if (flags.open && hasDisplay()) openInBrowser(host.url);
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  host.close();
}
