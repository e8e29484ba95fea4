import { dataRows, headerKey } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { likelyHeaderRow } from '../mapping.ts';
import { nameColumns } from '../named-columns.ts';
import { type Column, columnFor, hasAny, headerOf, mostly, sampleOf, type Table } from '../table.ts';
import type { Layout, LayoutInput } from './layout.ts';

export const curveRows: Layout = {
  id: 'curve-rows',
  label: 'a rate curve, a row a maturity',
  kind: 'curve',
  isMappable: true,
  recognise: (input) => {
    const { named, options } = input;
    if (named && hasAny(named, 'strike', 'moneyness', 'vol', 'symbol')) return null;
    if (named && hasMaturities(named) && hasAny(named, 'rate', 'discount')) return named;
    return options.kind === 'curve' && !options.columns ? presumedCurve(input) : null;
  },
};

function hasMaturities(table: Table): boolean {
  return hasAny(table, 'expiry', 'days', 'months', 'years');
}

/** A file given as a curve may call its rates a mid or a value, and its maturities dates; or have two bare columns. */
function presumedCurve({ sheet, named }: LayoutInput): Table | null {
  const headerRow = named?.headerRow ?? likelyHeaderRow(sheet);
  const table =
    headerRow < 0 ? { sheet, headerRow, rows: dataRows(sheet, -1), columns: [] } : nameColumns(sheet, headerRow);
  const filled = sheet.rows[0].flatMap((_, index) => (sampleOf(table, index).length > 0 ? index : []));
  const quote = table.columns.find(({ field }) => field === 'price' || field === 'last');
  if (quote && hasMaturities(table))
    return { ...table, columns: [...table.columns, { index: quote.index, field: 'rate' }] };
  const figures = columnFor(table, 'rate') ?? columnFor(table, 'discount');
  const dates = columnFor(table, 'date');
  // A plain "rate" by date is likelier the history of one rate.
  if (figures && dates && /zero|discount|^df$/.test(headerKey(headerOf(table, figures)))) {
    return { ...table, columns: [{ index: dates.index, field: 'expiry' }, figures] };
  }
  if (filled.length !== 2 || hasAny(table, 'date') || !mostly(sampleOf(table, filled[1]), looksLikeNumber)) return null;
  const maturity: Column = table.columns.find(({ index }) => index === filled[0]) ?? {
    index: filled[0],
    field: 'expiry',
  };
  const curve = { ...table, columns: [maturity, { index: filled[1], field: 'rate' as const }] };
  return hasMaturities(curve) ? curve : null;
}
