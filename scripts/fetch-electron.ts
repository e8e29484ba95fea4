// Electron's package holds no binary. It is fetched here, at set-up, so that the product itself never uses the network.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { electronBinary, hasDisplay } from '../src/main/hosts/cli/workspace/desktop-launch.ts';

const DOWNLOAD_LIMIT_MILLISECONDS = 180_000;

if (hasDisplay() && !electronBinary()) {
  console.error('Fetching Electron...');
  // Where this fails, `plumbline app` says so and opens the browser host.
  spawnSync(process.execPath, [fileURLToPath(import.meta.resolve('electron/install.js'))], {
    stdio: 'ignore',
    timeout: DOWNLOAD_LIMIT_MILLISECONDS,
  });
}
