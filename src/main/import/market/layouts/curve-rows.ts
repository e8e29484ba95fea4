import { dataRows, headerKey } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { likelyHeaderRow } from '../columns/mapping.ts';
import { nameColumns } from '../columns/named-columns.ts';
import { parseTenor } from '../dates/terms.ts';
import { columnFor, type DataColumn, type DataTable, hasAny, headerOf, mostly, sampleOf } from '../table.ts';
import { withMaturities } from './curve-maturities.ts';
import type { Layout, LayoutInput } from './layout.ts';
import { otherContentOf } from './other-series.ts';
import { namesRate } from './tenor-labels.ts';

export const curveRows: Layout = {
  id: 'curve-rows',
  label: 'a rate curve, a row a maturity',
  kind: 'curve',
  isMappable: true,
  recognise: (input) => {
    const { named, options } = input;
    if (named && hasAny(named, 'strike', 'moneyness', 'vol', 'symbol')) return null;
    const isCalledSo = options.kind === 'curve';
    // A list of dividends has ex-dates and yields, as a curve has maturities and rates.
    if (named && !isCalledSo && !options.columns && isOfDividends(named)) return null;
    const table = named && withMaturities(named);
    if (table && hasMaturities(named) && hasAny(table, 'rate', 'discount')) return table;
    const rates = table && (isCalledSo || namesItsRates(table)) ? withQuotesAsRates(table) : null;
    return rates ?? (isCalledSo && !options.columns ? presumedCurve(input) : null);
  },
};

function isOfDividends(table: DataTable): boolean {
  const rates = columnFor(table, 'rate');
  return (
    rates !== undefined &&
    headerKey(headerOf(table, rates)) === 'yield' &&
    hasMaturities(table) &&
    otherContentOf(table) !== undefined
  );
}

function hasMaturities(table: DataTable): boolean {
  return hasAny(table, 'expiry', 'days', 'months', 'years');
}

function namesItsRates(table: DataTable): boolean {
  const maturity = columnFor(table, 'expiry');
  const cells = maturity ? sampleOf(table, maturity.index) : [];
  return mostly(cells, namesRate) || (hasAny(table, 'rate-type') && mostly(cells, parseTenor));
}

/** A curve may call its rates a mid, a value, or a bid and an ask. */
function withQuotesAsRates(table: DataTable): DataTable | null {
  if (hasAny(table, 'rate', 'discount')) return table;
  const hasSides = hasAny(table, 'bid') && hasAny(table, 'ask');
  const quote = columnFor(table, 'price') ?? (hasSides ? undefined : columnFor(table, 'last'));
  if (!quote) return hasSides ? table : null;
  return { ...table, columns: [...table.columns, { index: quote.index, field: 'rate' }] };
}

/** A file given as a curve may call its maturities dates, or have two bare columns. */
function presumedCurve({ sheet, named }: LayoutInput): DataTable | null {
  const headerRow = named?.headerRow ?? likelyHeaderRow(sheet);
  const table =
    headerRow < 0 ? { sheet, headerRow, rows: dataRows(sheet, -1), columns: [] } : nameColumns(sheet, headerRow);
  const filled = sheet.rows[0].flatMap((_, index) => (sampleOf(table, index).length > 0 ? index : []));
  const figures = columnFor(table, 'rate') ?? columnFor(table, 'discount');
  const dates = columnFor(table, 'date');
  // A plain "rate" by date is likelier the history of one rate.
  if (figures && dates && /zero|discount|^df$/.test(headerKey(headerOf(table, figures)))) {
    return { ...table, columns: [{ index: dates.index, field: 'expiry' }, figures] };
  }
  if (filled.length !== 2 || hasAny(table, 'date') || !mostly(sampleOf(table, filled[1]), looksLikeNumber)) return null;
  const maturity: DataColumn = table.columns.find(({ index }) => index === filled[0]) ?? {
    index: filled[0],
    field: 'expiry',
  };
  const curve = { ...table, columns: [maturity, { index: filled[1], field: 'rate' as const }] };
  return hasMaturities(curve) ? curve : null;
}
