import type { Book } from '../../../engine/products/book.ts';
import { products } from '../../../engine/products/index.ts';
import { TERM_FIELDS } from '../../import/book/meanings.ts';
import { termText } from '../../import/book/write.ts';

/** A rejected row has these only as text. */
const DATES = [
  { label: 'Start', column: 'start_date' },
  { label: 'Maturity', column: 'maturity_date' },
];

/** The terms that a trade's product adds, as they were booked. `index` counts the book's trades and then its rejected rows. */
export function termLinesOf({ trades, rejected }: Book, index: number): [label: string, text: string][] {
  const trade = trades.at(index);
  const lines: [string, string][] = trade
    ? Object.entries(products.get(trade.product).fields).map(([key, field]) => {
        const term = trade.terms[key];
        return [field.label, field.choices?.find(({ value }) => value === term)?.label ?? termText(term, field)];
      })
    : [...DATES, ...TERM_FIELDS].map(({ label, column }) => [
        label,
        rejected[index - trades.length].cells[column] ?? '',
      ]);
  return lines.flatMap(([label, text]) => (text === '' ? [] : [[label, text.replaceAll('|', ', ')]]));
}
