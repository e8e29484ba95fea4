import { formatCount } from '../../../../common/format.ts';
import { currencyNamed } from '../../../../engine/market/currencies.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import type { Dividend } from '../../../../engine/market/dividends.ts';
import type { CellReader } from '../../table/columns.ts';
import { headerWords } from '../../table/header.ts';
import { isPercent } from '../../table/numbers.ts';
import { CellError, isBlank, placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import type { FieldId } from '../columns/roles.ts';
import { readRows } from '../columns/rows.ts';
import { hundredthOf, rateReader } from '../columns/units.ts';
import { askFor } from '../questions.ts';
import {
  cellsOf,
  columnFor,
  type DataTable,
  headerOf,
  type RejectedRow,
  required,
  rowReader,
  type TableReading,
} from '../table.ts';
import { partsByColumn } from '../underlyings/table-parts.ts';
import { findTicker } from '../underlyings/tickers.ts';
import { nameIn, recordDateReader } from './columns.ts';
import type { MarketRecord, RecordsRead } from './record.ts';

/** What is known of the underlyings that a list may be of. */
export interface Owners {
  /** Those of the other files of the import. */
  imported: readonly string[];
  stored: readonly string[];
  currencyOf(underlying: string): string | undefined;
}

interface ListedDividend extends Dividend {
  underlying: string;
  date: IsoDate | null;
  /** What its row calls it, such as "special". */
  label: string;
  row: number;
}

const PERCENT = /%|\b(?:pct|percent\w*|prozent)\b/;
const PROPORTIONAL = /\b(?:prop\w*|relative|yield)\b/;
const NOT_A_PAYMENT = /\b(?:stock|scrip|split|rights?|spin ?off|bonus|cancell?ed|omitted|discontinued)\b/;

/** A schedule for each underlying, and for each day where the list has a column of them. */
export function readDividends(whole: TableReading, owners: Owners): RecordsRead {
  const readOwner = ownerReader(whole, owners);
  const reading = ofWanted(whole, readOwner);
  const { table } = reading;
  if (table.rows.length === 0 && whole.table.rows.length > 0) return { records: [], rejected: [] };
  const readDate = recordDateReader(reading);
  const exDates = required(columnFor(table, 'ex-date'), 'the ex-date');
  const readExDate = rowReader(table, exDates, reading.readers.dates(cellsOf(table, exDates)));
  const readAmounts = amountsReader(reading);
  const listed: ListedDividend[] = [];
  const unreadable = readRows(table, ({ index, cells }) => {
    const exDate = required(readExDate(cells), 'the ex-date');
    const underlying = required(readOwner(index), 'the underlying');
    const [paidIn, own] = [currencyNamed(textIn(table, cells, 'currency')), owners.currencyOf(underlying)];
    const amounts = readAmounts(cells);
    if (paidIn && own && paidIn !== own && amounts.some(({ kind }) => kind === 'cash'))
      throw new CellError(`it is paid in ${paidIn}, and ${underlying} is quoted in ${own}: convert the amount`);
    const place = { underlying, date: readDate(cells), label: textIn(table, cells, 'dividend-kind'), row: index + 1 };
    listed.push(...amounts.map((amount) => ({ ...amount, exDate, ...place })));
  });
  const repeats: RejectedRow[] = [];
  const schedules = Map.groupBy(listed, ({ underlying, date }) => `${date} ${underlying}`);
  const records = [...schedules.values()].map((own): MarketRecord => {
    const [{ underlying, date }] = own;
    return { kind: 'dividends', contents: { underlying, date, dividends: scheduleOf(reading, own, repeats) } };
  });
  return { records, rejected: [...unreadable, ...repeats] };
}

function textIn(table: DataTable, cells: readonly SheetCell[], field: FieldId): string {
  const column = columnFor(table, field);
  return column && !isBlank(cells[column.index]) ? textOf(cells[column.index]) : '';
}

/** By the index of a row. */
function ownerReader(reading: TableReading, { imported, stored }: Owners): (index: number) => string | undefined {
  const { table, options, note } = reading;
  const place = placeOf(table.sheet);
  const { parts } = partsByColumn(table, 'underlying');
  if (parts.length > 0) {
    const names = parts.map(({ name }) => nameIn(name));
    const wanted = findTicker(names, options.symbol ?? options.underlying ?? null);
    // Beside quotes, a list of another name is likelier another underlying's than misnamed.
    const isRenamed = !wanted && names.length === 1 && imported.length === 0;
    const spelt = (name: string): string => {
      if (options.underlying && (name === wanted || isRenamed)) return options.underlying;
      const known = findTicker(imported, name) ?? findTicker(stored, name);
      return known !== undefined && findTicker(names, known) === name ? known : name;
    };
    if (options.underlying && isRenamed)
      note('other-underlying', 'warning', `${place} names its underlying "${names[0]}", not ${options.underlying}.`);
    const owners = names.map(spelt);
    const byRow = new Map(parts.flatMap((part, at) => part.table.rows.map(({ index }) => [index, owners[at]])));
    return (index) => byRow.get(index);
  }
  const titles = table.sheet.rows.slice(0, Math.max(table.headerRow, 0)).flat();
  const words = [...titles, table.sheet.name, table.sheet.file].flatMap((text) => textOf(text).split(/[^\p{L}\d]+/u));
  const named = [...new Set(words.flatMap((word) => findTicker(imported, word) ?? findTicker(stored, word) ?? []))];
  const owner = options.underlying ?? [named, imported].find((names) => names.length === 1)?.[0];
  if (!owner) throw askFor('underlying', 'text', `${place} holds dividends. Of which underlying are they?`);
  note('dividends-owner', 'info', `${place} holds dividends and names no underlying. They are kept as ${owner}'s.`);
  return () => owner;
}

/** The row's cash, its proportional dividend, or both. */
function amountsReader(reading: TableReading): (cells: readonly SheetCell[]) => Omit<Dividend, 'exDate'>[] {
  const { table } = reading;
  const labelOf = (cells: readonly SheetCell[]): string => headerWords(textIn(table, cells, 'dividend-kind'));
  const [cash, proportional] = [columnFor(table, 'dividend'), columnFor(table, 'proportional-dividend')];
  // A percentage beside an amount says the same again, unless its heading calls it proportional.
  const isYieldBeside =
    proportional && /^(?!.*(?:prop|relative)).*(?:%|pct|percent)/.test(headerWords(headerOf(table, proportional)));
  const readers = [cash ?? [], proportional ?? []].flat().map((column) => {
    const header = headerOf(table, column);
    const isShare = (cells: readonly SheetCell[]): boolean =>
      column.field === 'proportional-dividend' || PROPORTIONAL.test(labelOf(cells));
    const shares = table.rows.flatMap(({ cells }) => (isShare(cells) ? [cells[column.index]] : []));
    const readNumber = rowReader(table, column, withoutWord(reading.readers.numbers(cellsOf(table, column))));
    const readShare = rowReader(table, column, rateReader(reading, shares, [header]));
    return (cells: readonly SheetCell[]): Omit<Dividend, 'exDate'> | undefined => {
      const amount = readNumber(cells);
      if (amount === undefined) return undefined;
      if (isPercent(cells[column.index])) return { kind: 'proportional', amount };
      if (PERCENT.test(`${headerWords(header)} ${labelOf(cells)}`))
        return { kind: 'proportional', amount: hundredthOf(amount) };
      return isShare(cells) ? { kind: 'proportional', amount: readShare(cells) ?? 0 } : { kind: 'cash', amount };
    };
  });
  return (cells) => {
    if (NOT_A_PAYMENT.test(labelOf(cells)))
      throw new CellError(`${quoted(textIn(table, cells, 'dividend-kind'))} is not a dividend that is paid out`);
    const given = readers.flatMap((read) => read(cells) ?? []);
    const amounts = isYieldBeside && given[0]?.amount > 0 ? given.slice(0, 1) : given;
    required(amounts[0], 'the amount');
    for (const { kind, amount } of amounts) {
      if (amount < 0) throw new CellError('the amount is below zero');
      if (kind === 'proportional' && amount >= 1) throw new CellError('the amount is 100% of the spot or more');
    }
    return amounts;
  };
}

/** Yahoo writes "1.15 Dividend". */
function withoutWord(read: CellReader<number>): CellReader<number> {
  return (cell) => read(typeof cell === 'string' ? cell.replace(/ dividend$/i, '') : cell);
}

/** Where the user names an underlying, the rows of others are left out. */
function ofWanted(reading: TableReading, ownerOf: (index: number) => string | undefined): TableReading {
  const { table, options, note } = reading;
  const { underlying } = options;
  const rows = table.rows.filter(({ index }) => !underlying || (ownerOf(index) ?? underlying) === underlying);
  if (rows.length < table.rows.length) {
    const others = formatCount(table.rows.length - rows.length, 'row');
    const message = `${placeOf(table.sheet)}: ${others} of other underlyings than ${underlying} left out.`;
    note('other-underlyings', rows.length > 0 ? 'info' : 'warning', message);
  }
  return { ...reading, table: { ...table, rows } };
}

/** A regular and a special dividend may share an ex-date, and then add up. An amount of zero says that none is paid. */
function scheduleOf({ table, note }: TableReading, listed: ListedDividend[], repeats: RejectedRow[]): Dividend[] {
  const paid = listed.filter(({ amount }) => amount > 0);
  const dividends = [...Map.groupBy(paid, ({ exDate, kind }) => `${exDate} ${kind}`).values()].map((ofDay) => {
    const distinct = ofDay.filter((each) => {
      const first = ofDay.find(({ amount, label }) => amount === each.amount && label === each.label) ?? each;
      if (first !== each)
        repeats.push({ file: table.sheet.file, row: each.row, reason: `it repeats row ${first.row}` });
      return first === each;
    });
    const [{ exDate, kind, underlying }] = distinct;
    if (distinct.length > 1) {
      const severity = new Set(distinct.map(({ label }) => label)).size === distinct.length ? 'info' : 'warning';
      const rows = `rows ${distinct.map(({ row }) => row).join(' and ')}`;
      const message = `${placeOf(table.sheet)}: ${rows} are dividends of ${underlying} on ${exDate}, and are added up.`;
      note('dividends-added', severity, message);
    }
    return { exDate, kind, amount: Number(distinct.reduce((sum, { amount }) => sum + amount, 0).toPrecision(15)) };
  });
  return dividends.sort((a, b) => a.exDate.localeCompare(b.exDate) || a.kind.localeCompare(b.kind));
}
