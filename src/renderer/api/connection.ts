import { type ChannelOptions, createBirpc } from 'birpc';
import { decodeMessage, encodeMessage } from '../../common/wire.ts';
import type { ServiceEvent } from '../../main/api/events.ts';
import type { OperationInput, OperationName, OperationOutput } from '../../main/api/operations/index.ts';
import type { AppStatus, HostFunctions, PageFunctions } from '../../main/api/page-link.ts';
import type { Failure, FailureKind, Reply } from '../../main/support/failure.ts';
import { desktop } from './desktop.ts';

export type PageEvent = ServiceEvent | { type: 'disconnected' };

class ApiError extends Error {
  readonly kind: FailureKind;

  constructor({ kind, message }: Failure) {
    super(message);
    this.kind = kind;
  }
}

export function isCancellation(error: Error): boolean {
  return error instanceof ApiError && error.kind === 'cancelled';
}

const listeners = new Set<(event: PageEvent) => void>();

const host = createBirpc<HostFunctions, PageFunctions>(
  { receive: emit },
  { ...(desktop ? { post: desktop.post, on: desktop.onMessage } : socketChannel()), timeout: -1 },
);

host.activities().then((activities) => emit({ type: 'activities', activities }));

export async function call<Name extends OperationName>(
  name: Name,
  input: OperationInput<Name>,
  signal?: AbortSignal,
): Promise<OperationOutput<Name>> {
  const id = crypto.randomUUID();
  signal?.addEventListener('abort', () => cancelCall(id));
  return valueIn(await host.call(id, name, input)) as OperationOutput<Name>;
}

export function cancelCall(id: string): void {
  if (!host.$closed) host.cancel.asEvent(id);
}

export async function fetchStatus(): Promise<AppStatus> {
  return valueIn(await host.status());
}

/** Returns the way to unsubscribe. */
export function subscribe(listener: (event: PageEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function emit(event: PageEvent): void {
  for (const listener of listeners) listener(event);
}

function valueIn<Value>(reply: Reply<Value>): Value {
  if (reply.ok) return reply.value;
  throw new ApiError(reply.failure);
}

function socketChannel(): ChannelOptions {
  const socket = new WebSocket(new URL('api', location.href).href.replace(/^http/, 'ws'));
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  socket.addEventListener('close', () => {
    host.$close(new Error('Plumbline has stopped.'));
    emit({ type: 'disconnected' });
  });
  return {
    post: (text) => opened.then(() => socket.send(text)),
    on: (listener) => socket.addEventListener('message', (event) => listener(event.data)),
    serialize: encodeMessage,
    deserialize: decodeMessage,
  };
}
