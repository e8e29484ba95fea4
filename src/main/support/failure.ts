import { ZodError } from 'zod';
import { InputError, messageOf, NumericalError } from '../../engine/errors.ts';

export type FailureKind = 'input' | 'numerical' | 'cancelled' | 'engine' | 'workspace' | 'internal';

/** An error as plain data: an Error's class does not survive a thread, a process or the context bridge. */
export interface Failure {
  kind: FailureKind;
  message: string;
  /** Of an internal failure, for the log file. */
  stack?: string;
}

export type Reply<Value> = { ok: true; value: Value } | { ok: false; failure: Failure };

export class FailureError extends Error {
  override readonly name: string = 'FailureError';
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

export function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof FailureError) return error.failure;
  if (error instanceof InputError) return { kind: 'input', message };
  if (error instanceof ZodError) return { kind: 'input', message: describeIssues(error) };
  if (error instanceof NumericalError) return { kind: 'numerical', message };
  if (!(error instanceof Error)) return { kind: 'internal', message };
  if (error.name === 'AbortError') return { kind: 'cancelled', message: 'Cancelled.' };
  return { kind: 'internal', message, stack: error.stack };
}

/** `nameOf` may know a field by a name that the user has seen. */
export function describeIssues(error: ZodError, nameOf?: (field: string) => string | undefined): string {
  const describe = ({ path, message }: ZodError['issues'][number]): string =>
    path.length > 0 ? `${nameOf?.(String(path.at(-1))) ?? path.join('.')}: ${message}` : message;
  return error.issues.slice(0, 5).map(describe).join('; ');
}

export async function replyOf<Value>(work: () => Value | Promise<Value>): Promise<Reply<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, failure: failureOf(error) };
  }
}

export function unwrap<Value>(reply: Reply<Value>): Value {
  if (reply.ok) return reply.value;
  const { failure } = reply;
  if (failure.kind === 'input') throw new InputError(failure.message);
  if (failure.kind === 'numerical') throw new NumericalError(failure.message);
  throw new FailureError(failure);
}
