// What was done to the book by hand, and what its reader doubted.
import { editsSummary, isGrave } from '../../../common/book-words.ts';
import type { Alert } from '../assessment.ts';
import { grossValueOf } from '../summary.ts';
import { type AlertContext, type Finding, LISTED_SINGLY } from './rule.ts';

export function handEdits({ inputs, trades }: AlertContext): Alert[] {
  const { edits = [] } = inputs.book;
  if (edits.length === 0) return [];
  const edited = new Set(edits.map(({ tradeId }) => tradeId));
  const isWarning = edits.some((edit) => isGrave(edit) || edit.reason === '');
  const message = `${editsSummary(edits)} Read them before signing.`;
  const tradeIds = trades.flatMap(({ id }) => (edited.has(id) ? id : []));
  return [
    { kind: 'hand-edit', severity: isWarning ? 'warning' : 'info', stake: [], message, underlying: null, tradeIds },
  ];
}

export function bookDoubts({ inputs, trades }: AlertContext): Finding[] {
  const doubts = Map.groupBy(inputs.book.doubts ?? [], ({ tradeId }) => tradeId);
  return trades.flatMap((trade) =>
    (doubts.get(trade.id) ?? []).map(({ field, message }): Finding => {
      const shared =
        field === 'mark'
          ? 'have a unit price that does not give their value in the file; ask the desk which is booked.'
          : 'have a past that was typed for an earlier file; bring it up to date.';
      return {
        kind: 'doubtful-term',
        severity: 'warning',
        trade,
        stake: grossValueOf(trade),
        message,
        shared,
        listedSingly: LISTED_SINGLY,
      };
    }),
  );
}
