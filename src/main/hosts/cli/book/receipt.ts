// What the terminal says after a book has changed, or would.

import { formatCount, formatSome } from '../../../../common/format.ts';
import { rejectionText } from '../../../../engine/products/book.ts';
import { comparisonText, TRADE_CHANGE_COLUMNS } from '../../../../presentation/tables/book-changes.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import type { Cli } from '../action.ts';
import { renderTable, warnOf } from '../output/terminal.ts';
import { paragraphs, titleOf } from './text.ts';

type Plan = OperationOutput<'books.plan'>;
export type Receipt = OperationOutput<'books.saveTrade'> & Partial<Pick<Plan, 'comparison'>>;

const MOST_CHANGES_PRINTED = 40;
const MOST_DOUBTS_PRINTED = 20;

export function warnOfBook({ warnings, doubts = [] }: Pick<Receipt, 'warnings' | 'doubts'>): void {
  const listed = doubts.slice(0, MOST_DOUBTS_PRINTED).map(({ tradeId, message }) => `${tradeId}: ${message}`);
  const rest = doubts.slice(MOST_DOUBTS_PRINTED).map(({ tradeId }) => tradeId);
  const more = rest.length > 0 ? [`There are such doubts of ${formatSome(rest)} too: see "plumbline book show".`] : [];
  warnOf([...warnings, ...listed, ...more]);
}

export async function printReceipt(cli: Cli, receipt: Receipt): Promise<void> {
  warnOfBook(receipt);
  const offers = await cli.call('books.offers', { book: receipt.name });
  cli.output({ ...receipt, offers }, () =>
    paragraphs(
      `${titleOf(receipt)} ${receipt.isNew ? `${receipt.change}.` : 'Nothing changed.'}`,
      receipt.isNew ? changesText(receipt.comparison) : '',
      receipt.rejected.map((row) => `${row.id}: ${rejectionText(row)}`).join('\n'),
      offersText(receipt.name, offers),
    ),
  );
}

export function planText({ name, tradeCount, rejectedCount, comparison, trades, offers }: Plan): string {
  const rejected = rejectedCount > 0 ? `, ${formatCount(rejectedCount, 'row')} rejected` : '';
  const unpriced = trades.filter(({ state }) => state === 'unpriced').map(({ id, message }) => `${id}: ${message}`);
  return paragraphs(
    `Nothing was stored. The book "${name}" would have ${formatCount(tradeCount, 'trade')}${rejected}.`,
    changesText(comparison),
    unpriced.join('\n'),
    offersText(name, offers),
  );
}

/** Most marks are new every day, so those are only counted. */
export function changesText(comparison: Receipt['comparison']): string {
  if (!comparison) return '';
  const { counts, changes } = comparison;
  const shown = changes.filter(({ kind }) => kind !== 'remarked').slice(0, MOST_CHANGES_PRINTED);
  const rest = counts.new + counts.gone + counts.changed - shown.length;
  const table = shown.length > 0 ? [renderTable(TRADE_CHANGE_COLUMNS, shown)] : [];
  return [comparisonText(comparison), ...table, ...(rest > 0 ? [`And ${rest} more.`] : [])].join('\n');
}

export function offersText(book: string, { spellings, unconfirmedBarriers }: Plan['offers']): string {
  const lines = spellings.map(({ column, from, suggestion, tradeIds }) => {
    const doubt = column === 'underlying' ? 'has no market data' : `is no known ${column}`;
    const remedy = suggestion
      ? `If it means ${suggestion}: --accept-spellings`
      : `If it is another name for one: --spelling "${from}=NAME"`;
    return `  "${from}" ${doubt} (${formatSome(tradeIds)}). ${remedy}`;
  });
  if (unconfirmedBarriers.length > 0) {
    lines.push(
      `  Whether the barrier was hit is not known (${formatSome(unconfirmedBarriers)}). If none was: --barriers-not-hit`,
    );
  }
  return lines.length === 0 ? '' : [`To repair these, run plumbline book repair "${book}" with:`, ...lines].join('\n');
}
