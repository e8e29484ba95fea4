import { fork, type Serializable } from 'node:child_process';
import type { EnginePort } from './engine-port.ts';

/** A small young generation, as the workers have. */
const ENGINE_FLAGS = ['--max-semi-space-size=8'];

export function forkChild(entry: string, args: string[], env: NodeJS.ProcessEnv): EnginePort {
  // Standard output belongs to the command's JSON, so the engine's goes to standard error.
  const child = fork(entry, args, {
    env,
    serialization: 'advanced',
    execArgv: ENGINE_FLAGS,
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  return {
    post: (message) => child.send(message as Serializable),
    onMessage: (listener) => child.on('message', listener),
    onExit: (listener) => child.on('exit', listener).on('error', listener),
    kill: () => child.kill('SIGKILL'),
  };
}
