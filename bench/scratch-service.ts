import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Service } from '../src/main/api/service.ts';
import { forkChild } from '../src/main/compute/fork-child.ts';

/** The real API and engine process, on a workspace that is thrown away afterwards. */
export async function withScratchService<Value>(work: (service: Service) => Promise<Value>): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  const service = new Service({ workspaceFile: join(folder, 'bench.plumbline'), fork: forkChild, threads: 2 });
  try {
    return await work(service);
  } finally {
    service.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
