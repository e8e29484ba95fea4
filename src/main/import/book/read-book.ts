import { InputError, type Outcome } from '../../../engine/errors.ts';
import type { Book, TradeCells } from '../../../engine/products/book.ts';
import { Unpriceable, type UnpricedReason } from '../../../engine/products/resolution.ts';
import type { Trade } from '../../../engine/products/trade.ts';
import type { DataRow } from '../table/header.ts';
import { QuestionError } from '../table/question.ts';
import { placeOf, quoted, type Sheet, textOf } from '../table/sheet.ts';
import { detailsIn } from './details.ts';
import { markFindings } from './mark-findings.ts';
import { MEANINGS } from './meanings.ts';
import type { BookOptions } from './options.ts';
import {
  type MarkReading,
  NATIVE_STYLE,
  salesAreSigned,
  sizingOf,
  takesNotionalForUnits,
  valuesAreUnsigned,
} from './position.ts';
import { type BookRow, createRowReader, invalid } from './row.ts';
import { salvageCells } from './salvage.ts';
import { createUnreadCheck } from './scope.ts';
import { type BookTable, has, isFooter, mappingWarnings, requireColumn, warningAbout } from './table.ts';
import { type RowContext, readTrade } from './trade-row.ts';

const MOST_TRADES = 200_000;

/** A bad row is rejected and the others are read. Only a fault of the whole file, or a question, throws. */
export function readBookTable(table: BookTable, options: BookOptions): Book {
  checkShape(table, options);
  const { sheet } = table;
  const footers = new Set(table.rows.filter((row) => isFooter(row, table)));
  const dataRows = table.rows.filter((row) => !footers.has(row));
  if (dataRows.length === 0) throw new InputError(`${placeOf(sheet)} has a header but no trades.`);
  const rows = dataRows.map(createRowReader(table, options));
  const unused = new Set<string>();
  const markings = new Map<string, MarkReading>();
  const context: RowContext = {
    style: {
      hasQuantity: has(table, 'quantity'),
      hasNotional: has(table, 'notional'),
      isSigned: salesAreSigned(rows),
      hasUnsignedValues: valuesAreUnsigned(rows),
    },
    defaults: options,
    phrases: new Map(),
    onUnused: (column, product) => unused.add(`${column} of a ${product.id}`),
    onMark: (id, reading) => markings.set(id, reading),
  };
  const { trades, rejected, ids } = readRows(table, dataRows, rows, context);
  const { doubts, remarks } = markFindings(table, markings);
  const warnings = [
    ...remarks,
    ...assumptionsAbout(table, context, trades, new Map(ids.map((id, at) => [id, rows[at]]))),
    ...(unused.size > 0 ? [`a term that the product does not have was not used: ${[...unused].join(', ')}`] : []),
    ...[...footers].slice(0, 20).map(({ index }) => `row ${index + 1} was taken for a total or a remark`),
    ...mixedCurrencies(trades),
  ];
  return {
    name: options.name ?? nameOfFile(sheet.file),
    synthetic: options.synthetic ?? saysSynthetic(table),
    trades,
    rejected,
    warnings: [...mappingWarnings(table), ...warnings.map((warning) => warningAbout(table, warning))],
    details: detailsIn(table, dataRows, ids),
    doubts,
  };
}

export function nameOfFile(file: string): string {
  return file.replace(/\.\w{1,4}$/, '').slice(0, 200) || file;
}

function checkShape(table: BookTable, options: BookOptions): void {
  requireColumn(table, ['maturity_date']);
  requireColumn(table, ['product', 'barrier_type', 'exercise']);
  if (!options.underlying) requireColumn(table, ['underlying'], ', or name one for all trades with --underlying');
  if (table.rows.length > MOST_TRADES) {
    const limit = MOST_TRADES.toLocaleString('en-US');
    throw new InputError(
      `${table.sheet.file} has more than ${limit} trades, the limit for one book. Split it into parts.`,
    );
  }
}

/** `ids` are in the file's order. */
type RowsRead = Pick<Book, 'trades' | 'rejected'> & { ids: string[] };

function readRows(table: BookTable, dataRows: DataRow[], rows: BookRow[], context: RowContext): RowsRead {
  const book: RowsRead = { trades: [], rejected: [], ids: [] };
  const checkUnread = createUnreadCheck(table);
  const idColumn = table.columns.find(({ meaning }) => meaning === 'trade_id');
  const firstRows = new Map<string, number>();
  dataRows.forEach((dataRow, position) => {
    const [row, number] = [rows[position], dataRow.index + 1];
    const id = idColumn ? textOf(dataRow.cells[idColumn.index]) : `Row ${number}`;
    const firstRow = firstRows.get(id) ?? number;
    firstRows.set(id, firstRow);
    const shownId = id === '' ? `Row ${number}` : firstRow === number ? id : `${id} (row ${number})`;
    book.ids.push(shownId);
    let isBeyondCells = true;
    try {
      if (id !== '' && firstRow !== number) throw invalid(`trade_id ${quoted(id)} is also on row ${firstRow}`);
      checkUnread(dataRow);
      isBeyondCells = false;
      book.trades.push(readTrade(row, id, context));
    } catch (error) {
      if (!(error instanceof Unpriceable)) throw error;
      const cells = salvageCells(row, shownId, context);
      const { reason, message } = error;
      book.rejected.push({
        id: shownId,
        file: table.sheet.file,
        row: number,
        reason,
        message,
        cells,
        ...(isBeyondCells && { isBeyondCells }),
      });
    }
  });
  return book;
}

function assumptionsAbout(
  table: BookTable,
  { style }: RowContext,
  trades: Trade[],
  rows: Map<string, BookRow>,
): string[] {
  const takesNotional = (trade: Trade): boolean => {
    const row = rows.get(trade.id);
    return row !== undefined && takesNotionalForUnits(row, sizingOf(trade), style);
  };
  const assumptions: [boolean, string][] = [
    [!has(table, 'trade_id'), 'no column holds trade_id, so trades are named by their rows'],
    [!style.hasQuantity && !style.hasNotional, 'no column holds quantity, so every trade is one unit'],
    [
      !style.hasQuantity && trades.some(takesNotional),
      'no column holds quantity, so the notional was read as a number of units',
    ],
    [!has(table, 'mark', 'position_value'), 'no column holds mark, so trades are priced with no verdict'],
    [
      style.isSigned,
      'every sale has a negative quantity, so sales were read as short and the sign was not turned again',
    ],
  ];
  return assumptions.filter(([applies]) => applies).map(([, text]) => text);
}

/** The market data need not carry a currency, and a quanto can then only be suspected. */
function mixedCurrencies(trades: readonly Trade[]): string[] {
  const unmarked = trades.filter(({ terms }) => !terms.quanto);
  return [...Map.groupBy(unmarked, (trade) => trade.underlying)].flatMap(([underlying, onIt]) => {
    const currencies = [...new Set(onIt.flatMap((trade) => trade.currency ?? []))];
    const advice =
      'Those that are not in its own currency are quantos only if its quotes name that currency, or quanto is yes';
    return currencies.length > 1 ? [`trades on ${underlying} are in ${currencies.join(' and ')}. ${advice}`] : [];
  });
}

function saysSynthetic({ sheet, headerRow }: BookTable): boolean {
  return /\bsynthetic\b/i.test([sheet.file, ...sheet.rows.slice(0, headerRow).flat()].join(' '));
}

/** One trade from a form, read exactly as its row in a file would be. */
export function readTradeCells(cells: TradeCells): Outcome<Trade> & { code?: UnpricedReason } {
  const entries = Object.entries(cells);
  const stranger = entries.find(([name]) => !MEANINGS.some(({ column }) => column === name));
  if (stranger) return { ok: false, reason: `a book has no column ${quoted(stranger[0])}` };
  const values = entries.map(([, text]) => text.trim() || null);
  const sheet: Sheet = { file: 'The form', name: null, delimiter: null, rows: [values] };
  const columns = entries.map(([meaning], index) => ({ index, heading: meaning, meaning, by: 'user' as const }));
  const dataRow = { index: 0, cells: values };
  const row = createRowReader({ sheet, headerRow: -1, columns, rows: [dataRow] }, { decimal: 'point' })(dataRow);
  try {
    const context = { style: NATIVE_STYLE, defaults: {}, phrases: new Map(), onUnused: () => undefined };
    return { ok: true, value: readTrade(row, cells.trade_id ?? null, context) };
  } catch (error) {
    if (error instanceof QuestionError)
      return { ok: false, reason: 'a date can be read in two ways: write it as YYYY-MM-DD' };
    if (error instanceof Unpriceable) return { ok: false, reason: error.message, code: error.reason };
    throw error;
  }
}
