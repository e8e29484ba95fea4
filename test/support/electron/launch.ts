import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire, registerHooks } from 'node:module';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createBirpc } from 'birpc';
import { unwrap } from '../../../src/main/support/failure.ts';
import { createStandIn } from './stand-in.ts';

export const OWN_PAGE = { senderFrame: { url: 'app://plumbline/#/grid' } };

/** Runs the real main bundle against the stand-in. Once a process, since a module loads once. */
export async function launchDesktop(distFolder, home) {
  process.env.PLUMBLINE_HOME = home;
  const { electron, seen, becomeReady } = createStandIn();
  globalThis.electronStandIn = electron;
  const url = 'data:text/javascript,export default globalThis.electronStandIn';
  const hooks = registerHooks({
    resolve: (name, context, next) => (name === 'electron' ? { url, shortCircuit: true } : next(name, context)),
  });
  // `require` refuses a module with a top-level await, which is also what would deadlock Electron.
  createRequire(import.meta.url)(join(distFolder, 'electron-main.js'));
  hooks.deregister();
  becomeReady();
  await nextTurn();
  const [window] = seen.windows;
  const menuItem = (label) => seen.menu.flatMap((menu) => menu.submenu ?? []).find((item) => item.label === label);
  return { electron, seen, window, menuItem, preload: readFileSync(window.options.webPreferences.preload, 'utf8') };
}

/** Runs the real preload as the sandbox would, and talks through its bridge as the page does. */
export function openPage({ electron, seen, window, preload }, sender = OWN_PAGE) {
  const ipcRenderer = {
    on: (channel, listener) => window.toPage.on(channel, listener),
    send: (channel, message) => electron.ipcMain.emit(channel, sender, structuredClone(message)),
    invoke: async (channel, message) => seen.invokers[channel](sender, structuredClone(message)),
  };
  const world = {};
  const contextBridge = { exposeInMainWorld: (name, api) => Object.assign(world, { [name]: api }) };
  new Function('require', preload)((name) => ({ electron: { contextBridge, ipcRenderer } })[name]);
  const bridge = world.plumbline;
  const events = new EventEmitter();
  const host = createBirpc(
    { receive: (event) => events.emit(event.type, event) },
    { post: bridge.post, on: bridge.onMessage, timeout: -1 },
  );
  const call = async (name, input) => unwrap(await host.call(crypto.randomUUID(), name, input));
  return { bridge, events, host, call };
}
