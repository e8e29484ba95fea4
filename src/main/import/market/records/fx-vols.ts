import { formatPercent } from '../../../../common/format.ts';
import { pairNamed } from '../../../../engine/market/currencies.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import type { FxVols } from '../../../../engine/market/joint-market.ts';
import { CellError, placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import { readRows } from '../columns/rows.ts';
import { volReader } from '../columns/units.ts';
import { termColumnReader } from '../dates/expiries.ts';
import { maturityOf, parseTenor } from '../dates/terms.ts';
import { askFor } from '../questions.ts';
import {
  cellsOf,
  columnFor,
  type DataColumn,
  type DataTable,
  headerOf,
  isGap,
  type RejectedRow,
  required,
  rowReader,
  type TableReading,
} from '../table.ts';
import { recordDateReader } from './columns.ts';
import { type MarketRecord, type RecordsRead, subjectOf } from './record.ts';

interface VolPoint {
  pair: string;
  date: IsoDate;
  years: number;
  vol: number;
  row: number;
}

/** Even a currency in crisis stays under this, so more is a percentage among decimals. */
const HIGHEST_VOL = 1.5;
const AT_THE_MONEY = /atm|^50 ?d?$|^$/i;

export function pairInTitle({ sheet, headerRow }: DataTable): string | undefined {
  const titles = [...sheet.rows.slice(0, Math.max(headerRow, 0)).flat(), sheet.name, sheet.file];
  const words = titles.flatMap((title) =>
    textOf(title)
      .slice(0, 200)
      .split(/[^a-z]+/i),
  );
  return words.flatMap((word, at) => pairNamed(word) ?? pairNamed(`${word}/${words[at + 1]}`) ?? [])[0];
}

export function readFxVols(whole: TableReading): RecordsRead {
  const { file } = whole.table.sheet;
  const point = columnFor(whole.table, 'delta');
  const rows = whole.table.rows.filter(({ cells }) => !point || AT_THE_MONEY.test(textOf(cells[point.index])));
  const reading = { ...whole, table: { ...whole.table, rows } };
  const atTheMoney = new Set(rows);
  const rejected = whole.table.rows
    .filter((row) => !atTheMoney.has(row))
    .map(({ index }): RejectedRow => ({ file, row: index + 1, reason: 'only vols at the money are used' }));
  const readPoints = pointsReader(reading);
  const points: VolPoint[] = [];
  rejected.push(...readRows(reading.table, ({ index, cells }) => points.push(...readPoints(cells, index + 1))));
  const days = Map.groupBy(points, ({ pair, date }) => `${date} ${subjectOf([pair])}`);
  const records = [...days.values()].flatMap((own): MarketRecord[] => {
    const kept = [...Map.groupBy(own, ({ years }) => years).values()].flatMap((same) => {
      if (same.every(({ vol }) => vol === same[0].vol)) return same[0];
      const reason = `rows ${same.map(({ row }) => row).join(' and ')} give this tenor different vols, so none is used`;
      rejected.push(...same.map(({ row }) => ({ file, row, reason })));
      return [];
    });
    kept.sort((a, b) => a.years - b.years);
    const [{ pair, date }] = own;
    const contents = { pair, date, years: kept.map(({ years }) => years), vols: kept.map(({ vol }) => vol) };
    noteFallingVariance(reading, contents);
    return kept.length > 0 ? [{ kind: 'fx-vols', contents }] : [];
  });
  return { records, rejected: rejected.sort((a, b) => a.row - b.row) };
}

function pointsReader(reading: TableReading): (cells: readonly SheetCell[], row: number) => VolPoint[] {
  const { table } = reading;
  const mids = table.columns.filter(({ field }) => field === 'vol');
  const sides = table.columns.filter(({ field }) => field === 'bid-vol' || field === 'ask-vol');
  const columns = mids.length > 0 ? mids : sides;
  const headers = columns.map((column) => headerOf(table, column));
  const read = volReader(
    reading,
    columns.flatMap((column) => cellsOf(table, column)),
    headers,
  );
  const volIn = (cells: readonly SheetCell[], column: DataColumn): number => {
    const vol = required(rowReader(table, column, read)(cells), 'the vol');
    if (vol > 0 && vol <= HIGHEST_VOL) return vol;
    throw new CellError(`${formatPercent(vol, 1)} is not the vol of a currency pair`);
  };
  const [readDate, readTerm, readPair] = [recordDateReader(reading), termColumnReader(reading), pairReader(reading)];
  return (cells, row) => {
    const quotedIn = mids.length > 1 ? mids.filter(({ index }) => !isGap(cells[index])) : [columns[0]];
    required(quotedIn[0], 'the vol');
    return quotedIn.map((column) => {
      const vol = mids.length > 0 ? volIn(cells, column) : (volIn(cells, sides[0]) + volIn(cells, sides[1])) / 2;
      const date = readDate(cells);
      if (!date) throw askFor('date', 'date', `${placeOf(table.sheet)} holds FX vols with no date.`);
      const term = parseTenor(column.expiryLabel ?? null) ?? readTerm?.(cells);
      const { years } = maturityOf(required(term, 'the tenor'), date);
      if (years <= 0) throw new CellError('the expiry is not after the date of the vols');
      return { pair: column.underlyingLabel ?? readPair(cells), date, years, vol, row };
    });
  };
}

function pairReader({ table, options }: TableReading): (cells: readonly SheetCell[]) => string {
  const column = columnFor(table, 'pair');
  const named = pairInTitle(table) ?? pairNamed(options.underlying ?? '');
  return (cells) => {
    const pair = column ? pairNamed(textOf(cells[column.index])) : named;
    if (pair) return pair;
    if (column) throw new CellError(`${quoted(cells[column.index])} is not a currency pair, such as EURUSD`);
    throw askFor(
      'underlying',
      'text',
      `${placeOf(table.sheet)} holds FX vols. Of which pair are they, such as EURUSD?`,
    );
  };
}

function noteFallingVariance({ table, note }: TableReading, { pair, date, years, vols }: FxVols): void {
  const at = vols.findIndex((vol, i) => i > 0 && vol ** 2 * years[i] < vols[i - 1] ** 2 * years[i - 1]);
  if (at < 0) return;
  const fall = `from ${formatPercent(vols[at - 1])} to ${formatPercent(vols[at])}`;
  const message = `${placeOf(table.sheet)}: the vols of ${pair} on ${date} fall ${fall}, so fast that total variance falls.`;
  note('fx-calendar-arbitrage', 'warning', message);
}
