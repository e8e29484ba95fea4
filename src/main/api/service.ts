import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { z } from 'zod';
import { InputError } from '../../engine/errors.ts';
import type { RunHeader } from '../../engine/risk/run.ts';
import { EngineClient } from '../compute/engine-client.ts';
import type { EngineStatus, ForkEngine } from '../compute/engine-port.ts';
import type { Database } from '../store/file/database.ts';
import { type Access, withoutWaiting } from '../store/file/locks.ts';
import { explainStorageError, isBusyError } from '../store/file/storage-errors.ts';
import { openWorkspace } from '../store/file/workspace.ts';
import { appendToLog } from '../store/sign-off/log.ts';
import { accountName } from '../support/account.ts';
import { type Failure, failureOf } from '../support/failure.ts';
import { throttle } from '../support/throttle.ts';
import type { Context } from '../workflows/context.ts';
import { Activities } from './activities.ts';
import type { Activity, ServiceEvent } from './events.ts';
import type { Operation } from './operation.ts';
import { type OperationInput, type OperationName, type OperationOutput, operations } from './operations/index.ts';
import { deliverInTurn, Turns } from './turns.ts';

export interface ServiceOptions {
  workspaceFile: string;
  fork: ForkEngine;
  /** One a core by default. */
  threads?: number;
  /** Who the log says acted. The operating system's account by default. */
  actor?: string;
}

const PROGRESS_INTERVAL = 100;
const RELOAD_INTERVAL = 700;

/** One workspace and its engine, behind the operations. Every host serves one of these. */
export class Service {
  readonly workspaceFile: string;
  readonly #threads: number;
  readonly #actor: string;
  readonly #engine: EngineClient;
  readonly #turns: Turns;
  readonly #activities = new Activities();
  readonly #calls = new Map<string, AbortController>();
  readonly #listeners = new Set<(event: ServiceEvent) => void>();
  readonly #announceProgress = throttle(PROGRESS_INTERVAL, () => this.#announceActivities());
  readonly #announcePartialChange = throttle(RELOAD_INTERVAL, () => this.#emit({ type: 'changed' }));
  #db: Database | null = null;

  constructor({ workspaceFile, fork, threads = availableParallelism(), actor = accountName() }: ServiceOptions) {
    this.workspaceFile = workspaceFile;
    this.#turns = new Turns(workspaceFile);
    this.#threads = threads;
    this.#actor = actor;
    const onCrash = (message: string): void => this.#emit({ type: 'engine-stopped', message });
    this.#engine = new EngineClient({ fork, threads, onCrash });
  }

  /** `id` is what `cancel` takes. */
  async call<Name extends OperationName>(
    name: Name,
    input: OperationInput<Name>,
    id: string = randomUUID(),
  ): Promise<OperationOutput<Name>> {
    if (!Object.hasOwn(operations, name)) throw new InputError(`Unknown operation "${name}".`);
    const operation = operations[name] as Operation<z.ZodType, unknown>;
    const parsed = operation.input.parse(input);
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    this.#calls.set(id, controller);
    if (operation.label) {
      this.#activities.start(id, name, operation.label);
      this.#announceActivities();
    }
    let failure: Failure | null = null;
    let run: RunHeader | undefined;
    try {
      const output = await this.#perform(operation, parsed, id, controller.signal);
      if (operation.makesRun) run = output as RunHeader;
      return output as OperationOutput<Name>;
    } catch (cause) {
      const error = explainStorageError(this.workspaceFile, cause);
      failure = failureOf(error);
      throw error;
    } finally {
      // A call that failed may have left jobs running.
      controller.abort();
      this.#calls.delete(id);
      if (operation.writes) this.#emit({ type: 'changed' });
      if (operation.label) {
        const seconds = this.#activities.finish(id);
        this.#announceActivities();
        this.#emit({ type: 'finished', operation: name, label: operation.label, seconds, failure, run });
      }
    }
  }

  cancel(id: string): void {
    this.#calls.get(id)?.abort();
  }

  cancelAll(): void {
    for (const controller of this.#calls.values()) controller.abort();
  }

  activities(): Activity[] {
    return this.#activities.list();
  }

  engineStatus(): Promise<EngineStatus> {
    return this.#engine.status();
  }

  /** Frees its memory, and fails any job under way. It starts again at its next use. */
  stopEngine(): void {
    this.#engine.close();
  }

  /** Changes whenever another process has written to the workspace. Throws while one is doing so. */
  outsideVersion(): unknown {
    return withoutWaiting(this.#db, () => this.#db?.pragma('data_version', { simple: true }));
  }

  /** Returns the way to unsubscribe. */
  subscribe(listener: (event: ServiceEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  close(): void {
    this.#listeners.clear();
    this.cancelAll();
    this.#engine.close();
    this.#db?.close();
  }

  async #perform(
    { handle, writes }: Operation<z.ZodType, unknown>,
    input: unknown,
    id: string,
    signal: AbortSignal,
  ): Promise<unknown> {
    const access = writes ? 'write' : 'read';
    const start = (): unknown => handle(this.#contextFor(id, signal, access), input);
    if (!this.#turns.isFree(access)) await this.#waitForTurn(id, signal, access);
    if (writes) return start();
    try {
      return await withoutWaiting(this.#db, start);
    } catch (error) {
      if (!isBusyError(error)) throw error;
      // A query may store a preference, or have lost a race for the lock. Asking it again does no harm.
      await this.#waitForTurn(id, signal, 'write');
      return start();
    }
  }

  async #waitForTurn(id: string, signal: AbortSignal, access: Access): Promise<void> {
    this.#activities.countWait(id, 1);
    this.#announceProgress();
    try {
      await this.#turns.wait(access, signal);
    } finally {
      this.#activities.countWait(id, -1);
      this.#announceProgress();
    }
  }

  #contextFor(id: string, signal: AbortSignal, access: Access): Context {
    const takeTurn = async (): Promise<void> => {
      if (!this.#turns.isFree(access)) await this.#waitForTurn(id, signal, access);
    };
    const database = (): Database => {
      this.#db ??= openWorkspace(this.workspaceFile);
      return this.#db;
    };
    const now = (): string => new Date().toISOString();
    return {
      get db(): Database {
        return database();
      },
      workspaceFile: this.workspaceFile,
      closeWorkspace: () => this.#closeWorkspace(),
      signal,
      threads: this.#threads,
      actor: this.#actor,
      startEngine: () => this.#engine.start(),
      compute: (name, input, listeners = {}) =>
        deliverInTurn((held) => this.#engine.run(name, input, signal, held), listeners, takeTurn),
      progress: (fraction, step) => {
        this.#activities.report(id, fraction, step);
        this.#announceProgress();
      },
      changed: this.#announcePartialChange,
      now,
      log: (action, details) => appendToLog(database(), { at: now(), actor: this.#actor, action, details }),
    };
  }

  #closeWorkspace(): void {
    const [running] = this.activities();
    if (running) throw new InputError(`${running.label} is still running. Wait for it, or cancel it.`);
    this.#db?.close();
    this.#db = null;
  }

  #announceActivities(): void {
    this.#emit({ type: 'activities', activities: this.activities() });
  }

  #emit(event: ServiceEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
