import type { Reply } from '../support/failure.ts';
import type { JobName } from './jobs/index.ts';

/** The engine process as a host starts it: a utility process under Electron, a child process elsewhere. */
export interface EnginePort {
  post(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
  onExit(listener: () => void): void;
  kill(): void;
}

/** `env` is the whole environment. */
export type ForkEngine = (entry: string, args: string[], env: NodeJS.ProcessEnv) => EnginePort;

export interface EngineStatus {
  pid: number;
  threads: number;
  notice: string | null;
}

export interface EngineFunctions {
  status(): Promise<EngineStatus>;
  run(id: number, name: JobName, input: unknown): Promise<Reply<unknown>>;
  cancel(id: number): void;
}

export interface EngineEvents {
  progress(id: number, fraction: number): void;
  part(id: number, part: unknown): void;
}
