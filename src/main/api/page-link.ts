import { type ChannelOptions, createBirpc } from 'birpc';
import { z } from 'zod';
import type { EngineStatus } from '../compute/engine-port.ts';
import { type Failure, type Reply, replyOf } from '../support/failure.ts';
import { PRODUCT_VERSION } from '../support/version.ts';
import type { Activity, ServiceEvent } from './events.ts';
import type { OperationName } from './operations/index.ts';
import type { Service } from './service.ts';

export interface AppStatus {
  version: string;
  workspaceFile: string;
  engine: EngineStatus;
}

/** What a page may ask, under either host. */
export interface HostFunctions {
  call(id: string, name: OperationName, input: unknown): Promise<Reply<unknown>>;
  cancel(id: string): void;
  /** For a page that opens while work is under way. */
  activities(): Activity[];
  status(): Promise<Reply<AppStatus>>;
}

export interface PageFunctions {
  receive(event: ServiceEvent): void;
}

/** birpc's envelope, which birpc itself takes on trust. */
const requestSchema = z.object({
  t: z.literal('q'),
  i: z.string().optional(),
  m: z.enum(['call', 'cancel', 'activities', 'status'] satisfies (keyof HostFunctions)[]),
  a: z.array(z.unknown()),
});

const OUTSIDE_CHANGE_INTERVAL = 2000;

/** Serves the API to one page. Returns the way to stop. */
export function servePage(
  service: Service,
  channel: ChannelOptions,
  onFailure: (operation: string, failure: Failure) => void,
): () => void {
  const functions: HostFunctions = {
    call: async (id, name, input) => {
      const reply = await replyOf(() => service.call(name, input as never, String(id)));
      if (!reply.ok) onFailure(String(name), reply.failure);
      return reply;
    },
    cancel: (id) => service.cancel(id),
    activities: () => service.activities(),
    status: () =>
      replyOf(async () => ({
        version: PRODUCT_VERSION,
        workspaceFile: service.workspaceFile,
        engine: await service.engineStatus(),
      })),
  };
  const page = createBirpc<PageFunctions, HostFunctions>(functions, {
    ...channel,
    deserialize: (data) => requestSchema.parse(channel.deserialize ? channel.deserialize(data) : data),
    eventNames: ['receive'],
    // A malformed message is dropped.
    onGeneralError: () => true,
  });
  const unsubscribe = service.subscribe((event) => page.receive(event));
  const stopWatching = watchOutsideChanges(service, () => page.receive({ type: 'changed' }));
  return () => {
    unsubscribe();
    stopWatching();
    page.$close();
  };
}

/** The command line may write to the workspace while the app shows it. */
function watchOutsideChanges(service: Service, onChange: () => void): () => void {
  let seen: unknown;
  const timer = setInterval(async () => {
    const reply = await replyOf(() => service.outsideVersion());
    if (!reply.ok || reply.value === seen) return;
    seen = reply.value;
    onChange();
  }, OUTSIDE_CHANGE_INTERVAL).unref();
  return () => clearInterval(timer);
}
