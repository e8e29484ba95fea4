import type { IsoDate } from '../../../engine/market/dates.ts';
import { marketNeedsOf, type Trade } from '../../../engine/products/trade.ts';
import type { RunInputs } from '../../../engine/risk/run.ts';
import { distinctSources } from '../../signing/run-hashes.ts';
import { selectRecords } from '../../store/market/records.ts';
import { selectUnderlyingNames } from '../../store/market/series.ts';
import type { Context } from '../context.ts';
import { correlationFinder, namesTheSame } from '../market/correlations.ts';
import { currencyOf } from '../market/records.ts';

interface JointNeeds {
  /** Two underlyings, or an underlying and a currency pair. */
  correlations: [string, string][];
  currencies: Set<string>;
  fxPairs: string[];
}

/** The latest data on or before the day that the trades' baskets and quantos need. What is missing is left out. */
export function gatherJointMarket(context: Context, trades: readonly Trade[], date: IsoDate): RunInputs['jointMarket'] {
  const { db } = context;
  const needs = jointNeedsOf(context, trades);
  const find = needs.correlations.length > 0 ? correlationFinder(context, date) : undefined;
  const correlations = needs.correlations.flatMap(([first, second]) => find?.(first, second) ?? []);
  const curves = selectRecords(db, 'currency-curves', date).filter(({ contents }) =>
    needs.currencies.has(contents.currency),
  );
  const fxVols = selectRecords(db, 'fx-vols', date).filter(({ contents }) =>
    needs.fxPairs.some((pair) => namesTheSame(pair, contents.pair)),
  );
  // In an order that does not depend on that of the imports.
  for (const records of [curves, fxVols]) records.sort((a, b) => (a.subject < b.subject ? -1 : 1));
  return {
    correlations: correlations.map(({ sources: _sources, sample: _sample, ...correlation }) => correlation),
    curves: curves.map(({ contents }) => contents),
    fxVols: fxVols.map(({ contents }) => contents),
    sources: distinctSources([
      ...correlations.flatMap(({ sources }) => sources),
      ...[...curves, ...fxVols].map(({ source }) => source),
    ]),
  };
}

function jointNeedsOf(context: Context, trades: readonly Trade[]): JointNeeds {
  const spellings = new Map(selectUnderlyingNames(context.db).map((name) => [name.toUpperCase(), name]));
  const correlations = new Map<string, [string, string]>();
  const [currencies, fxPairs] = [new Set<string>(), new Set<string>()];
  for (const trade of trades) {
    const names = marketNeedsOf(trade)
      .underlyings.map((name) => spellings.get(name.toUpperCase()) ?? name)
      .sort();
    const paidIn = trade.currency?.toUpperCase();
    for (const [at, name] of names.entries()) {
      for (const other of names.slice(at + 1)) correlations.set(`${name}|${other}`, [name, other]);
      const own = currencyOf(context, name);
      if (!paidIn || own === paidIn || (!own && !trade.terms.quanto)) continue;
      currencies.add(paidIn);
      if (!own) continue;
      fxPairs.add(own + paidIn);
      correlations.set(`${name}|${own}${paidIn}`, [name, own + paidIn]);
    }
  }
  const sorted = [...correlations].sort(([one], [other]) => (one < other ? -1 : 1));
  return { correlations: sorted.map(([, pair]) => pair), currencies, fxPairs: [...fxPairs] };
}
