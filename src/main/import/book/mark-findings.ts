import { formatSome } from '../../../common/format.ts';
import type { TradeDoubt } from '../../../engine/products/book.ts';
import type { MarkReading } from './position.ts';
import type { BookTable } from './table.ts';

export const MOST_IDS_LISTED = 10;

/** What the check of unit prices against positions' values found: of single trades, and of the file. */
export function markFindings(
  { columns }: BookTable,
  markings: ReadonlyMap<string, MarkReading>,
): { doubts: TradeDoubt[]; remarks: string[] } {
  const [price, value] = ['mark', 'position_value'].map(
    (meaning) => `"${columns.find((column) => column.meaning === meaning)?.heading}"`,
  );
  const doubts = [...markings].flatMap(([tradeId, { mismatch }]): TradeDoubt[] => {
    if (!mismatch) return [];
    const message = `Its unit price does not give its value: ${mismatch.text} as under ${value}. Ask the desk whether that or ${price} is booked.`;
    return [{ tradeId, field: 'mark', message, implied: mismatch.implied }];
  });
  const inPercent = [...markings].flatMap(([id, { isBarePercent }]) => (isBarePercent ? id : []));
  const remark = `${price} was read as a percentage where only that gives ${value}: ${formatSome(inPercent, MOST_IDS_LISTED)}`;
  return { doubts, remarks: inPercent.length > 0 ? [remark] : [] };
}
