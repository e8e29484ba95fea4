import type { FinishedCell } from '../../../engine/risk/pricing/plan.ts';
import type { WrittenOutputs } from '../../store/runs/runs.ts';
import { longJsonTexts } from '../../support/long-json.ts';
import { inPieces, type Packed, pack } from '../../support/packed.ts';
import type { JobContext } from '../job-context.ts';
import { type PricedRun, type PriceRunRequest, priceRun } from './price-run.ts';

/** The documents go over as packed text. As objects, a large book's take seconds to send and twice the memory. */
export async function priceRunForStore(
  request: PriceRunRequest,
  context: JobContext<FinishedCell>,
): Promise<WrittenOutputs & Pick<PricedRun, 'movedBarriers'>> {
  const { results, assessment, movedBarriers } = await priceRun(request, context);
  const packed = (document: object): Packed => pack(inPieces(longJsonTexts(document)));
  return { headline: assessment.headline, results: packed(results), assessment: packed(assessment), movedBarriers };
}
