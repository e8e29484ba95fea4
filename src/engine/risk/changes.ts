import { daysBetween, type IsoDate } from '../market/dates.ts';
import { surfaceVolAt } from '../market/surface-vols.ts';
import { forwardAt, termStructureOf } from '../market/term-structure.ts';
import type { Changes, MarketAssessment, MarketChange, TradeAssessment, TradeFacts, Valuation } from './assessment.ts';
import type { Policy } from './policy/policy.ts';
import type {
  FinishedRun,
  MarketInputs,
  ModelRange,
  PreviousMarket,
  PreviousRun,
  RunCalibration,
  StandingMark,
} from './run.ts';
import { correlationWidthOf, judgedRangeOf, worstFirst } from './summary.ts';
import { sameName } from './verdict/trade-facts.ts';
import { volTableOf } from './vol-table.ts';

/** In days. Months differ in length, and a tenor that ends on a weekend or a holiday rolls. */
const SAME_TENOR = 5;

export function comparableTerms({ underlying, description, startDate, maturityDate }: TradeFacts): string {
  return [underlying, description, startDate, maturityDate].join('|');
}

export function modelRangeOf(valuation: Valuation): ModelRange {
  const { low, high, spread, measures } = valuation;
  const { value, standardError } = measures.range;
  return {
    width: spread?.model ?? Math.max(high - low - correlationWidthOf(valuation), 0),
    // The measure is the position's, and the whole range is its size in price.
    standardError: value > 0 ? (standardError * (high - low)) / value : 0,
  };
}

export function summariseMarket(
  policy: Policy,
  { underlying, surface }: MarketInputs,
  { fits, sample }: RunCalibration,
  { admission }: MarketAssessment,
): PreviousMarket {
  const fadedOut = policy.basis === 'market' ? (admission.limit ?? 0) * (1 + policy.admission.fade) : 0;
  const fading = admission.models.filter(({ admitted, error }) => !admitted && error !== null && error < fadedOut);
  return {
    underlying,
    date: surface.date,
    spot: surface.spot,
    vol: surfaceVolAt(surface, 1, forwardAt(termStructureOf(surface), 1)),
    vols: volTableOf(surface),
    expiries: sample?.expiries ?? [],
    admittedModels: admission.models.filter(({ admitted }) => admitted).map(({ model }) => model),
    fadingModels: fading.map(({ model }) => model),
    fits: fits.flatMap(({ outcome, ...cell }) =>
      outcome.ok ? [{ ...cell, parameters: outcome.value.parameters }] : [],
    ),
  };
}

/** For a run of `date`. Running a day again must not make its news old, so ranges and marks are an earlier day's. */
export function asPreviousRun({ header, inputs, results, assessment }: FinishedRun, date?: IsoDate): PreviousRun {
  const earlier = new Map(inputs.previous?.trades.map((trade) => [trade.id, trade]));
  const rangeOf = ({ id, valuation }: TradeAssessment): ModelRange | null =>
    header.date === date ? (earlier.get(id)?.range ?? null) : valuation && modelRangeOf(valuation);
  const standingMarkOf = (trade: TradeAssessment): StandingMark | null => {
    const { id, mark, valuation } = trade;
    const then = earlier.get(id);
    const standing = then?.terms === comparableTerms(trade) ? then.standingMark : null;
    if (header.date === date || standing?.mark === mark) return standing;
    const independent = judgedRangeOf(trade)?.price;
    if (mark === null || independent === undefined) return null;
    return { mark, since: header.date, independent, standardError: valuation?.independent.standardError ?? 0 };
  };
  return {
    id: header.id,
    date: header.date,
    policyVersion: header.policyVersion,
    headline: header.headline,
    markets: inputs.markets.map((market, index) =>
      summariseMarket(inputs.policy, market, results.markets[index], assessment.markets[index]),
    ),
    trades: assessment.trades.map((trade) => ({
      id: trade.id,
      terms: comparableTerms(trade),
      verdict: trade.verdict,
      independent: trade.valuation?.independent.value ?? null,
      standardError: trade.valuation?.independent.standardError ?? null,
      range: rangeOf(trade),
      standingMark: standingMarkOf(trade),
    })),
  };
}

export function changesSince(
  previous: PreviousRun,
  markets: readonly PreviousMarket[],
  trades: readonly TradeAssessment[],
): Changes {
  const earlier = new Map(previous.trades.map(({ id, verdict }) => [id, verdict]));
  const ids = trades.map(({ id }) => id);
  const verdicts = worstFirst(trades, ({ check }) => check?.money).flatMap(({ id, verdict: to }) => {
    const from = earlier.get(id);
    return from === undefined || from === to ? [] : [{ id, from, to }];
  });
  return {
    runId: previous.id,
    date: previous.date,
    policyVersion: previous.policyVersion,
    headline: previous.headline,
    markets: markets.flatMap((now) => {
      const then = previous.markets.find(({ underlying }) => sameName(underlying, now.underlying));
      return then ? [marketChange(then, now)] : [];
    }),
    addedTrades: without(ids, [...earlier.keys()]),
    removedTrades: without([...earlier.keys()], ids),
    verdicts,
  };
}

function marketChange(then: PreviousMarket, now: PreviousMarket): MarketChange {
  return {
    underlying: now.underlying,
    spotMove: now.spot / then.spot - 1,
    volMove: now.vol - then.vol,
    ...expiryChange(then, now),
    modelsAdmitted: without(now.admittedModels, [...then.admittedModels, ...then.fadingModels]),
    modelsDropped: without(then.admittedModels, [...now.admittedModels, ...now.fadingModels]),
  };
}

/** A surface by tenor has new dates every day. A chain keeps most of its own. */
function expiryChange(
  then: PreviousMarket,
  now: PreviousMarket,
): Pick<MarketChange, 'expiriesEntered' | 'expiriesLeft'> {
  const byDate = [without(now.expiries, then.expiries), without(then.expiries, now.expiries)];
  const byTenor = [withOtherTenors(now, then), withOtherTenors(then, now)];
  const hasMostlyNewDates = 2 * byDate[0].length >= now.expiries.length;
  const [expiriesEntered, expiriesLeft] =
    hasMostlyNewDates && byTenor.flat().length < byDate.flat().length ? byTenor : byDate;
  return { expiriesEntered, expiriesLeft };
}

function withOtherTenors(one: PreviousMarket, other: PreviousMarket): IsoDate[] {
  const tenors = other.expiries.map((expiry) => daysBetween(other.date, expiry));
  return one.expiries.filter((expiry) =>
    tenors.every((days) => Math.abs(daysBetween(one.date, expiry) - days) > SAME_TENOR),
  );
}

function without(items: readonly string[], others: readonly string[]): string[] {
  const unwanted = new Set(others);
  return items.filter((item) => !unwanted.has(item));
}
