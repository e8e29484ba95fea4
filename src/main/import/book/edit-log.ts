import { REJECTION, WHOLE_TRADE } from '../../../common/book-words.ts';
import { formatFixed } from '../../../common/format.ts';
import type { Book, HandEdit, TradeDoubt } from '../../../engine/products/book.ts';
import { changesBetween, descriptionOf } from './compare.ts';
import { type Entry, fullCellsIn, hasHiddenFault, isTrade } from './entries.ts';
import { VALUE_TOLERANCE } from './position.ts';

/** Who made some edits, when and why. */
export type EditStamp = Pick<HandEdit, 'at' | 'by' | 'reason'>;

/** The edits that turn `before` into `after`. A trade that is added has no `before`, and one that is removed no `after`. */
export function editsBetween(before: Entry | undefined, after: Entry | undefined, stamp: EditStamp): HandEdit[] {
  const { at, by, reason } = stamp;
  const tradeId = (after ?? before)?.id ?? '';
  const edit = (field: string, from: string, to: string): HandEdit => ({ at, by, tradeId, field, from, to, reason });
  if (!before) return after ? [edit(WHOLE_TRADE, '', summaryOf(after))] : [];
  if (!after) return [{ ...edit(WHOLE_TRADE, summaryOf(before), ''), cells: fullCellsIn(before) }];
  const changes = changesBetween(before, after).map(({ field, from, to }) => edit(field, from, to));
  const isOverruled = isTrade(after) && hasHiddenFault(before);
  return isOverruled ? [...changes, edit(REJECTION, before.message, 'priced all the same')] : changes;
}

function summaryOf(entry: Entry): string {
  const { maturity_date: maturity, quantity, mark } = fullCellsIn(entry);
  const size = Number.isInteger(Number(quantity)) ? formatFixed(Number(quantity), 0) : quantity;
  const parts = [
    descriptionOf(entry),
    maturity && `to ${maturity}`,
    size && `quantity ${size}`,
    mark && `mark ${mark}`,
  ];
  return parts.filter(Boolean).join(', ') || 'an empty row';
}

/** `book` already holds what the edits did. What it keeps by trade id follows them. */
export function withEditsLogged(book: Book, edits: readonly HandEdit[]): Book {
  const renamed = new Map(edits.flatMap(({ field, from, to }) => (field === 'trade_id' ? [[from, to]] : [])));
  const removed = new Set(edits.flatMap(({ field, to, tradeId }) => (field === WHOLE_TRADE && !to ? tradeId : [])));
  const latest = new Map(edits.map((edit) => [`${edit.field} ${edit.tradeId}`, edit]));
  const isSettled = ({ tradeId, field, implied }: TradeDoubt): boolean => {
    const edit = latest.get(`${field} ${tradeId}`);
    if (!edit?.carriedFrom || implied === undefined) return edit !== undefined;
    return Math.abs(Math.abs(Number(edit.to)) - implied) <= VALUE_TOLERANCE * implied;
  };
  const idOf = (id: string): string => renamed.get(id) ?? id;
  const { details, doubts = [] } = book;
  return {
    ...book,
    edits: [...(book.edits ?? []), ...edits],
    details: details && {
      headings: details.headings,
      rows: details.rows.flatMap(([id, ...texts]) => (removed.has(id) ? [] : [[idOf(id), ...texts]])),
    },
    doubts: doubts
      .map((doubt) => ({ ...doubt, tradeId: idOf(doubt.tradeId) }))
      .filter((doubt) => !removed.has(doubt.tradeId) && !isSettled(doubt)),
  };
}
