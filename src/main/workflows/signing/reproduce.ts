import { formatCount } from '../../../common/format.ts';
import { messageOf } from '../../../engine/errors.ts';
import type { FinishedRun, RunOutputs } from '../../../engine/risk/run.ts';
import { findDifference, findPriceDifferences } from '../../signing/reproduction.ts';
import { failureOf } from '../../support/failure.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import type { Context } from '../context.ts';
import { recomputeRun } from '../recompute.ts';
import type { Check } from './verification.ts';

type Finding = Omit<Check, 'name'>;

/** Computes the run again from its inputs alone. */
export async function reproduce(context: Context, run: FinishedRun, isSigned: boolean): Promise<Check> {
  const name = 'Recomputation';
  try {
    const exact = compareExactly(run, await recompute(context, run), 'fitted and priced again');
    return { name, ...(exact.problems.length === 0 || !isSigned ? exact : await reprice(context, run)) };
  } catch (error) {
    if (['cancelled', 'engine'].includes(failureOf(error).kind)) throw error;
    return { name, summary: '', problems: [`The run cannot be computed from its inputs: ${messageOf(error)}`] };
  }
}

/**
 * A search can end elsewhere on other hardware or in another release, and another release may draw other paths. Only
 * a signature, which fixes the fits and the release, earns these allowances.
 */
async function reprice(context: Context, run: FinishedRun): Promise<Finding> {
  const computed = await recompute(context, run, run.results.markets);
  const exact = compareExactly(run, computed, 'priced again from the signed fits (a new search ended elsewhere)');
  const { productVersion } = run.inputs;
  if (exact.problems.length === 0 || productVersion === PRODUCT_VERSION) return exact;
  return {
    summary:
      `${countPrices(run)} of release ${productVersion} agree within Monte Carlo error with those of ` +
      `${PRODUCT_VERSION}, from the signed fits. The verdicts were not compared`,
    problems: describePriceDifferences(run, computed, true),
  };
}

/** Through JSON, as the stated results have been. */
async function recompute(
  context: Context,
  run: FinishedRun,
  fits?: RunOutputs['results']['markets'],
): Promise<RunOutputs> {
  return JSON.parse(JSON.stringify(await recomputeRun(context, run.inputs, fits)));
}

function compareExactly(run: FinishedRun, computed: RunOutputs, how: string): Finding {
  const summary = `${countPrices(run)} ${how}; they and every verdict, alert and reserve agree`;
  const problems = describePriceDifferences(run, computed, false);
  if (problems.length > 0) return { summary, problems };
  const difference =
    findDifference(run.results, computed.results, 'results') ??
    findDifference(run.assessment, computed.assessment, 'assessment');
  return { summary, problems: difference ? [`The results do not follow from the inputs: ${difference}.`] : [] };
}

function describePriceDifferences(run: FinishedRun, outputs: RunOutputs, withinNoise: boolean): string[] {
  const differences = findPriceDifferences(run, outputs, withinNoise);
  return differences.slice(0, 1).map(({ cell, trade, stated, computed }) => {
    const { model, functional } = outputs.results.cells[cell];
    return (
      `${formatCount(differences.length, 'price')} did not come out as stated. ${run.inputs.book.trades[trade].id} ` +
      `under ${model} and ${functional} is ${stated ?? 'unpriced'} in the evidence and ${computed ?? 'unpriced'} here.`
    );
  });
}

function countPrices({ results }: RunOutputs): string {
  return formatCount(results.prices.flatMap(({ values }) => values).filter((value) => value !== null).length, 'price');
}
