import type { IsoDate } from '../../../../engine/market/dates.ts';
import type { OptionType } from '../../../../engine/market/surface.ts';
import { placeOf } from '../../table/sheet.ts';
import { type FieldId, isQuoteField } from '../columns/roles.ts';
import type { ChoiceValue } from '../options.ts';
import { askWhich, MappingError } from '../questions.ts';
import { type DataColumn, hasAny, isLabelled, type TableReading, titleWords } from '../table.ts';
import { lookLikeVols, typeBySlope } from './checks.ts';
import { isVol, slotsOf } from './option-slots.ts';
import { quotesByDay, readQuoteRows } from './quote-rows.ts';

export interface Figures {
  columns: DataColumn[];
  /** Of all the prices, where no column or header gives it. */
  optionType?: OptionType;
}

const AS_VOLS: Partial<Record<FieldId, FieldId>> = { price: 'vol', last: 'vol', bid: 'bid-vol', ask: 'ask-vol' };
/** Enough figures to see how they behave. */
const FIGURES_TRIED = 3000;

/** Which of a table's figures are used, and whether they are prices or vols. */
export function figuresToRead(reading: TableReading, tableDate?: IsoDate): Figures {
  const { table, options, note } = reading;
  const place = placeOf(table.sheet);
  const columns = bestFigures(reading);
  if (columns.length === 0) throw new MappingError(`${place} has no column of prices, of bids and asks, or of vols.`);
  const isTyped = hasAny(table, 'option-type', 'symbol') || columns.some((column) => column.side);
  const areNamed = !table.figuresUnnamed && (columns.some(isVol) || (isTyped && options.quotes !== 'vols'));
  if (areNamed) return { columns };
  const asPrices = columns.map((column): DataColumn => (isLabelled(column) ? { ...column, field: 'price' } : column));
  const meaning = options.quotes ?? meaningOf(reading, asPrices, isTyped, tableDate);
  if (meaning !== 'vols') return { columns: asPrices, optionType: meaning === 'call-prices' ? 'call' : 'put' };
  if (!table.figuresUnnamed) note('figures-are-vols', 'info', `${place}: the quotes are read as implied vols.`);
  return { columns: columns.map((column) => ({ ...column, field: AS_VOLS[column.field] ?? column.field })) };
}

/** Figures with no name are vols if they behave as vols. Prices need a type, from the title, their slope or the user. */
function meaningOf(
  reading: TableReading,
  asPrices: DataColumn[],
  isTyped: boolean,
  tableDate?: IsoDate,
): ChoiceValue<'quotes'> {
  const { table } = reading;
  const rows = table.rows.slice(0, Math.ceil(FIGURES_TRIED / asPrices.length));
  const trial = { ...reading, table: { ...table, rows }, options: { ...reading.options, date: undefined } };
  const days = quotesByDay(readQuoteRows(trial, slotsOf(trial, asPrices), tableDate));
  const areVols = lookLikeVols(days);
  const title = titleWords(table, true);
  const [saysVols, saysPrices] = [
    /\b(?:vol|iv\b|implied)/.test(title),
    /\b(?:call|put|option) (?:price|premi)/.test(title),
  ];
  if (areVols && (saysVols || !saysPrices)) return 'vols';
  const sides = (['call', 'put'] as const).filter((side) => new RegExp(`\\b${side}s?\\b`).test(title));
  if (!areVols && !saysVols && (isTyped || sides.length === 1)) return `${sides[0] ?? 'call'}-prices`;
  const sloped = areVols || saysVols || table.figuresUnnamed ? undefined : typeBySlope(days);
  if (sloped) {
    reading.note(
      'implied-type',
      'info',
      `${placeOf(table.sheet)}: by their slope, the prices are those of ${sloped}s.`,
    );
    return `${sloped}-prices`;
  }
  throw askWhich(
    'quotes',
    `${placeOf(table.sheet)}: the figures may be prices, and no option_type column says call or put.`,
  );
}

/** A last trade may be years old, so it serves only where there is nothing else. */
function bestFigures({ table, note }: TableReading): DataColumn[] {
  const all = table.columns.filter(({ field }) => isQuoteField(field) && field !== 'symbol');
  const isUntyped = !hasAny(table, 'option-type', 'symbol');
  const twoWay = all.filter(({ field, side }) => !side && (field === 'bid' || field === 'ask'));
  if (isUntyped && twoWay.length === 2 && !all.some(isVol)) return twoWay;
  const has = (field: FieldId, side?: OptionType): boolean =>
    all.some((column) => column.field === field && column.side === side);
  const isHalfQuote = ({ field, side }: DataColumn): boolean =>
    (field === 'bid' && !has('ask', side)) || (field === 'ask' && !has('bid', side));
  const hasAlternative = all.some((column) => isVol(column) || (column.side && column.field !== 'last'));
  const lacksType = (column: DataColumn): boolean => isUntyped && !column.side && !isVol(column);
  const better = all.filter(
    (column) => column.field !== 'last' && !isHalfQuote(column) && !(hasAlternative && lacksType(column)),
  );
  if (better.length > 0) return better;
  const last = all.filter(({ field }) => field === 'last');
  if (last.length > 0) {
    note('last-trades', 'warning', `${placeOf(table.sheet)} has only last or closing trades, which may be stale.`);
  }
  return last;
}
