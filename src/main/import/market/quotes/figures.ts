import type { IsoDate } from '../../../../engine/market/dates.ts';
import type { OptionType } from '../../../../engine/market/surface.ts';
import { placeOf } from '../../table/sheet.ts';
import { type FieldId, isQuoteField } from '../columns/roles.ts';
import { unlessInDoubt } from '../dates/quote-dates.ts';
import type { ChoiceValue } from '../options.ts';
import { askWhich, MappingError } from '../questions.ts';
import { cellsOf, type DataColumn, isLabelled, isTyped, leniently, type TableReading, titleWords } from '../table.ts';
import { haveTroughs, lookLikeVols, typeBySlope } from './checks.ts';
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
  const { table, options } = reading;
  const place = placeOf(table.sheet);
  const columns = bestFigures(reading);
  if (columns.length === 0) throw new MappingError(`${place} has no column of prices, of bids and asks, or of vols.`);
  const hasTypes = isTyped(table) || columns.some((column) => column.side);
  if (table.isByDelta) return { columns: columns.some(isVol) ? columns.filter(isVol) : asVols(columns) };
  const areNamed = !table.figuresUnnamed && (columns.some(isVol) || (hasTypes && options.quotes !== 'vols'));
  if (areNamed) return { columns };
  const asPrices = columns.map((column): DataColumn => (isLabelled(column) ? { ...column, field: 'price' } : column));
  const meaning = options.quotes ?? meaningOf(reading, asPrices, hasTypes, tableDate);
  if (meaning !== 'vols') return { columns: asPrices, optionType: meaning === 'call-prices' ? 'call' : 'put' };
  return table.figuresUnnamed ? { columns: asVols(columns) } : figuresAsVols(reading, columns);
}

function asVols(columns: readonly DataColumn[]): DataColumn[] {
  return columns.map((column) => ({ ...column, field: AS_VOLS[column.field] ?? column.field }));
}

/** Of columns that are named as prices are. */
export function figuresAsVols({ table, note }: TableReading, columns: readonly DataColumn[]): Figures {
  note('figures-are-vols', 'info', `${placeOf(table.sheet)}: the quotes are read as implied vols.`);
  return { columns: asVols(columns) };
}

/** A bid and an ask that lie on either side of the vol, row after row, are vols themselves. */
function volsAroundVol({ table, readers }: TableReading, all: readonly DataColumn[]): DataColumn[] | null {
  const used = all.filter(({ field }) => ['bid', 'vol', 'ask'].includes(field));
  const [bid, vol, ask] = ['bid', 'vol', 'ask'].map((field) =>
    used.find((each) => each.field === field && each.side === used[0].side),
  );
  if (!bid || !vol || !ask) return null;
  const rows = table.rows.slice(0, FIGURES_TRIED / 10);
  const [bids, vols, asks] = [bid, vol, ask].map((column) => {
    const cells = cellsOf({ ...table, rows }, column);
    const read = leniently(readers.numbers(cells));
    return unlessInDoubt(() => cells.map((cell) => read(cell) ?? 0)) ?? [];
  });
  const quoted = vols.flatMap((each, at) => (each > 0 && bids[at] > 0 ? [bids[at] <= each && each <= asks[at]] : []));
  return quoted.length >= 3 && quoted.filter(Boolean).length > 0.9 * quoted.length ? asVols(used) : null;
}

/** Figures with no name are vols if they behave as vols. Prices need a type, from the title, their slope or the user. */
function meaningOf(
  reading: TableReading,
  asPrices: DataColumn[],
  hasTypes: boolean,
  tableDate?: IsoDate,
): ChoiceValue<'quotes'> {
  const { table } = reading;
  const rows = table.rows.slice(0, Math.ceil(FIGURES_TRIED / asPrices.length));
  const trial = { ...reading, table: { ...table, rows }, options: { ...reading.options, date: undefined } };
  const days = quotesByDay(readQuoteRows(trial, slotsOf(trial, asPrices), tableDate));
  const areVols = lookLikeVols(days) || haveTroughs(days);
  const title = titleWords(table, true);
  const [saysVols, saysPrices] = [
    /\b(?:vol|iv\b|implied)/.test(title),
    /\b(?:call|put|option) (?:price|premi)/.test(title),
  ];
  if (areVols && (saysVols || !saysPrices)) return 'vols';
  const sides = (['call', 'put'] as const).filter((side) => new RegExp(`\\b${side}s?\\b`).test(title));
  if (!areVols && !saysVols && (hasTypes || sides.length === 1)) return `${sides[0] ?? 'call'}-prices`;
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
function bestFigures(reading: TableReading): DataColumn[] {
  const { table, note } = reading;
  const all = table.columns.filter(({ field }) => isQuoteField(field) && field !== 'symbol');
  const vols = volsAroundVol(reading, all);
  if (vols) return figuresAsVols(reading, vols).columns;
  const isUntyped = !isTyped(table);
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
