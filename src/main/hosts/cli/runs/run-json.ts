import { once } from 'node:events';
import { rejectionText } from '../../../../engine/products/book.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import type { Cli } from '../action.ts';

export type RunStatement = OperationOutput<'runs.statement'>;
export type TradeView = RunStatement['trades'][number];

/** As `cli.output`, but the JSON goes out a trade to a line: a large book's, built whole, would double the memory. */
export async function outputRun(cli: Cli, statement: RunStatement, text: () => string): Promise<void> {
  if (!cli.commonFlags.json) return cli.output(null, text);
  const opening = JSON.stringify(summaryJson(statement), null, 2).replace(/\n}$/, ',\n  "trades": [');
  await write(opening);
  for (const [index, trade] of statement.trades.entries()) {
    await write(`${index > 0 ? ',' : ''}\n    ${JSON.stringify(tradeJson(trade))}`);
  }
  await write('\n  ]\n}\n');
}

async function write(text: string): Promise<void> {
  const { stdout } = process;
  // The program's own listener decides which errors matter: a reader that has gone away does not.
  if (stdout.writable && !stdout.write(text)) await once(stdout, 'drain').catch(() => {});
}

function summaryJson(statement: RunStatement): object {
  const { header, rejected, largestReserves, trades: _trades, cells: _cells, ...rest } = statement;
  const { id, ...facts } = header;
  return {
    runId: id,
    ...facts,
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
  const { low = null, high = null, independent, ...figures } = valuation ?? {};
  return {
    ...{ id, verdict, mark, low, high },
    independent: independent?.value ?? null,
    independentError: independent?.standardError ?? null,
    reason: message,
    ...rest,
    ...figures,
    cells: cells.map(({ model, functional, procedure, value, standardError, admitted, reason }) => ({
      model,
      functional,
      procedure,
      value,
      standardError,
      admitted,
      reason,
    })),
  };
}
