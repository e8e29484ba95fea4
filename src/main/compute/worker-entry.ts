import { flushCompileCache } from 'node:module';
import { type Reply, replyOf } from '../support/failure.ts';
import { type TaskName, tasks } from './tasks/index.ts';

// As in the engine's own thread.
flushCompileCache();

export interface TaskCall {
  name: TaskName;
  input: unknown;
}

export default function performTask({ name, input }: TaskCall): Promise<Reply<unknown>> {
  return replyOf((): unknown => tasks[name](input as never));
}
