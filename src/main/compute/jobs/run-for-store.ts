import type { FinishedCell } from '../../../engine/risk/pricing/plan.ts';
import type { WrittenOutputs } from '../../store/runs/runs.ts';
import type { JobContext } from '../job-context.ts';
import { type PricedRun, type PriceRunRequest, priceRun } from './price-run.ts';

/** The documents go over as they will be stored. As objects, a large book's take seconds to send and twice the memory. */
export async function priceRunForStore(
  request: PriceRunRequest,
  context: JobContext<FinishedCell>,
): Promise<WrittenOutputs & Pick<PricedRun, 'movedBarriers'>> {
  const { results, assessment, movedBarriers } = await priceRun(request, context);
  const bytesOf = (document: object): Uint8Array => Buffer.from(JSON.stringify(document));
  return { headline: assessment.headline, results: bytesOf(results), assessment: bytesOf(assessment), movedBarriers };
}
