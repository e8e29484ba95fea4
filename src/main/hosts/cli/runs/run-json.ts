import { once } from 'node:events';
import type { RunStatement } from '../../../../presentation/run-views.ts';
import { summaryJson, tradeJson } from '../../../report/run/json.ts';
import type { Cli } from '../action.ts';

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
