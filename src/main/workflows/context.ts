import type { JobListeners } from '../compute/job-context.ts';
import type { JobInput, JobName, JobOutput, JobPart } from '../compute/jobs/index.ts';
import type { Database } from '../store/file/database.ts';
import type { LoggedAction } from '../store/sign-off/log.ts';

/** What one call of a workflow may use. */
export interface Context {
  /** Opened at first use, so take it only where it is needed. */
  readonly db: Database;
  readonly workspaceFile: string;
  /** Lets go of the file until `db` is next used. Refuses while long work is running. */
  closeWorkspace(): void;
  readonly signal: AbortSignal;
  readonly threads: number;
  /** The operating system's account, which proves nothing: signatures do. */
  readonly actor: string;
  /** Lets the engine load meanwhile, for a call that has other work before its first job. */
  startEngine(): void;
  /** Runs a job in the engine process. It is cancelled with the call. */
  compute<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    listeners?: JobListeners<JobPart<Name>>,
  ): Promise<JobOutput<Name>>;
  /** `fraction` is of the whole call; the time left is worked out from it. */
  progress(fraction: number, step: string): void;
  /** Tells open screens to reload before the call has ended. */
  changed(): void;
  /** An ISO timestamp in UTC. */
  now(): string;
  /** Appends to the hash-chained log. Call it inside the transaction that makes the change. */
  log(action: string, details: LoggedAction['details']): void;
}
