import { formatCount, formatNumber } from '../../../common/format.ts';
import { messageOf } from '../../../engine/errors.ts';
import { derivedModels } from '../../../engine/models/derived.ts';
import type { Assessment } from '../../../engine/risk/assessment.ts';
import type { FinishedCell } from '../../../engine/risk/pricing/plan.ts';
import type { FinishedRun, RunResults } from '../../../engine/risk/run.ts';
import {
  agreesOnOtherPaths,
  agreesOnSamePaths,
  FIT_ERROR_ROUNDING,
  findDifference,
  findMovesOnSamePaths,
  findPriceDifferences,
  isMostlyUnmoved,
  LOOSE_ROUNDING,
  type PricePair,
  partFromPrices,
  vegasRoundOtherwise,
} from '../../signing/reproduction.ts';
import { findAnchoringDifference, withStatedFigures } from '../../signing/stated-figures.ts';
import { findSurfaceDifference } from '../../signing/stated-surfaces.ts';
import { failureOf } from '../../support/failure.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import type { Context } from '../context.ts';
import { recomputeRun } from '../recompute.ts';
import type { CheckOutcome } from './verification.ts';

/** A run priced again from its stated fits. */
interface Repriced {
  results: RunResults;
  /** Of the stated prices, so that no verdict turns on a last digit. The scatter of the paths is this machine's. */
  assessment: Assessment;
}

/** Computes the run again from its inputs alone. */
export async function reproduce(context: Context, run: FinishedRun, isSigned: boolean): Promise<CheckOutcome> {
  try {
    if (run.inputs.productVersion !== PRODUCT_VERSION) return await reproduceOtherRelease(context, run, isSigned);
    const { results, assessment } = run;
    const refitted = asStored(await recomputeRun(context, run.inputs));
    if (findDifference({ results, assessment }, refitted, 'run') === null) {
      const summary = `${countPrices(run)} fitted and priced again; they and every verdict, alert and reserve agree`;
      return { summary, problems: [] };
    }
    const difference = await findFitDifference(context, run, refitted.results);
    if (difference) return { summary: '', problems: describeDifference(difference) };
    return await reproduceFromFits(context, run);
  } catch (error) {
    if (['cancelled', 'engine'].includes(failureOf(error).kind)) throw error;
    return { summary: '', problems: [`The run cannot be computed from its inputs: ${messageOf(error)}`] };
  }
}

/** Where `Math` differs in its last bits, a search ends elsewhere and, rarely, single-precision paths round otherwise. */
async function reproduceFromFits(context: Context, run: FinishedRun): Promise<CheckOutcome> {
  const { results, assessment } = await reprice(context, run);
  const strays = findPriceDifferences(run.results, results, agreesOnSamePaths);
  const problems = describePriceDifferences(
    run,
    strays.length > 0 ? strays : findMovesOnSamePaths(run.results, results),
  );
  if (problems.length > 0) return { summary: '', problems };
  if (!isMostlyUnmoved(run.results, results)) {
    return { summary: '', problems: ['Most prices did not come out as stated: they are not those of these paths.'] };
  }
  const hasSamePaths =
    findDifference(run.results.prices, results.prices, 'prices') === null &&
    findDifference(run.results.anchored, results.anchored, 'anchored', LOOSE_ROUNDING) === null &&
    !vegasRoundOtherwise(run.assessment, assessment);
  const comparable = (outputs: Repriced): unknown =>
    hasSamePaths
      ? { results: outputs.results, assessment: outputs.assessment }
      : { cells: outputs.results.cells, assessment: partFromPrices(outputs.assessment) };
  const difference =
    findAnchoringDifference(run, results) ??
    findDifference(comparable(run), comparable({ results, assessment }), 'run', LOOSE_ROUNDING);
  const agreement = hasSamePaths
    ? 'they and every verdict, alert and reserve agree'
    : 'this machine rounds otherwise, they agree within a standard error, and every verdict and reserve follows from them';
  return {
    summary: `${countPrices(run)} priced again from the stated fits, whose errors hold; ${agreement}`,
    problems: describeDifference(difference),
  };
}

/** Its wording and its rules may have been others. A signature fixes its verdicts; a draft's must still follow. */
async function reproduceOtherRelease(context: Context, run: FinishedRun, isSigned: boolean): Promise<CheckOutcome> {
  const { results, assessment } = await reprice(context, run);
  const verdictsOf = ({ trades }: Assessment): unknown =>
    Object.fromEntries(
      trades.flatMap(({ id, verdict }, at) => (run.assessment.trades[at]?.valuation ? [[id, verdict]] : [])),
    );
  const difference = findDifference(verdictsOf(run.assessment), verdictsOf(assessment), 'the verdict of trade');
  const problems = describePriceDifferences(run, findPriceDifferences(run.results, results, agreesOnOtherPaths));
  const verdicts = difference ? `This release judges otherwise: ${difference}` : 'The verdicts follow from them';
  return {
    summary:
      `${countPrices(run)} of release ${run.inputs.productVersion} agree within Monte Carlo error with those of ` +
      `${PRODUCT_VERSION}, from the stated fits. ${verdicts}; alerts and reserves were not compared`,
    problems: problems.length > 0 || isSigned ? problems : describeDifference(difference),
  };
}

async function reprice(context: Context, run: FinishedRun): Promise<Repriced> {
  const { inputs } = run;
  const calibrations = run.results.markets;
  const cells: FinishedCell[] = [];
  const { results } = await recomputeRun(context, inputs, calibrations, (cell) => cells.push(cell));
  const finished = cells.map((cell) => withStatedFigures(run, cell));
  const { assessment } = await context.compute('priceRun', { inputs, calibrations, finished });
  return asStored({ results, assessment });
}

/** The stated parameters must give the stated errors on the run's quotes: those errors decide what is admitted. */
async function findFitDifference(
  context: Context,
  { inputs, results }: FinishedRun,
  refitted: RunResults,
): Promise<string | null> {
  for (const [index, market] of results.markets.entries()) {
    const { underlying, fits, sample } = market;
    const { surface, settings } = inputs.markets[index].calibration;
    const ofSurfaces = findSurfaceDifference(market, refitted.markets[index], settings);
    if (ofSurfaces) return ofSurfaces;
    if (!sample) continue;
    const fitted = fits.flatMap(({ outcome, ...cell }) =>
      outcome.ok && !derivedModels.has(cell.model) ? [{ ...cell, ...outcome.value, flags: [], failure: null }] : [],
    );
    const errors = await context.compute('scoreFits', { surface, settings, earlier: fitted });
    const stated = fitted.map((fit) => fit.errors);
    const difference = findDifference(stated, asStored(errors), `${underlying}.errors`, FIT_ERROR_ROUNDING);
    if (difference) return difference;
  }
  return null;
}

/** Through JSON, as the stated results have been. */
function asStored<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value));
}

function describeDifference(difference: string | null): string[] {
  return difference ? [`The results do not follow from the inputs: ${difference}.`] : [];
}

function describePriceDifferences(run: FinishedRun, differences: readonly PricePair[]): string[] {
  const text = ({ value, standardError }: PricePair['stated']): string =>
    value === null ? 'unpriced' : `${formatNumber(value, 8)} ± ${formatNumber(standardError, 2)}`;
  return differences.slice(0, 1).map(({ kind, cell, trade, stated, computed }) => {
    const { model, functional } = run.results.cells[cell];
    const anchored = kind === 'anchored' ? ', anchored,' : '';
    return (
      `${formatCount(differences.length, 'price')} did not come out as stated. ${run.inputs.book.trades[trade].id} ` +
      `under ${model} and ${functional}${anchored} is ${text(stated)} in the evidence and ${text(computed)} here.`
    );
  });
}

function countPrices({ results }: FinishedRun): string {
  const values = [...results.prices, ...(results.anchored ?? [])].flatMap((column) => column.values);
  return formatCount(values.filter((value) => value !== null).length, 'price');
}
