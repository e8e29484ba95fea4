import type { ForkEngine } from '../../compute/engine-port.ts';
import { writeLog } from '../log-file.ts';
import type { ElectronModule } from './electron-module.ts';

export function utilityFork({ utilityProcess }: ElectronModule): ForkEngine {
  return (entry, args, env) => {
    const child = utilityProcess.fork(entry, args, { env, serviceName: 'Plumbline engine', stdio: 'pipe' });
    child.stdout?.resume();
    child.stderr?.on('data', (text) => writeLog(`Engine: ${String(text).trim()}`));
    // A fatal V8 error is followed by `exit`; with no listener it would also be thrown in this process.
    child.on('error', (type, location) => writeLog(`Engine: ${type} at ${location}`));
    return {
      post: (message) => child.postMessage(message),
      onMessage: (listener) => child.on('message', listener),
      onExit: (listener) => child.on('exit', listener),
      // `kill` does nothing to a process that is still starting.
      kill: () => child.kill() || child.once('spawn', () => child.kill()),
    };
  };
}
