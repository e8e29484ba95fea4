/** The user's file, flag or form is at fault. The message names the cause and, where there is one, the fix. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A computation could not reach a number worth trusting. */
export class NumericalError extends Error {
  override readonly name: string = 'NumericalError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** One cell's or trade's result, so that a failure spoils nothing else. */
export type Outcome<Value> = { ok: true; value: Value } | { ok: false; reason: string };

/** Turns a NumericalError into a failed outcome. Any other error is a bug or bad input, and goes on. */
export function attempt<Value>(compute: () => Value): Outcome<Value> {
  try {
    return { ok: true, value: compute() };
  } catch (error) {
    if (error instanceof NumericalError) return { ok: false, reason: error.message };
    throw error;
  }
}

/** The reverse of `attempt`. */
export function resultOf<Value>(outcome: Outcome<Value>): Value {
  if (!outcome.ok) throw new NumericalError(outcome.reason);
  return outcome.value;
}
