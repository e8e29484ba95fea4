import type { z } from 'zod';
import type { RunHeader } from '../../engine/risk/run.ts';
import type { Context } from '../workflows/context.ts';

type Handler<Schema extends z.ZodType, Output> = (context: Context, input: z.output<Schema>) => Output;

export interface Operation<Schema extends z.ZodType, Output> {
  input: Schema;
  handle: Handler<Schema, Output>;
  /** Open screens reload when it ends. */
  writes: boolean;
  /** Set for long work, which is listed with its progress and can be cancelled. */
  label?: string;
  /** Its output is a run's header, which the notice of its end reports. */
  makesRun?: boolean;
}

/** Changes nothing that a screen shows. */
export function query<Schema extends z.ZodType, Output>(
  input: Schema,
  handle: Handler<Schema, Output>,
): Operation<Schema, Output> {
  return { input, handle, writes: false };
}

/** A quick change to the workspace. */
export function command<Schema extends z.ZodType, Output>(
  input: Schema,
  handle: Handler<Schema, Output>,
): Operation<Schema, Output> {
  return { input, handle, writes: true };
}

/** Long work. `label` is a noun: "Validation", "Import". */
export function activity<Schema extends z.ZodType, Output>(
  label: string,
  input: Schema,
  handle: Handler<Schema, Output>,
): Operation<Schema, Output> {
  return { input, handle, writes: true, label };
}

/** Long work that ends in a finished run. */
export function validation<Schema extends z.ZodType, Output extends Promise<RunHeader>>(
  input: Schema,
  handle: Handler<Schema, Output>,
): Operation<Schema, Output> {
  return { ...activity('Validation', input, handle), makesRun: true };
}
