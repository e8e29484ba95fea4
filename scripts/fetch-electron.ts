// Electron's package holds no binary. It is fetched here, at set-up, so that the product itself never uses the network.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { electronBinary, hasDisplay } from '../src/main/hosts/cli/workspace/desktop-launch.ts';

const DOWNLOAD_LIMIT_MINUTES = 3;

const ADVICE =
  'Behind a proxy, set HTTPS_PROXY, and NODE_EXTRA_CA_CERTS if the proxy has its own certificate. ELECTRON_MIRROR ' +
  'names a mirror. "npm run fetch-electron" tries again. Until then Plumbline opens in a browser.';

/** Electron's downloader uses a proxy only when told to, and does not read npm's own settings for one. */
function downloadEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return {
    ELECTRON_GET_USE_PROXY: 'true',
    HTTPS_PROXY: env.npm_config_https_proxy || env.npm_config_proxy,
    NO_PROXY: env.npm_config_noproxy,
    NODE_EXTRA_CA_CERTS: env.npm_config_cafile,
    // A company's proxy usually signs with a certificate that only the system's store holds.
    NODE_USE_SYSTEM_CA: '1',
    ...env,
  };
}

// A failure does not stop `npm start`, which goes on to the browser host.
if (hasDisplay() && !electronBinary()) {
  console.error('Fetching Electron...');
  const { status, error } = spawnSync(process.execPath, [fileURLToPath(import.meta.resolve('electron/install.js'))], {
    env: downloadEnvironment(process.env),
    stdio: ['ignore', 2, 2],
    timeout: DOWNLOAD_LIMIT_MINUTES * 60_000,
  });
  if (status !== 0) console.error(`Electron could not be fetched${error ? ` (${error.message})` : ''}. ${ADVICE}`);
}
