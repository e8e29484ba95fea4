// The change in each trade's independent price between two runs, as time, spot, vol and the rest.
import { formatNumber, formatSome } from '../../../common/format.ts';
import type { Outcome } from '../../errors.ts';
import type { Estimate } from '../../math/statistics.ts';
import type { TradeAssessment, TradeFacts } from '../assessment.ts';
import { cellInWords } from '../labels.ts';
import { estimateOf, type Replicates } from '../measures/jackknife.ts';
import type { FinishedRun } from '../run.ts';
import { type Comparison, compare, pricedTradeAt } from './comparison.ts';
import { paidBetween } from './payments.ts';
import { type PricingStep, STEP_NAMES, type StepName, stepsBetween } from './steps.ts';

/** Of one unit. They add up to the rest. */
export interface RestParts {
  /** Rates, dividends and carry; for a quanto, also the exchange rate's vol. */
  curves: number;
  correlation: number;
  /** Coupons, rebates and repayments that have left the price. Below zero for the holder. */
  paid: number;
  terms: number;
  /** The independent price's change less that of the one cell. */
  models: number;
}

/** Of one unit. Time, spot, vol and the rest add up to the change. */
export interface ChangeParts {
  time: Estimate;
  spot: Estimate;
  vol: Estimate;
  rest: number;
  restParts: RestParts;
  /** The label of the cell that was repriced. */
  cell: string;
}

export interface TradeChange extends Pick<TradeFacts, 'id' | 'description' | 'desk' | 'currency' | 'quantity'> {
  mark: Record<'before' | 'after' | 'change', number | null>;
  independent: Record<'before' | 'after' | 'change', number | null>;
  /** Null where it could not be split, and then the notes say why. */
  parts: ChangeParts | null;
  notes: string[];
}

/** By trade of the step. */
export type StepPrices = Outcome<Replicates>[];

/** `indices` are of the later run's trades. */
export async function splitChanges(
  earlier: FinishedRun,
  later: FinishedRun,
  indices: readonly number[],
  price: (steps: PricingStep[]) => Promise<StepPrices[]>,
): Promise<TradeChange[]> {
  const earlierIndices = new Map(earlier.assessment.trades.map(({ id }, index) => [id, index]));
  const rows = indices.map((index) => {
    const after = later.assessment.trades[index];
    const then = earlierIndices.get(after.id);
    const before = then === undefined ? undefined : earlier.assessment.trades[then];
    return { before, after, comparison: comparisonAt(earlier, later, then, index) };
  });
  const comparisons = rows.flatMap(({ comparison }) => (typeof comparison === 'string' ? [] : comparison));
  const steps = stepsBetween(earlier, later, comparisons);
  const prices = await price(Object.values(steps));
  const byStep = new Map(
    Object.entries(steps).map(([name, { inputs }], at) => [
      name,
      new Map(inputs.book.trades.map(({ id }, slot) => [id, prices[at][slot]])),
    ]),
  );
  return rows.map(({ before, after, comparison }) => {
    const figures = figuresOf(before, after);
    if (typeof comparison === 'string') return { ...figures, parts: null, notes: [comparison] };
    return { ...figures, ...explain(later, comparison, steps, (name) => byStep.get(name)?.get(after.id)) };
  });
}

function comparisonAt(
  earlier: FinishedRun,
  later: FinishedRun,
  then: number | undefined,
  now: number,
): Comparison | string {
  if (then === undefined) return `It was not in the run of ${earlier.header.date}.`;
  const [before, after] = [pricedTradeAt(earlier, then), pricedTradeAt(later, now)];
  if (before && after) return compare(earlier, later, before, after);
  return `It has no independent price on ${(after ? earlier : later).header.date}.`;
}

function figuresOf(before: TradeAssessment | undefined, after: TradeAssessment): Omit<TradeChange, 'parts' | 'notes'> {
  const moveOf = (read: (trade: TradeAssessment) => number | null | undefined): TradeChange['mark'] => {
    const [then, now] = [before, after].map((trade) => (trade && read(trade)) ?? null);
    return { before: then, after: now, change: then === null || now === null ? null : now - then };
  };
  const { id, description, desk, currency, quantity } = after;
  return {
    ...{ id, description, desk, currency, quantity },
    mark: moveOf(({ mark }) => mark),
    independent: moveOf(({ valuation }) => valuation?.independent.value),
  };
}

function explain(
  later: FinishedRun,
  comparison: Comparison,
  steps: Record<StepName, PricingStep>,
  priceAt: (step: StepName) => Outcome<Replicates> | undefined,
): Pick<TradeChange, 'parts' | 'notes'> {
  const { before, after, carried, changedTerms, cell } = comparison;
  const prices: Replicates[] = [];
  for (const name of STEP_NAMES) {
    const outcome = priceAt(name);
    if (outcome?.ok === false) return { parts: null, notes: [`It could not be repriced. ${outcome.reason}`] };
    prices.push(outcome?.value ?? prices[prices.length - 1]);
  }
  const [start, aged, atSpot, atVol, atCurves, atCorrelation, atTerms] = prices;
  // What was paid counts as value while the market's parts are taken, or a coupon would read as a loss to time.
  const [paidAtOldSpot, paid] = [steps.time, steps.spot].map(({ inputs }) =>
    paidBetween([before.trade, carried], steps.start.inputs.markets, inputs.markets),
  );
  const moveOf = (from: Replicates, to: Replicates, plus = 0): Estimate =>
    estimateOf(to.map((value, replicate) => value - from[replicate] + plus));
  const change = after.valuation.independent.value - before.valuation.independent.value;
  const time = moveOf(start, aged, paidAtOldSpot.amount);
  const spot = moveOf(aged, atSpot, paid.amount - paidAtOldSpot.amount);
  const vol = moveOf(atSpot, atVol);
  const restParts = {
    curves: atCurves[0] - atVol[0],
    correlation: atCorrelation[0] - atCurves[0],
    paid: 0 - paid.amount,
    terms: atTerms[0] - atCorrelation[0],
    models: change - (atTerms[0] - start[0]),
  };
  const rest = change - time.value - spot.value - vol.value;
  const notes = [
    changedTerms.length > 0 && `Its terms have changed: ${formatSome(changedTerms, 6)}.`,
    Math.abs(restParts.models) > after.valuation.tolerance && describeDisagreement(comparison),
    before.quantity !== after.quantity && 'Its quantity has changed, and the money is for the new one.',
    paid.unknownDays.length > 0 &&
      `The spot history says nothing of ${formatSome(paid.unknownDays)}, so anything that it paid then counts as spot.`,
  ].filter((note) => note !== false);
  return { parts: { time, spot, vol, rest, restParts, cell: cellInWords(later.results.cells[cell]) }, notes };
}

function describeDisagreement({ haveOthersCounted, cellMoves }: Comparison): string {
  if (haveOthersCounted) return 'Other cells count for it than before.';
  const moves = [...new Set(cellMoves)].map((move) => formatNumber(move, 3)).join(' to ');
  return `No one cell moved as the independent price did: theirs changed by ${moves} a unit.`;
}
