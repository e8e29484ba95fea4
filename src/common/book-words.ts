// A book's columns by their labels in the trade form, for whoever has never seen a file's column names.
import { capitalised, formatCount, formatSome } from './format.ts';

/** The field of a hand edit that adds a trade (it has no `from`) or removes one (it has no `to`). */
export const WHOLE_TRADE = 'trade';
/** The field of a hand edit that lets a row be priced in spite of the fault in `from`. */
export const REJECTION = 'rejection';

/** Any other label is its column's name in plain words. */
const LABELS = new Map([
  ['option_type', 'Call or put'],
  ['rebate_timing', 'Rebate paid'],
  ['fixing_dates', 'Listed dates'],
  ['running_min', 'Lowest so far'],
  ['running_max', 'Highest so far'],
  ['past_average', 'Average so far'],
  ['accrued_return', 'Locked-in return'],
  ['autocall_level', 'Call level'],
  ['autocall_step', 'Step down'],
  ['issuer_call', 'Issuer’s call'],
  ['annual_coupon', 'Coupon a year'],
  ['position_value', 'Mark (whole position)'],
  ['underlying_currency', 'Currency of the underlying'],
  ['payment_currency', 'Currency paid'],
  [WHOLE_TRADE, 'Whole trade'],
  [REJECTION, 'Rejected row'],
]);

const PLAIN_COLUMNS = new RegExp(
  '^(?:trade_id|(?:start|maturity|mark)_date|start_level|(?:barrier|strike)_type|barrier_hit|(?:upper|coupon)_barrier|' +
    '(?:local|global)_(?:floor|cap)|last_reset_level|first_call|payment_(?:lag|dates)|funding_spread|missed_coupons|realised_vol)$',
);

export function labelOfColumn(column: string): string {
  return LABELS.get(column) ?? capitalised(column.replaceAll('_', ' '));
}

/** A message with the form's labels for column names. What it quotes, and the names of files, stay as they are. */
export function inScreenWords(message: string): string {
  const text = message.replace(/"[^"]*"|\S+\.[a-z]{3,4}\b|\b[a-z]+(?:_[a-z]+)+\b/g, (word) =>
    LABELS.has(word) || PLAIN_COLUMNS.test(word) ? `“${labelOfColumn(word)}”` : word,
  );
  return /^[a-z]+ /.test(text) ? capitalised(text) : text;
}

interface Edit {
  tradeId: string;
  field: string;
  to: string;
  reason: string;
}

/** A change of the trader's mark, or a trade taken out, can hide a breach. */
export function isGrave({ field, to }: Edit): boolean {
  return field === 'mark' || (field === WHOLE_TRADE && to === '');
}

/** How many there are, and those that an approver should look at first. */
export function editsSummary(edits: readonly Edit[]): string {
  const idsOf = (some: readonly Edit[]): string[] => [...new Set(some.map(({ tradeId }) => tradeId))];
  const marked = idsOf(edits.filter(({ field }) => field === 'mark'));
  const removed = idsOf(edits.filter((edit) => isGrave(edit) && edit.field !== 'mark'));
  const unexplained = edits.filter(({ reason }) => reason === '').length;
  return [
    `The book has ${formatCount(edits.length, 'hand edit')}, to ${formatCount(idsOf(edits).length, 'trade')}.`,
    marked.length > 0 && `The mark of ${formatSome(marked)} was changed by hand.`,
    removed.length > 0 && `${formatSome(removed)} ${removed.length > 1 ? 'were' : 'was'} removed.`,
    unexplained > 0 && `${formatCount(unexplained, 'edit has', 'edits have')} no reason.`,
  ]
    .filter(Boolean)
    .join(' ');
}
