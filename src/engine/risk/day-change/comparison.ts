// One trade in two runs: whether its prices can be compared, on which terms, and in which cell.
import { cellKey } from '../../calibration/cell.ts';
import { products } from '../../products/index.ts';
import type { Trade } from '../../products/trade.ts';
import type { TradeAssessment, Valuation } from '../assessment.ts';
import type { FinishedRun } from '../run.ts';
import { marketOf } from '../summary.ts';
import { sameName } from '../verdict/trade-facts.ts';

export type PricedTrade = TradeAssessment & { valuation: Valuation; index: number; trade: Trade };

export interface Comparison {
  before: PricedTrade;
  after: PricedTrade;
  /** The earlier terms with the later past. */
  carried: Trade;
  /** The labels of the terms that differ. */
  changedTerms: string[];
  /** Among the later run's cells. */
  cell: number;
  /** The least and the greatest change in price, among the cells that it was chosen from. */
  cellMoves: [number, number];
  /** Some cell counts for it on one day and not on the other. */
  haveOthersCounted: boolean;
}

/** The book gives it among the past, but nothing that happens changes it once it is set. */
const START_LEVEL = 'startLevel';

/** Undefined for a trade that has no price. */
export function pricedTradeAt({ inputs, assessment }: FinishedRun, index: number): PricedTrade | undefined {
  const { valuation, ...assessed } = assessment.trades[index];
  return valuation ? { ...assessed, valuation, index, trade: inputs.book.trades[index] } : undefined;
}

/** A sentence where the two cannot be compared. */
export function compare(
  earlier: FinishedRun,
  later: FinishedRun,
  before: PricedTrade,
  after: PricedTrade,
): Comparison | string {
  if (before.product !== after.product || !sameName(before.underlying, after.underlying)) {
    return 'It has another product or underlying than before.';
  }
  if (before.currency !== after.currency && before.trade.currency !== after.trade.currency) {
    return 'It has another currency than before.';
  }
  const nearest = nearestCell(earlier, later, before, after);
  if (!nearest) return 'No cell priced it in both runs.';
  return { before, after, ...nearest, ...compareTerms(before.trade, after.trade) };
}

function compareTerms(before: Trade, after: Trade): Pick<Comparison, 'carried' | 'changedTerms'> {
  const terms = { ...before.terms };
  const changedTerms = [
    ...(before.startDate === after.startDate ? [] : ['start date']),
    ...(before.maturityDate === after.maturityDate ? [] : ['maturity date']),
  ];
  for (const [key, { past, label }] of Object.entries(products.get(after.product).fields)) {
    const [then = null, now = null] = [before.terms[key], after.terms[key]];
    if (JSON.stringify(then) === JSON.stringify(now)) continue;
    if (past && (key !== START_LEVEL || then === null || now === null)) terms[key] = after.terms[key];
    else changedTerms.push(label.toLowerCase());
  }
  return { carried: { ...before, terms }, changedTerms };
}

/**
 * The independent price is a middle of many cells, and repricing all of them would take several runs' time. The cell
 * whose own price moved most like it stands in: the first in the grid that is as near as any, within noise.
 */
function nearestCell(
  earlier: FinishedRun,
  later: FinishedRun,
  before: PricedTrade,
  after: PricedTrade,
): Pick<Comparison, 'cell' | 'cellMoves' | 'haveOthersCounted'> | undefined {
  const [pricesBefore, pricesAfter] = [cellPricesOf(earlier, before), cellPricesOf(later, after)];
  const move = after.valuation.independent.value - before.valuation.independent.value;
  const shared = [...pricesAfter].flatMap(([key, { cell, price, counts }]) => {
    const then = pricesBefore.get(key);
    return then ? [{ cell, counts: counts && then.counts, own: price - then.price }] : [];
  });
  const choices = shared.some(({ counts }) => counts) ? shared.filter(({ counts }) => counts) : shared;
  const moves = choices.map(({ own }) => own);
  const reach = Math.min(...moves.map((own) => Math.abs(own - move))) + after.valuation.independent.standardError;
  const nearest = choices.find(({ own }) => Math.abs(own - move) <= reach);
  const [countedBefore, countedAfter] = [pricesBefore, pricesAfter].map((prices) =>
    [...prices]
      .flatMap(([key, { counts }]) => (counts ? key : []))
      .sort()
      .join(),
  );
  const haveOthersCounted = countedBefore !== countedAfter;
  return nearest && { cell: nearest.cell, cellMoves: [Math.min(...moves), Math.max(...moves)], haveOthersCounted };
}

/** On the run's basis, by the cells' keys, less the variants. */
function cellPricesOf(
  { inputs, results, assessment }: FinishedRun,
  { underlying, valuation, index }: PricedTrade,
): Map<string, { cell: number; price: number; counts: boolean }> {
  const columns = inputs.policy.basis === 'market' ? results.anchored : results.prices;
  const standing = marketOf(assessment, { underlying, joint: valuation.joint })?.standings[valuation.standing];
  return new Map(
    results.cells.flatMap((each, cell) => {
      const price = columns?.[cell].values[index] ?? null;
      if (price === null || each.scenario) return [];
      return [[cellKey(each), { cell, price, counts: standing?.[cell]?.admitted ?? false }]];
    }),
  );
}
