import type { Outcome } from '../../../engine/errors.ts';
import type { Runner } from '../../../engine/simulation/batch/runner.ts';
import { type CasePrice, type CasesRequest, priceCases } from '../../../engine/simulation/cases.ts';
import { greeks } from '../../../engine/simulation/greeks/greeks.ts';
import type {
  GreeksRequest,
  GreeksResult,
  SimulationRequest,
  SimulationResult,
} from '../../../engine/simulation/request.ts';
import { simulate } from '../../../engine/simulation/simulate.ts';
import type { JobContext } from '../job-context.ts';

export function simulateJob(request: SimulationRequest, context: JobContext): Promise<SimulationResult> {
  return simulate(request, runnerOf(context));
}

export function greeksJob(request: GreeksRequest, context: JobContext): Promise<GreeksResult> {
  return greeks(request, runnerOf(context));
}

export function priceCasesJob(request: CasesRequest, context: JobContext): Promise<Outcome<CasePrice>[]> {
  return priceCases(request, runnerOf(context));
}

export function runnerOf({ run, progress }: JobContext): Runner {
  return { run: run as Runner['run'], progress };
}
