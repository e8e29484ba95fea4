// The two JSON documents of a run. Both spread its header, its assessment and each trade's, so a field added to one of
// those appears in both. Scripts read them: only the fields that are renamed or flattened here differ, and they stay so.

import { detailsByTrade, rejectionText } from '../../../engine/products/book.ts';
import type { RunHeader } from '../../../engine/risk/run.ts';
import { judgedRangeOf } from '../../../engine/risk/summary.ts';
import type { RunStatement, TradeView } from '../../../presentation/run-views.ts';
import { effectIn, type ReportedRun } from './reported-run.ts';

function headerJson({ id, ...facts }: RunHeader): object {
  return { runId: id, ...facts };
}

/** What `plumbline report` writes: also the inputs, the fits and the sign-off. It is for `longJsonTexts`. */
export function reportJson(run: ReportedRun): object {
  const { header, inputs, results, assessment, signOff, exceptionHistories, createdAt } = run;
  const { cells, prices, anchored } = results;
  const markets = inputs.markets.map(({ version, synthetic, sources, findings }, at) => ({
    ...{ version, synthetic, sources, findings },
    ...results.markets[at],
    ...assessment.markets[at],
  }));
  const details = detailsByTrade(inputs.book);
  const trades = assessment.trades.values().map((trade, at) => ({
    ...trade,
    details: details.get(trade.id),
    prices: prices.map(({ values }) => values[at] ?? null),
    standardErrors: prices.map(({ standardErrors }) => standardErrors[at] ?? null),
    anchoredPrices: anchored?.map(({ values }) => values[at] ?? null),
    anchoredStandardErrors: anchored?.map(({ standardErrors }) => standardErrors[at] ?? null),
  }));
  const { productVersion, policy, overrides, book, missingMarkets } = inputs;
  return {
    ...{ ...headerJson(header), writtenAt: createdAt, productVersion, draft: signOff.status !== 'approved', signOff },
    ...{ policy, overrides, bookVersion: book.version, bookSources: book.sources, bookWarnings: book.warnings },
    handEdits: book.edits ?? [],
    ...{ ...assessment, cells, missingMarkets, markets, trades, exceptionHistories, effect: effectIn(run) },
  };
}

/** What `validate` and `runs show` print, less the trades. */
export function summaryJson(statement: RunStatement): object {
  const { header, rejected, largestReserves, trades: _trades, cells: _cells, ...rest } = statement;
  return {
    ...headerJson(header),
    ...rest,
    largestReserves: largestReserves.map((trade) => ({
      id: trade.id,
      currency: trade.currency,
      ...trade.valuation?.reserve,
    })),
    rejected: rejected.map((row) => ({
      id: row.id,
      file: row.file,
      row: row.row,
      code: row.reason,
      reason: rejectionText(row),
    })),
  };
}

export function tradeJson({ id, verdict, mark, valuation, cells, message, ...rest }: TradeView): object {
  const { low: _low, high: _high, independent, ...figures } = valuation ?? {};
  const { low = null, high = null, price = null } = judgedRangeOf({ valuation, external: rest.external }) ?? {};
  return {
    ...{ id, verdict, mark, low, high },
    independent: price,
    independentError: independent?.standardError ?? null,
    reason: message,
    ...rest,
    ...figures,
    cells: cells.map(({ modelLabel: _modelLabel, label: _label, ...cell }) => cell),
  };
}
