import { surfaceVolAt } from '../market/surface-vols.ts';
import { forwardAt, termStructureOf } from '../market/term-structure.ts';
import type { Changes, MarketAssessment, MarketChange, TradeAssessment, TradeFacts } from './assessment.ts';
import type { FinishedRun, MarketInputs, PreviousMarket, PreviousRun, RunCalibration } from './run.ts';
import { worstFirst } from './summary.ts';
import { sameName } from './verdict/trade-facts.ts';

export function comparableTerms({ underlying, description, startDate, maturityDate }: TradeFacts): string {
  return [underlying, description, startDate, maturityDate].join('|');
}

export function summariseMarket(
  { underlying, surface }: MarketInputs,
  { fits, sample }: RunCalibration,
  { admission }: MarketAssessment,
): PreviousMarket {
  return {
    underlying,
    spot: surface.spot,
    vol: surfaceVolAt(surface, 1, forwardAt(termStructureOf(surface), 1)),
    expiries: sample?.expiries ?? [],
    admittedModels: admission.models.filter(({ admitted }) => admitted).map(({ model }) => model),
    fits: fits.flatMap(({ outcome, ...cell }) =>
      outcome.ok ? [{ ...cell, parameters: outcome.value.parameters }] : [],
    ),
  };
}

export function asPreviousRun({ header, inputs, results, assessment }: FinishedRun): PreviousRun {
  return {
    id: header.id,
    date: header.date,
    policyVersion: header.policyVersion,
    headline: header.headline,
    markets: inputs.markets.map((market, index) =>
      summariseMarket(market, results.markets[index], assessment.markets[index]),
    ),
    trades: assessment.trades.map((trade) => ({
      id: trade.id,
      terms: comparableTerms(trade),
      verdict: trade.verdict,
      independent: trade.valuation?.independent.value ?? null,
      standardError: trade.valuation?.independent.standardError ?? null,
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
    expiriesEntered: without(now.expiries, then.expiries),
    expiriesLeft: without(then.expiries, now.expiries),
    modelsAdmitted: without(now.admittedModels, then.admittedModels),
    modelsDropped: without(then.admittedModels, now.admittedModels),
  };
}

function without(items: readonly string[], others: readonly string[]): string[] {
  const unwanted = new Set(others);
  return items.filter((item) => !unwanted.has(item));
}
