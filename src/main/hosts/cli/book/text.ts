import { decimalsFor, formatCount, formatFixed, formatMoment, formatMoney } from '../../../../common/format.ts';
import { BASIS_WORDS, basisOf, standingReason, standingText } from '../../../../presentation/basis-words.ts';
import { fitName } from '../../../../presentation/cell-words.ts';
import { outlookFigures, scheduleColumns } from '../../../../presentation/outlook.ts';
import { VERDICTS } from '../../../../presentation/risk-glossary.ts';
import { BOOK_COLUMNS, detailColumns, greekColumns } from '../../../../presentation/tables/book.ts';
import { cellPriceColumns } from '../../../../presentation/tables/cell-prices.ts';
import {
  type Column,
  countColumn,
  numberColumn,
  serialColumn,
  textColumn,
} from '../../../../presentation/tables/column.ts';
import { marketFigures } from '../../../../presentation/trade-figures.ts';
import { levelWords, TRADE_STATES } from '../../../../presentation/trade-words.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable } from '../output/terminal.ts';
import { figureText, justificationText, spreadText } from '../runs/run-trade-text.ts';

type Summary = OperationOutput<'books.list'>[number];
type ShownBook = OperationOutput<'books.show'>;
type Pricing = OperationOutput<'books.price'>;
type TradeGreeks = OperationOutput<'books.greeks'>;
type PriceSweep = OperationOutput<'books.sweep'>;

const label = (synthetic: boolean): string => (synthetic ? ' (synthetic)' : '');
export const paragraphs = (...parts: string[]): string => parts.filter((part) => part !== '').join('\n\n');

export function titleOf({ name, version, synthetic, tradeCount, rejectedCount }: Summary): string {
  const rejected = rejectedCount > 0 ? `, ${formatCount(rejectedCount, 'row')} rejected` : '';
  return `Book "${name}"${label(synthetic)}, version ${version}: ${formatCount(tradeCount, 'trade')}${rejected}.`;
}

function remarksOf({ message, notes }: Pick<Pricing, 'message' | 'notes'>): string[] {
  const noted = notes.map((note) => `${note.severity === 'warning' ? 'Warning: ' : ''}${note.message}`);
  return message ? [message, ...noted] : noted;
}

export function booksText(books: Summary[]): string {
  if (books.length === 0) return 'There is no such book yet. Import one with: plumbline book import FILE';
  return renderTable<Summary>(
    [
      textColumn('Book', (book) => book.name + label(book.synthetic)),
      serialColumn('Version', (book) => book.version),
      countColumn('Trades', (book) => book.tradeCount),
      countColumn('Rejected', (book) => book.rejectedCount),
      textColumn('Underlyings', (book) => book.underlyings.join(', ')),
      textColumn('Made', (book) => formatMoment(book.createdAt)),
      textColumn('Change', (book) => book.change),
    ],
    books,
  );
}

export function bookText(view: ShownBook): string {
  const table = renderTable(
    [...BOOK_COLUMNS, ...detailColumns<ShownBook['trades'][number]>(view.headings, (trade) => trade.details)],
    view.trades,
  );
  const remarks = view.trades.flatMap((trade) =>
    remarksOf(trade).map((remark) => (trade.state === 'no-market' ? remark : `${trade.id}: ${remark}`)),
  );
  return paragraphs(titleOf(view), table, [...new Set(remarks)].join('\n'));
}

export function pricingText(pricing: Pricing, greeks: TradeGreeks): string {
  const { description, state, underlying, date, synthetic, cells } = pricing;
  const market = `${underlying}${label(synthetic)}${levelWords(pricing)} on ${date}`;
  const heading = [`${description}: ${TRADE_STATES[state].toLowerCase()}. ${market}.`, ...remarksOf(pricing)];
  const decimals = decimalsFor(Math.max(0, ...cells.map((cell) => Math.abs(cell.value ?? 0))));
  const price = (value: number | null): string => formatFixed(value, decimals);
  const rows = cells.map((cell, index) => ({ ...cell, greeks: greeks.at(index)?.greeks ?? null }));
  const table = renderTable<(typeof rows)[number]>(
    [
      textColumn('Model', (cell) => cell.modelLabel),
      textColumn('Fit', fitName),
      ...cellPriceColumns(cells, decimals),
      ...(greeks.length > 0 ? greekColumns(rows) : []),
      textColumn('', standingText),
    ],
    rows,
  );
  const reasons = new Set(
    cells.flatMap((cell) =>
      cell.reason === null || cell.scenario
        ? []
        : `${cell.share === undefined ? cell.modelLabel : cell.label}: ${standingReason(cell)}`,
    ),
  );
  return paragraphs(
    heading.join('\n'),
    cells.length > 0 ? table : '',
    [...(greeks.length > 0 ? ['The Greeks are those of the prices as fitted.'] : []), ...reasons].join('\n'),
    ...(pricing.valuation ? marketFigures(pricing, pricing.valuation).map(figureText) : []),
    ...outlookTexts(pricing),
    spreadText(pricing),
    verdictText(pricing, price),
    justificationText(pricing),
  );
}

function outlookTexts({ outlook }: Pricing): string[] {
  if (!outlook) return [];
  const figures = figureText(outlookFigures(outlook));
  if (outlook.kind === 'swap') return [figures];
  return [renderTable(scheduleColumns(outlook.schedule), outlook.schedule), figures];
}

function verdictText(
  { valuation, verdict, check, mark, currency }: Pricing,
  price: (value: number | null) => string,
): string {
  if (!valuation) return '';
  const { independent, low, high, lowOfAll, highOfAll, fitted } = valuation;
  const basis = basisOf(valuation);
  const { label, range } = BASIS_WORDS[basis];
  const ranges = [
    `${range.label.toLowerCase()} ${price(low)} to ${price(high)}`,
    ...(basis === 'market' ? [`as fitted ${price(fitted.low)} to ${price(fitted.high)}`] : []),
    `all cells ${price(lowOfAll)} to ${price(highOfAll)}`,
  ];
  const summary = `${label}. Independent price ${price(independent.value)}; ${ranges.join('; ')}.`;
  if (!verdict) return summary;
  const lean = check?.lean ? ` It ${check.lean} the book by ${formatMoney(Math.abs(check.money), currency)}.` : '';
  return `${summary}\nMark ${price(mark)}: ${VERDICTS[verdict].label.toLowerCase()}.${lean}`;
}

export function sweepText({ description, synthetic, basis, axis, points, caveats }: PriceSweep): string {
  type Point = PriceSweep['points'][number];
  const decimals = decimalsFor(Math.max(0, ...points.map((point) => Math.abs(point.highOfAll ?? 0))));
  const price = (title: string, key: 'independent' | 'low' | 'high' | 'lowOfAll' | 'highOfAll'): Column<Point> =>
    numberColumn(title, (point) => point[key], decimals);
  const asFitted = [
    numberColumn<Point>('Low as fitted', (point) => point.fitted?.low, decimals),
    numberColumn<Point>('High as fitted', (point) => point.fitted?.high, decimals),
  ];
  const table = renderTable<Point>(
    [
      numberColumn(axis.label, (point) => point.text),
      ...[price('Independent', 'independent'), price('Low', 'low'), price('High', 'high')],
      ...[price('Low of all', 'lowOfAll'), price('High of all', 'highOfAll')],
      ...(basis === 'market' ? asFitted : []),
      textColumn('State', (point) => TRADE_STATES[point.state]),
    ],
    points,
  );
  return paragraphs(`${description}${label(synthetic)}. ${BASIS_WORDS[basis].label}.`, table, caveats.join('\n'));
}
