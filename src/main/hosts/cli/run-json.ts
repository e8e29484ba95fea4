import { rejectionText } from '../../../engine/products/book.ts';
import type { OperationOutput } from '../../api/operations/index.ts';

export type RunStatement = OperationOutput<'runs.statement'>;
export type TradeView = RunStatement['trades'][number];

/** What `validate --json` and `runs show --json` print. */
export function runJson(statement: RunStatement): object {
  const { header, trades, rejected, largestReserves, cells: _cells, ...rest } = statement;
  const { id, ...facts } = header;
  return {
    runId: id,
    ...facts,
    trades: trades.map(tradeJson),
    rejected: rejected.map((row) => ({
      id: row.id,
      file: row.file,
      row: row.row,
      code: row.reason,
      reason: rejectionText(row),
    })),
    ...rest,
    largestReserves: largestReserves.map((trade) => ({
      id: trade.id,
      currency: trade.currency,
      ...trade.valuation?.reserve,
    })),
  };
}

export function tradeJson({ id, verdict, mark, valuation, cells, message, ...rest }: TradeView): object {
  const { low = null, high = null, independent, ...figures } = valuation ?? {};
  return {
    ...{ id, verdict, mark, low, high },
    independent: independent?.value ?? null,
    independentError: independent?.standardError ?? null,
    reason: message,
    ...rest,
    ...figures,
    cells: cells.map(({ label: _label, modelLabel: _modelLabel, ...cell }) => cell),
  };
}
