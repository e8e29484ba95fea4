// What a run's figures become when some of its marks are replaced. No price changes, so nothing is simulated.

import { sum } from '../../math/statistics.ts';
import type {
  Assessment,
  Exposure,
  Headline,
  MarkBands,
  Money,
  ReserveAmounts,
  TradeAssessment,
  Verdict,
} from '../assessment.ts';
import { conversionOf, sumConverted } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import { hasPrices, judgedRangeOf, markedValueOf, marketOf } from '../summary.ts';
import { judgeAgainstExternal } from '../verdict/external.ts';
import { bandsOf, judgeMark } from '../verdict/judge.ts';
import { bookReserveOf } from './booked.ts';
import { exposureNameOf } from './exposures.ts';
import { reserveLinesOf } from './prudent-value.ts';
import { countVerdicts } from './totals.ts';

/** A new mark, judged as the trader's was. */
export interface AdjustedMark extends Pick<TradeAssessment, 'id' | 'currency' | 'mark'> {
  adjustedMark: number;
  /** `unpriced` where there is nothing to judge it against. */
  verdict: Verdict;
  range: Pick<MarkBands, 'low' | 'high'> | null;
  /** In money. Null where the old mark or the quantity is not known. */
  profit: number | null;
  /** Of the position, as in a `MarkCheck`. Null where it cannot be judged. */
  difference: number | null;
  outside: number | null;
}

/** Each list has an amount a currency, converted as the totals are. */
export interface BookFigures extends Pick<Headline, 'verdicts' | 'reserve' | 'reserveLines'> {
  /** Net, of every trade whose mark and quantity are known. */
  markedValue: Money[];
  /** Marks less our own prices, and less the outside prices of the trades that we could not price. */
  difference: Money[];
  externalDifference: Money[];
  /** Of the trades that we priced. */
  outside: Money[];
}

export interface AdjustedBook extends Record<'before' | 'after', BookFigures> {
  /** In the book's order. */
  adjustments: AdjustedMark[];
  /** Of moving the marks: above zero is a gain. */
  profit: Money[];
}

export function judgeAdjustedMark(trade: TradeAssessment, adjustedMark: number): AdjustedMark {
  const { id, currency, mark, quantity, valuation } = trade;
  const external = trade.external?.range;
  const judged = valuation
    ? judgeMark(adjustedMark, bandsOf(valuation))
    : external && judgeAgainstExternal(adjustedMark, external);
  const range = judgedRangeOf(trade);
  const isSized = judged && range && quantity !== null;
  return {
    ...{ id, currency, mark, adjustedMark },
    verdict: judged?.verdict ?? 'unpriced',
    range: range && { low: range.low, high: range.high },
    profit: quantity === null || mark === null ? null : quantity * (adjustedMark - mark),
    difference: isSized ? quantity * (adjustedMark - range.price) : null,
    outside: isSized ? Math.abs(quantity) * judged.distance : null,
  };
}

/** `marks` is by trade id. */
export function adjustBook(policy: Policy, assessment: Assessment, marks: ReadonlyMap<string, number>): AdjustedBook {
  const adjusted = new Map<TradeAssessment, AdjustedMark>();
  for (const trade of assessment.trades) {
    const mark = marks.get(trade.id);
    if (mark !== undefined) adjusted.set(trade, judgeAdjustedMark(trade, mark));
  }
  const adjustments = [...adjusted.values()];
  const { reserve, reserveLines } = assessment.headline;
  const stated = { reserve, reserveLines };
  return {
    adjustments,
    profit: totalOf(policy, adjustments, ({ profit }) => profit),
    before: { ...sumMarks(policy, assessment, new Map()), ...stated },
    after: {
      ...sumMarks(policy, assessment, adjusted),
      ...(adjusted.size > 0 && policy.prudence.fairValue === 'mark'
        ? reserveAfter(policy, assessment, adjusted)
        : stated),
    },
  };
}

function totalOf<Row extends Pick<Money, 'currency'>>(
  { currencies }: Policy,
  rows: readonly Row[],
  amountOf: (row: Row) => number | null,
): Money[] {
  const amounts = rows.flatMap((row) => {
    const amount = amountOf(row);
    return amount === null ? [] : [{ amount, currency: row.currency }];
  });
  return sumConverted(currencies, amounts);
}

function sumMarks(
  policy: Policy,
  { trades }: Assessment,
  adjusted: ReadonlyMap<TradeAssessment, AdjustedMark>,
): Omit<BookFigures, 'reserve' | 'reserveLines'> {
  const rows = trades.map((trade) => {
    const { currency, quantity, valuation, check } = trade;
    const given = { adjustedMark: trade.mark, difference: check?.money ?? null, outside: check?.outside ?? null };
    const {
      verdict,
      adjustedMark: mark,
      difference,
      outside,
    } = adjusted.get(trade) ?? { ...given, verdict: trade.verdict };
    return { currency, quantity, mark, verdict, difference, outside, isPriced: valuation !== null };
  });
  return {
    verdicts: countVerdicts(rows),
    markedValue: totalOf(policy, rows, markedValueOf),
    difference: totalOf(policy, rows, (row) => (row.isPriced ? (row.difference ?? 0) : null)),
    externalDifference: totalOf(policy, rows, (row) => (row.isPriced ? null : row.difference)),
    outside: totalOf(policy, rows, (row) => (row.isPriced ? (row.outside ?? 0) : null)),
  };
}

function reserveAfter(
  policy: Policy,
  assessment: Assessment,
  adjusted: ReadonlyMap<TradeAssessment, AdjustedMark>,
): Pick<Headline, 'reserve' | 'reserveLines'> {
  const moves = [...adjusted].flatMap(([trade, { adjustedMark }]): FairValueMove[] => {
    const { valuation, quantity, underlying, currency, message } = trade;
    const market = valuation && marketOf(assessment, { underlying, joint: valuation.joint });
    if (!valuation || !market || quantity === null) return [];
    return [
      {
        exposure: JSON.stringify([currency, exposureNameOf(policy, trade, market.underlying)]),
        amount: quantity * adjustedMark - valuation.reserve.fairValue,
        // As `hasModelRisk`: a priced trade has a message only if its value is known.
        isModelled: policy.basis === 'fitted' || (valuation.vanilla === null && message === null),
      },
    ];
  });
  const byExposure = Map.groupBy(moves, ({ exposure }) => exposure);
  const exposures = assessment.exposures.map((exposure) => ({
    ...conversionOf(policy.currencies, exposure.currency),
    reserve: movedReserve(policy, exposure, byExposure.get(JSON.stringify([exposure.currency, exposure.name])) ?? []),
  }));
  const totals = assessment.totals.filter(hasPrices).map(({ currency }) => {
    const own = exposures.filter((each) => each.currency === currency);
    const line = (pick: (reserve: ReserveAmounts) => ByMethod): ByMethod => ({
      method1: sum(own.map(({ rate, reserve }) => rate * pick(reserve).method1)),
      method2: sum(own.map(({ rate, reserve }) => rate * pick(reserve).method2)),
    });
    return {
      currency,
      ...line((modelRisk) => modelRisk),
      priceUncertainty: line(({ priceUncertainty }) => priceUncertainty),
      correlation: line(({ correlation }) => correlation),
    };
  });
  return bookReserveOf(policy, totals);
}

type ByMethod = ReserveAmounts['correlation'];

interface FairValueMove {
  exposure: string;
  amount: number;
  isModelled: boolean;
}

function movedReserve({ prudence }: Policy, exposure: Exposure, moves: readonly FairValueMove[]): ReserveAmounts {
  if (moves.length === 0) return exposure;
  const { fairValue, expectedValue, prudentValue, steps } = exposure;
  const whole = {
    fairValue: fairValue + sum(moves.map(({ amount }) => amount)),
    expectedValue,
    prudentValue: prudentValue.value,
  };
  const ofModelled = sum(moves.map(({ amount, isModelled }) => (isModelled ? amount : 0)));
  const modelled = steps.modelled && { ...steps.modelled, fairValue: steps.modelled.fairValue + ofModelled };
  return reserveLinesOf(whole, { ...steps, modelled }, prudence);
}
